"""A plan as bands of its attributes."""

from collections import Counter
from itertools import groupby

from ...model.checks import require_kind
from ...pickling import public
from ...plans import Plan
from ..wording import counted
from .canvas import (
    FONT_SIZE,
    PALE,
    WIDTH,
    Axes,
    Size,
    axes,
    colour,
    literal,
    name_ticks,
    room,
    shortened,
    whole_ticks,
)

_MOST_LANES = 10
_OTHERS = "(others)"
# The lanes' worth of room above each band, for its heading.
_HEADING = 1.5


@public
def plot_plan(plan: Plan, ax: Axes | None = None) -> Axes:
    """Draw a band for each attribute, with a lane for each value: every jump is a change.

    For a cost matrix, draw what each step costs.

    Parameters
    ----------
    plan
        A `Result`, or any other `Plan`.
    ax
        The axes to draw on; a new figure's if not given.
    """
    require_kind("plan", plan, Plan, "a Result, or a Plan(problem, sequence)")
    ax, size = axes(ax, plan_size(plan)), len(plan.sequence)
    spacing = room(ax)[0] / size
    if plan.changes:
        _draw_bands(ax, plan, is_roomy=spacing > 3)
    else:
        edges = [number + 0.5 for number in range(size + 1)]
        ax.stairs([step.cost for step in plan.steps], edges, fill=True, color=colour(0))
        ax.set_ylabel("cost of the step")
    ax.set_xlim(0.5, size + 0.5)
    if spacing > 1.4 * FONT_SIZE:
        name_ticks(ax.xaxis, range(1, size + 1), plan.sequence, 0.8 * spacing)
    else:
        whole_ticks(ax.xaxis)
        ax.set_xlabel("step")
    return ax


def plan_size(plan: Plan) -> Size:
    """A figure size that suits `plot_plan`."""
    lanes = sum(len(_lanes(_values(plan, name))) + _HEADING for name in plan.problem.attributes)
    return WIDTH, max(2.5, 1.1 + 0.19 * lanes)


def _values(plan: Plan, attribute: str) -> list[str]:
    return [step.connector.attributes[attribute] for step in plan.steps]


def _lanes(values: list[str]) -> list[str]:
    """The values in order of first use. The rarest of many share a last lane."""
    counts = Counter(values)
    if len(counts) <= _MOST_LANES:
        return list(counts)
    common = dict(counts.most_common(_MOST_LANES - 1))
    return [*(value for value in counts if value in common), _OTHERS]


def _draw_bands(ax: Axes, plan: Plan, is_roomy: bool) -> None:
    top = 0.0
    ticks: dict[float, str] = {}
    for index, (name, changes) in enumerate((plan.changes or {}).items()):
        values, top = _values(plan, name), top + _HEADING
        lanes = {value: top + at for at, value in enumerate(_lanes(values))}
        ticks |= {y: shortened(value) for value, y in lanes.items()}
        bottom = top + len(lanes) - 1
        ax.axhspan(top - 0.5, bottom + 0.5, color=PALE, linewidth=0, zorder=0)
        heading = f"{shortened(name, 40)}: {counted(changes, 'change')}"
        ax.text(0.5, top - 0.65, heading, va="bottom", weight="bold", **literal())

        start, streaks = 0.5, []
        for value, streak in groupby(values):
            streaks.append((lanes.get(value, bottom), start, length := len(list(streak))))
            start += length
        ys, starts, _ = zip(*streaks, strict=True)
        outline = {"edgecolor": "white", "linewidth": 0.8 * is_roomy}
        for y in lanes.values():
            spans = [(start, length) for at, start, length in streaks if at == y]
            ax.broken_barh(spans, (y - 0.36, 0.72), facecolor=colour(index), **outline)
        if is_roomy:
            ax.vlines(starts[1:], ys[:-1], ys[1:], color=colour(index), linewidth=0.7)
        top = bottom + 1
    ax.set_yticks(list(ticks), list(ticks.values()), **literal())
    ax.set_ylim(top - 0.4, -0.3)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
