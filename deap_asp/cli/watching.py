"""Long work done for a person: with a progress bar, and with Ctrl-C keeping what was found."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from .console import announcing_compilation, progress_bar

if TYPE_CHECKING:
    from ..plans import Milestone
    from ..solver.settings import Settings


def watched(search: Callable[..., Any], settings: Settings) -> Any:
    """Call ``search(callback=...)``. The bar moves towards the nearer limit."""
    from ..plans.plan import number_text
    from ..solver import Interrupted

    given = {"seconds": settings.time_limit, "generations": settings.generations}
    limits = {name: limit for name, limit in given.items() if limit}

    def watch(now: Milestone) -> None:
        done = max((getattr(now, name) / limit for name, limit in limits.items()), default=0)
        text = f"cost {number_text(now.cost)}"
        if now.lower_bound is not None:
            text += f", bound {number_text(now.lower_bound)}"
        bar.update(task, completed=done, description=text, visible=True)

    with announcing_compilation(), progress_bar() as bar:
        task = bar.add_task("", total=1 if limits else None, visible=False)
        try:
            return search(callback=watch)
        except Interrupted as interruption:
            return interruption.result


@contextmanager
def watching_geometry(file: str) -> Iterator[None]:
    """Show how far reading and measuring have come, if the file is a CAD assembly."""
    from ..formats.cad import is_cad
    from ..formats.files import as_path

    if not is_cad(as_path(file)):
        yield
        return
    from ..geometry import watched_by

    def watch(what: str, share: float) -> None:
        bar.update(task, total=1, completed=share, description=what)

    with announcing_compilation(), progress_bar() as bar, watched_by(watch):
        task = bar.add_task("Reading", total=None)
        yield


def expect_pictures(file: str) -> None:
    """If the file is a CAD assembly, have a spare core compile what its page will need."""
    from ..formats.cad import is_cad
    from ..formats.files import as_path
    from ..kernels.compiling.rehearsing import expecting
    from ..kernels.drawing.rehearsal import PICTURES

    if is_cad(as_path(file)):
        click.get_current_context().with_resource(expecting([PICTURES]))
