"""``deap-asp new``."""

import click

from .console import say, verbose_option
from .inputs import Reader, once


@click.command()
@click.argument("file")
@once("--from", "assembly", metavar="CAD", help="List this assembly's parts instead, for --table.")
@click.option("--random", "size", type=int, metavar="N", help="Generate N connectors instead.")
@click.option("--seed", type=int, metavar="N", help="Picks the generated product.  [default: 0]")
@verbose_option
def new(file: str, assembly: str | None, size: int | None, seed: int | None) -> None:
    """Write a product table to fill in: the stapler, as .csv or .xlsx."""
    from ..datasets import random_product, stapler
    from ..formats import save
    from ..formats.files import is_file
    from ..model import InputError

    if seed is not None and size is None:
        raise click.UsageError("--seed is for a generated product; give --random too")
    if assembly is not None and size is not None:
        raise click.UsageError("give --from or --random, not both")
    if is_file(file):
        raise InputError(f"{file} exists already; choose another name, or delete it first")
    if assembly is not None:
        _list_parts(file, assembly)
        return
    problem = stapler() if size is None else random_product(size, seed=seed or 0)
    save(problem, file)
    what = "the stapler's" if size is None else "generated"
    say(f"Wrote {file}, with {what} connectors. Put in your own, then run deap-asp solve on it.")


def _list_parts(file: str, assembly: str) -> None:
    from ..formats.files import writable_path
    from ..formats.parts_table import save_parts_table
    from ..formats.saving import TABLE_SUFFIXES
    from ..model import InputError

    writable_path(file, TABLE_SUFFIXES)
    problem = Reader({})(assembly)
    if problem.assembly is None:
        raise InputError(f"--from takes a CAD assembly, and {assembly} is not one")
    save_parts_table(problem, file)
    say(f"Wrote {file}. Correct it, then give it to deap-asp solve with --table.")
