"""``deap-asp compile``."""

import click

from .console import announcing_compilation, show


@click.command("compile")
@click.option("--no-cad", is_flag=True, help="Leave out what only CAD assemblies need.")
def compile_(no_cad: bool) -> None:
    """Compile everything now, so that no later run waits for it.

    This is for images and clusters. NUMBA_CACHE_DIR names the folder.
    """
    from ..geometry.rehearsals import geometry_rehearsals
    from ..kernels.compiling.cache import folders, writable_folder
    from ..kernels.compiling.rehearsing import rehearse
    from ..kernels.drawing.rehearsal import PICTURES
    from ..model import AspError
    from ..solver.warmup import all_search_rehearsals

    if not (folder := writable_folder()):
        tried = " or ".join(map(str, folders()))
        raise AspError(f"{tried} cannot be written; set NUMBA_CACHE_DIR to a folder that can")
    for_cad = [] if no_cad else [*geometry_rehearsals(everything=True), PICTURES]
    with announcing_compilation():
        rehearse([*all_search_rehearsals(), *for_cad])
    show([f"The compiled kernels are in {folder}"])
