"""How often the test of staying agrees with the MuJoCo physics engine, on generated stacks.

    pip install ".[bench]"
    python examples/benchmarks/physics.py [--seeds 200]

Parts are added one at a time to a fixed base, until something falls in the engine. After each, the
two are asked whether everything stays. Where only the engine sees a fall, it is asked again with
the earlier parts fixed, which tells whether the new part tipped them.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from itertools import product

import mujoco
import numpy as np
from drawing import box, parts_of
from manifold3d import Manifold, OpType

from deap_asp.geometry import Survey
from deap_asp.geometry.statics import LOOSE, Statics

#: A part is some boxes, each a low and a high corner in millimetres. A scene's first is the base.
Boxes = list[np.ndarray]
Scene = tuple[list[Boxes], np.ndarray]

#: The kernel's lever was chosen on lower seeds.
FIRST_SEED = 100
FRICTION, SECONDS = 0.25, 1.0
#: A part has fallen if its centre drops or slides by this many millimetres.
FALLEN = 4
#: Towards the table's top or the hole's mouth, away from it, and across.
UPS = np.array([[0, 0, 1.0], [0, 0, -1], [1, 0, 0]])
OUTCOMES = BOTH_STAY, BOTH_FALL, HELD_IN_VAIN, FALLS_UNHELD, TIPS_OTHERS = (
    "Both stay",
    "Both fall",
    "Held, but would stay",
    "Not held, but falls",
    "Tips what it lies on",
)


def block(centre, size, bottom: float) -> np.ndarray:
    low = np.append(np.subtract(centre, np.divide(size[:2], 2)), bottom)
    return np.array([low, low + size])


def stack(rng: np.random.Generator) -> Scene:
    """Blocks that are let down onto a table and each other. Some bridge two, and some overhang."""
    blocks = [block((0, 0), (100, 100, 20), -20)]
    while len(blocks) < 7:
        below = blocks[rng.integers(len(blocks))]
        centre = below.mean(axis=0)[:2] + rng.uniform(-0.6, 0.6, 2) * np.ptp(below, axis=0)[:2]
        new = block(centre, (*rng.uniform(20, 70, 2), rng.choice([10, 20])), 0)
        shared = [(np.minimum(new[1], b[1]) - np.maximum(new[0], b[0]))[:2].min() for b in blocks]
        tops = [each[1, 2] for each, width in zip(blocks, shared, strict=True) if width > 0]
        if tops and np.abs(shared).min() > 2:
            blocks.append(new + np.array([0, 0, max(tops)]))
    return [[each] for each in blocks], UPS[0]


def socket(rng: np.random.Generator) -> Scene:
    """A square peg in a clearance hole, blind or not, with a head or not, and any side up."""
    width, depth, out = rng.uniform(10, 20), rng.uniform(8, 40), rng.uniform(2, 50)
    half = width * rng.uniform(0.505, 0.53)
    edges = [-40, -half, half, 40]
    base = [
        np.array([[edges[i], edges[j], -depth], [edges[i + 1], edges[j + 1], 0]])
        for i, j in product(range(3), repeat=2)
        if (i, j) != (1, 1)
    ]
    if rng.random() < 0.5:
        base.append(block((0, 0), (80, 80, 5), -depth - 5))
    peg = [block((0, 0), (width, width, depth), -depth)]
    peg.append(block((0, 0), (*[width * rng.choice([1, 1.8])] * 2, out), 0))
    return [base, peg], rng.choice(UPS)


def stays_in_engine(parts: list[Boxes], up: np.ndarray) -> bool:
    def shapes(boxes: Boxes) -> str:
        rows = [(b.mean(axis=0) / 1000, np.ptp(b, axis=0) / 2000) for b in boxes]
        return "".join(f'<geom pos="{words(at)}" size="{words(half)}"/>' for at, half in rows)

    bodies = "".join(f"<body><freejoint/>{shapes(boxes)}</body>" for boxes in parts[1:])
    model = mujoco.MjModel.from_xml_string(
        f'<mujoco><option gravity="{words(-9.81 * up)}" timestep="0.0005" cone="elliptic"'
        f' noslip_iterations="3"/><default><geom type="box" friction="{FRICTION}"'
        f' solref="0.002 1"/></default><worldbody>{shapes(parts[0])}{bodies}</worldbody></mujoco>'
    )
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    start = data.xipos.copy()
    mujoco.mj_step(model, data, round(SECONDS / model.opt.timestep))
    return bool(np.linalg.norm(data.xipos - start, axis=1).max() < FALLEN / 1000)


def words(numbers: np.ndarray) -> str:
    return " ".join(map(str, numbers))


def outcomes(parts: list[Boxes], up: np.ndarray) -> Iterator[str]:
    """One of `OUTCOMES` for each part that is added."""
    solids = [Manifold.batch_boolean([box(*b) for b in boxes], OpType.Add) for boxes in parts]
    drawn = parts_of({f"part:{number}": solid for number, solid in enumerate(solids)})
    statics = Statics(Survey(drawn), drawn, overrules=dict.fromkeys(range(len(drawn)), LOOSE))
    gravity = statics.gravity([1 << number for number in range(len(drawn))], {"up": tuple(up)})
    for count in range(2, len(parts) + 1):
        is_held = bool(gravity.held(range(count), 0, "up"))
        if stays_in_engine(parts[:count], up):
            yield HELD_IN_VAIN if is_held else BOTH_STAY
            continue
        fixed = [each for boxes in parts[: count - 1] for each in boxes]
        if is_held:
            yield BOTH_FALL
        else:
            yield TIPS_OTHERS if stays_in_engine([fixed, parts[count - 1]], up) else FALLS_UNHELD
        return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=200, help="scenes of each kind")
    seeds = range(FIRST_SEED, FIRST_SEED + parser.parse_args().seeds)
    print("| Scenes | Steps |", " | ".join(OUTCOMES), "| Agree |")
    print("|---" * (len(OUTCOMES) + 3) + "|")
    for scene in (stack, socket):
        tally = Counter(o for seed in seeds for o in outcomes(*scene(np.random.default_rng(seed))))
        agreed = (tally[BOTH_STAY] + tally[BOTH_FALL]) / tally.total()
        cells = [f"{len(seeds)} {scene.__name__}s", tally.total(), *(tally[o] for o in OUTCOMES)]
        print("|", " | ".join(map(str, cells)), f"| {agreed:.1%} |")


if __name__ == "__main__":
    main()
