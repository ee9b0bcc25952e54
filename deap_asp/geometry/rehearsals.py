"""Calls that compile the kernels of geometry, on two cubes of which one lies on the other."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product

import numpy as np

from ..exact.rehearsal import annealing_with_gravity, beam_with_gravity
from ..kernels.beam.by_holding import expand_holding
from ..kernels.compiling.dispatch import is_cached
from ..kernels.compiling.rehearsing import Rehearsal, expecting, start_helpers
from ..kernels.geometry.collision import swept_depth
from ..kernels.geometry.distance import distance_to
from ..kernels.geometry.facing import sample_facing
from ..kernels.geometry.lines import MAX_CROSSINGS, crossings_either_side, find_stretches
from ..kernels.geometry.rest import deepest_point
from ..kernels.geometry.tree import MAX_LEVELS
from ..model.assembly import Mesh, Part
from .measuring.allowances import Allowance
from .measuring.arrangement import Arrangement
from .measuring.batches import watched_by
from .measuring.pairs import swept_depths
from .measuring.survey import Survey
from .statics import Statics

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


def _rarer_measures() -> None:
    """Those for open meshes, for room for tools, and for parts that are heaped at the origin."""
    solid, stack = Arrangement(_cubes()).solids()[0], np.full(MAX_LEVELS + 2, -1, np.int32)
    origin, found = (0.0, 0.0, 0.0), np.empty((MAX_CROSSINGS, 2))
    crossings_either_side(solid, np.zeros((1, 3)), np.eye(1, 3), 1e-6)
    distance_to(solid, origin, 0.0, 1.0, stack)
    find_stretches(solid, origin, (0.0, 0.0, 1.0), 0.0, found, stack)


def _unwatched(function: Callable[[], None]) -> None:
    with watched_by(lambda what, share: None):
        function()


def geometry_rehearsals(*, workbench: bool = False, everything: bool = False) -> list[Rehearsal]:
    """What is still to be compiled for planning an assembly, the slowest first."""
    listed = [
        (workbench, expand_holding, "the beam", beam_with_gravity),
        (True, swept_depth, "collisions", _moves),
        (True, deepest_point, "contacts", _contacts),
        (workbench, sample_facing, "supports", _supports),
        (False, crossings_either_side, "rarer measures", _rarer_measures),
    ]
    return [
        Rehearsal(title, _unwatched, (function,))
        for is_needed, kernel, title, function in listed
        if everything or (is_needed and not is_cached(kernel))
    ]


@contextmanager
def compiling_meanwhile(*, workbench: bool) -> Iterator[None]:
    """Have spare cores begin on those at once, for a file takes a while to read."""
    needed = geometry_rehearsals(workbench=workbench)
    # A small product is proved without it, so only a helper with nothing else to do takes it on.
    perhaps = [Rehearsal("the local search", annealing_with_gravity)] * workbench
    with expecting(needed + perhaps):
        if needed:
            start_helpers()
        yield
