"""Calls that compile the kernels of geometry, on two cubes of which one lies on the other."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product

import numpy as np

from ..exact.rehearsal import search_with_gravity
from ..kernels.beam.by_holding import expand_holding
from ..kernels.compiling.dispatch import is_cached
from ..kernels.compiling.rehearsing import Rehearsal, expecting, start_helpers
from ..kernels.geometry.collision import swept_depth
from ..kernels.geometry.facing import sample_facing
from ..kernels.geometry.lines import crossings_either_side
from ..kernels.geometry.rest import deepest_point
from ..model.assembly import Mesh, Part
from .measuring.allowances import Allowance
from .measuring.arrangement import Arrangement
from .measuring.batches import watched_by
from .measuring.pairs import swept_depths
from .measuring.survey import Survey
from .statics import Statics
from .surfaces import surface_of

_CORNERS = np.array(list(product((0.0, 1.0), repeat=3)))
_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
_TRIANGLES = np.array([t for a, b, c, d in _FACES for t in ((a, b, c), (a, c, d))], np.int32)


def _cubes() -> list[Part]:
    meshes = (Mesh(_CORNERS + np.array([0, 0, height]), _TRIANGLES) for height in (0, 1))
    return [Part(name, name, mesh, np.eye(4)) for name, mesh in zip("ab", meshes, strict=True)]


def _moves() -> None:
    swept_depths(Arrangement(_cubes()), np.array([[2, 0, 1]]), [Allowance(0.01)], 0.0)


def _contacts() -> None:
    Survey(_cubes())


def _supports() -> None:
    Statics(Survey(_cubes()), _cubes()).gravity([1, 2], {"+z": (0, 0, 1)})


def _open_meshes() -> None:
    surface_of(Mesh(_CORNERS, _TRIANGLES[2:]))


def _unwatched(function: Callable[[], None]) -> None:
    with watched_by(lambda what, share: None):
        function()


def geometry_rehearsals(*, workbench: bool = False, everything: bool = False) -> list[Rehearsal]:
    """What is still to be compiled for planning an assembly, the slowest first."""
    listed = [
        (workbench, expand_holding, "the search with gravity", search_with_gravity),
        (True, swept_depth, "collisions", _moves),
        (True, deepest_point, "contacts", _contacts),
        (workbench, sample_facing, "supports", _supports),
        (False, crossings_either_side, "open meshes", _open_meshes),
    ]
    return [
        Rehearsal(title, _unwatched, (function,))
        for is_needed, kernel, title, function in listed
        if everything or (is_needed and not is_cached(kernel))
    ]


@contextmanager
def compiling_meanwhile(*, workbench: bool) -> Iterator[None]:
    """Have spare cores begin on those at once, for a file takes a while to read."""
    with expecting(needed := geometry_rehearsals(workbench=workbench)):
        if needed:
            start_helpers()
        yield
