"""A cart of blocks and pins, with a workbench plan written by hand."""

from dataclasses import replace

import deap_asp as asp
from deap_asp.model.assembly import Collision, Fastener, Findings, Guess, Leg
from tests.report.scene.made_up import DOWN, block, by_id, move, part, pin, problem_of

UP, KEY = (0, 0, 1), "2.5 mm hex key"
SCREW, NUT, HUB, TYRE = pin(1.5, 20), pin(3, 2), pin(4, 10), pin(12, 6)


def fastener(label, mesh, x, y, z, *facts):
    return replace(part(label, mesh, x, y, z), fastener=Fastener(*facts))


def at_bench(label, vector=DOWN, up=UP, tool="hand", forced=(), moves=(), **facts):
    facts = {"legs": (Leg(vector),), "joint": "loose"} | facts
    return replace(move(label, vector, tool, forced, moves), up=up, **facts)


def wheel(n):
    inner = [at_bench(f"hub:{n}"), at_bench(f"tyre:{n}", joint="pressed")]
    return at_bench(f"wheel:{n}", UP, DOWN, moves=inner)


PARTS = by_id(
    part("deck", block(120, 80, 6), 0, 0, 0),
    part("bracket", block(30, 30, 8), 55, 0, 6),
    *(fastener(f"Teil {n}", SCREW, 50, 16 * n - 24, -4, "screw", "M3", 20, KEY) for n in (1, 2)),
    *(fastener(f"nut:{n}", NUT, 50, 16 * n - 24, -2, "nut", "M3") for n in (1, 2)),
    part("can", pin(10, 20), -30, 0, 6),
    part("spindle", pin(2, 10), -30, 0, 26),
    part("clip", pin(4, 1), -30, 0, 30),
    *(part(f"hub:{n}", HUB, 60 * n - 100, 0, -10) for n in (1, 2)),
    *(part(f"tyre:{n}", TYRE, 60 * n - 100, 0, -9) for n in (1, 2)),
    part("key", block(10, 30, 2), 200, 0, 0),
)
HOOKED = (Leg((1, 0, 0)), Leg(DOWN, 12))
NUTS = {"tool": "8 mm spanner", "joint": "screwed"}
MOVES = [
    at_bench("deck"),
    replace(at_bench("can", legs=HOOKED, joint="bonded"), id="motor", parts=("can", "spindle")),
    at_bench("clip", forced=(Collision("spindle", 0.4),), flexes="ring"),
    at_bench("bracket", (-1, 0, 0), hold=("bracket",)),
    *(at_bench(f"Teil {n}", tool=KEY, joint="screwed", hold=("bracket",)) for n in (1, 2)),
    at_bench("nut:1", UP, DOWN, **NUTS, tightens=("Teil 1",), hold_in_turn=("bracket",)),
    at_bench("nut:2", UP, DOWN, **NUTS, tightens=("Teil 2",)),
    wheel(1),
    wheel(2),
    at_bench("key", stands_alone=True),
]
GUESS = Guess("bought-in", ("motor",), "motor looks like a bought-in <motor>", "--split motor")
OVERLAPS = (("can", "deck", 2.5), ("Teil 1", "nut:1", 1.5))


def planned(at_a_bench=True):
    """A result that has these very moves."""
    problem = problem_of(MOVES, "cart", PARTS, guesses=(GUESS,), findings=Findings(OVERLAPS))
    result = asp.solve(problem)
    if at_a_bench:
        vars(result)["moves"] = MOVES
    return result
