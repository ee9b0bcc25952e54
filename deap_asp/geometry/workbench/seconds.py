"""The terms of a workbench plan's cost. The seconds are our guesses, and no time study."""

from collections.abc import Mapping

from ...model.assembly import TOOL
from ...model.directions import DIRECTION
from ...model.mode_costs import GRAVITY_WEIGHTS

STEP, SIDE, BELOW, LEG = "step", "side", "below", "leg"
SUBASSEMBLY, FORCED, UNSTEADY, BASE = "subassembly", "forced", "unsteady", "base"

#: What a step's own mode pays.
CHARGES = {
    STEP: 3.0,
    SIDE: 2.0,
    BELOW: 8.0,
    LEG: 2.0,
    SUBASSEMBLY: 10.0,
    FORCED: 30.0,
    UNSTEADY: 1.0,
    BASE: 10.0,
}
SECONDS = {**CHARGES, TOOL: 2.0, DIRECTION: 0.0, **GRAVITY_WEIGHTS}


def with_given(weights: Mapping[str, float], columns: Mapping[str, None]) -> dict[str, float]:
    """The seconds, as the user's weights change them. ``columns`` are those of the parts table.

    Other names are left for `load` to explain.
    """
    known = {name.casefold(): name for name in (*SECONDS, *columns)}
    given = {known.get(name.casefold()): weight for name, weight in weights.items()}
    return SECONDS | {name: weight for name, weight in given.items() if name}
