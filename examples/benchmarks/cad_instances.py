"""A generated assembly of any size."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
from drawing import box, mesh_of, rod, tube
from manifold3d import Manifold

from deap_asp.model.assembly import Mesh, Part

_PITCH = 70
_CORNERS = [(x, y) for x in (-20, 20) for y in (-20, 20)]


def bearing_stations(count: int = 1000, seed: int = 0) -> list[Part]:
    """A bed with rows of housings, no two alike, each with a shaft, a cover and its fasteners.

    Every third station has a pin at a slant of its own, and every fifth a ring in a groove.
    """
    random, side = np.random.default_rng(seed), int(np.ceil((count / 12) ** 0.5))
    bought = {
        "washer": mesh_of(tube(3.2, 6, 0, 1)),
        "screw": mesh_of(rod(3, -14, 1) + rod(5, 1, 6) - rod(2.5, 3, 7, facets=6)),
        "bush": mesh_of(tube(6, 9, 0, 12)),
        "ring": mesh_of(tube(5.2, 8, 0, 1.5)),
    }
    bed = box((-_PITCH / 2, -_PITCH / 2, -20), ((side - 0.5) * _PITCH,) * 2 + (0,))
    places = [(_PITCH * x, _PITCH * y, 0) for x in range(side) for y in range(side)]
    seats = Manifold()
    for place in places:
        seats += rod(15, -8, 1).translate(place)
    drawn = (
        (name, mesh, np.add(place, offset))
        for number, place in enumerate(places)
        for name, mesh, offset in _station(number, bought, random)
    )
    parts, counts = [Part("bed", "bed", mesh_of(bed - seats), np.eye(4))], Counter()
    for name, mesh, place in islice(drawn, count - 1):
        counts[name] += 1
        placement = np.eye(4)
        placement[:3, 3] = place
        parts.append(Part(f"{name}:{counts[name]}", name, mesh, placement))
    return parts


def _station(number: int, bought: dict[str, Mesh], random) -> Iterator[tuple[str, Mesh, tuple]]:
    height, origin = random.uniform(30, 45), (0, 0, 0)
    housing = box((-28, -28, 0), (28, 28, height)) + rod(15, -8, 0) - rod(9, height - 12, 99)
    housing -= rod(6, 5, 99)
    cover = box((-28, -28, height), (28, 28, height + 4)) - rod(6.5, 0, 99)
    for corner in _CORNERS:
        housing -= rod(2.5, height - 14, 99, corner)
        cover -= rod(3.3, 0, 99, corner)
    shaft = rod(6, 5, height + 15, facets=96)
    if number % 3 == 0:
        pin = rod(2, -8, 5).rotate((0, random.uniform(50, 70), random.uniform(-20, 20)))
        housing -= (pin := pin.translate((28, 0, 12)))
        yield "pin", mesh_of(pin), origin
    if number % 5 == 0:
        shaft -= tube(5.2, 7, height + 4, height + 5.5)
        yield "ring", bought["ring"], (0, 0, height + 4)
    for name, solid in ("housing", housing), ("shaft", shaft), ("cover", cover):
        yield name, mesh_of(solid), origin
    yield "bush", bought["bush"], (0, 0, height - 12)
    for corner in _CORNERS:
        for name in "washer", "screw":
            yield name, bought[name], (*corner, height + 4)
