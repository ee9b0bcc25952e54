"""Generated products of any size."""

import math
import random

from ..model import Connector, Problem
from ..model.checks import require_count, require_number
from ..model.limits import MAX_CONNECTORS, require_within
from ..pickling import public

_VALUES = {
    "combination": ("FD", "FND", "MD", "MND"),
    "direction": ("+x", "-x", "+y", "-y", "+z", "-z"),
    "tool": ("T1", "T2", "T3", "T4"),
}


@public
def random_product(
    size: int, *, seed: int = 0, density: float = 1.5, clustering: float = 0.3
) -> Problem:
    """Generate a product with the paper's three attributes. The same arguments give the same one.

    Parameters
    ----------
    size
        The number of connectors.
    seed
        Picks the product. The caller's random state is left alone.
    density
        The mean number of direct predecessors.
    clustering
        The chance that a connector takes an attribute from one of its predecessors.
    """
    require_within(require_count("size", size, least=1), MAX_CONNECTORS, "connectors")
    require_number("density", density, most=100)
    require_number("clustering", clustering, most=1)
    rng = random.Random(require_count("seed", seed))
    # Predecessors are drawn from the last few connectors, which gives the graph depth.
    reach = math.ceil(3 * math.sqrt(size))
    connectors: list[Connector] = []
    pairs = []
    for index in range(size):
        recent = connectors[-reach:]
        count = int(2 * density * rng.random() + rng.random())
        predecessors = rng.sample(recent, min(count, len(recent)))
        attributes = {
            name: rng.choice(predecessors).attributes[name]
            if predecessors and rng.random() < clustering
            else rng.choice(values)
            for name, values in _VALUES.items()
        }
        connectors.append(Connector(f"C{index}", attributes))
        pairs += [(before.id, f"C{index}") for before in predecessors]
    return Problem(connectors, pairs, name=f"generated-{size}-{seed}")
