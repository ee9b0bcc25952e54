"""``deap-asp new``."""

from typing import Any

import click

from .console import say, verbose_option
from .inputs import Reader, once, options_named

_WITH_MODES: list[list[Any]] = [
    ["id", "mode", "tool", "direction", "time", "predecessors"],
    ["housing", "", "Hand", "-z", 4, ""],
    ["jig", "", "Hand", "-z", 9, "housing"],
    ["bush", "press", "Press", "-z", 5, "housing jig"],
    ["bush", "mallet", "Mallet", "+x", 12, "housing"],
    ["shaft", "", "Hand", "+x", 3, "bush"],
]


@click.command()
@click.argument("file")
@once("--from", "assembly", metavar="CAD", help="List this assembly's parts instead, for --table.")
@options_named("keep", "split", "workbench")
@click.option("--modes", is_flag=True, help="Write steps that can be made in several ways instead.")
@click.option("--random", "size", type=int, metavar="N", help="Generate N connectors instead.")
@click.option("--seed", type=int, metavar="N", help="Picks the generated product.  [default: 0]")
@verbose_option
def new(
    file: str, assembly: str | None, modes: bool, size: int | None, seed: int | None, **reading: Any
) -> None:
    """Write a product table to fill in: the stapler, as .csv or .xlsx."""
    from ..datasets import random_product, stapler
    from ..formats import save
    from ..formats.files import is_file
    from ..model import InputError

    if seed is not None and size is None:
        raise click.UsageError("--seed is for a generated product; give --random too")
    if assembly is not None and size is not None:
        raise click.UsageError("give --from or --random, not both")
    if modes and (assembly is not None or size is not None):
        raise click.UsageError("give --modes without --from or --random")
    if assembly is None and any(reading.values()):
        raise click.UsageError(
            "--keep, --split and --workbench are for a CAD file; give --from too"
        )
    if is_file(file):
        raise InputError(f"{file} exists already; choose another name, or delete it first")
    if assembly is not None:
        _list_parts(file, assembly, Reader(reading))
        return
    if modes:
        _write_modes(file)
        return
    problem = stapler() if size is None else random_product(size, seed=seed or 0)
    save(problem, file)
    what = "the stapler's" if size is None else "generated"
    say(f"Wrote {file}, with {what} connectors. Put in your own, then run deap-asp solve on it.")


def _write_modes(file: str) -> None:
    from ..formats.files import writable_path, write_atomically
    from ..formats.saving import TABLE_SUFFIXES, table_bytes
    from ..formats.tables.sheet_names import PRODUCT_SHEET

    path = writable_path(file, TABLE_SUFFIXES)
    write_atomically(path, table_bytes({PRODUCT_SHEET: _WITH_MODES}, path.suffix.lower()))
    say(f"Wrote {file}, with made-up steps. Put in your own, then solve it with --times time.")


def _list_parts(file: str, assembly: str, load: Reader) -> None:
    from ..formats.files import writable_path
    from ..formats.parts_table import save_parts_table
    from ..formats.saving import TABLE_SUFFIXES
    from ..model import InputError

    writable_path(file, TABLE_SUFFIXES)
    problem = load(assembly)
    if problem.assembly is None:
        raise InputError(f"--from takes a CAD assembly, and {assembly} is not one")
    save_parts_table(problem, file)
    say(f"Wrote {file}. Correct it, then give it to deap-asp solve with --table.")
