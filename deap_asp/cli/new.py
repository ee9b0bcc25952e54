"""``deap-asp new``."""

import click

from .console import say


@click.command()
@click.argument("file")
@click.option("--random", "size", type=int, metavar="N", help="Generate N connectors instead.")
@click.option("--seed", type=int, metavar="N", help="Picks the generated product.  [default: 0]")
def new(file: str, size: int | None, seed: int | None) -> None:
    """Write a product table to fill in: the stapler, as .csv or .xlsx."""
    from ..datasets import random_product, stapler
    from ..formats import save
    from ..formats.files import is_file
    from ..model import InputError

    if seed is not None and size is None:
        raise click.UsageError("--seed is for a generated product; give --random too")
    if is_file(file):
        raise InputError(f"{file} exists already; choose another name, or delete it first")
    problem = stapler() if size is None else random_product(size, seed=seed or 0)
    save(problem, file)
    what = "the stapler's" if size is None else "generated"
    say(f"Wrote {file}, with {what} connectors. Put in your own, then run deap-asp solve on it.")
