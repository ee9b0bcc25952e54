"""How searches went: convergence, and the final costs."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.checks import require_kind
from ...model.errors import some_of
from ...pickling import public
from ...plans import Result
from .canvas import GREY, WIDTH, Axes, Size, axes, colour, literal, shortened, whole_ticks

CONVERGENCE_SIZE = WIDTH, 3.6
_EFFORTS = ("seconds", "generations", "evaluations")
_DASHES = ("-", (0, (6, 2)), "-.", (0, (3, 1, 1, 1, 1, 1)))
_POINTS = 300


@public
def plot_convergence(
    results: Result | Iterable[Result], ax: Axes | None = None, *, x: str = "seconds"
) -> Axes:
    """Draw the best cost so far: each algorithm's median and range, and the best lower bound.

    Parameters
    ----------
    results
        A `Result`, or several for one problem, such as an `Experiment`.
    ax
        The axes to draw on; a new figure's if not given.
    x
        ``"seconds"``, ``"generations"`` or ``"evaluations"``.
    """
    if x not in _EFFORTS:
        raise InputError(f"x is one of {', '.join(_EFFORTS)}, not {x!r}")
    groups, ax = _by_algorithm(results), axes(ax, CONVERGENCE_SIZE)
    every = [result for group in groups.values() for result in group]
    efforts = [getattr(milestone, x) for result in every for milestone in result.history]
    last = max(efforts) or 1
    first = max(min(efforts), last / 1e4, 0 if x == "seconds" else 1)
    grid = np.geomspace(min(first, last / 10), last, _POINTS)
    lines = {}
    for index, (label, group) in enumerate(groups.items()):
        own = np.minimum(grid, max(getattr(result.history[-1], x) for result in group))
        costs = np.array([_cost_at(result, x, own) for result in group])
        style = {"color": colour(index), "linestyle": _DASHES[index % len(_DASHES)]}
        median, ending = np.median(costs, axis=0), {"marker": "o", "markevery": [-1], "ms": 4}
        (lines[label],) = ax.step(own, median, where="post", **style, **ending)
        spread = costs.min(axis=0), costs.max(axis=0)
        ax.fill_between(own, *spread, step="post", color=colour(index), alpha=0.15, linewidth=0)
    if bounds := [result.lower_bound for result in every if result.lower_bound is not None]:
        lines["lower bound"] = ax.axhline(max(bounds), color=GREY, linestyle=":")
    ax.set(xscale="log", xlabel=x, ylabel="cost")
    _tick_efforts(ax.xaxis, span=last / grid[0])
    _tick_costs(ax.yaxis, every)
    _legend(ax, lines)
    return ax


@public
def plot_costs(results: Iterable[Result], ax: Axes | None = None) -> Axes:
    """Draw the algorithms' final costs side by side: a dot a trial, and a bar at the median.

    Parameters
    ----------
    results
        Several results for one problem, such as an `Experiment`.
    ax
        The axes to draw on; a new figure's if not given.
    """
    groups = _by_algorithm(results)
    ax = axes(ax, costs_size(len(groups)))
    for row, group in enumerate(groups.values()):
        costs = [result.cost for result in group]
        for cost, count in zip(*np.unique(costs, return_counts=True), strict=True):
            offsets = (np.arange(count) - (count - 1) / 2) * min(0.12, 0.7 / count)
            ax.plot([cost] * count, row + offsets, "o", color=colour(row), alpha=0.7, ms=5)
        ax.vlines(np.median(costs), row - 0.42, row + 0.42, color="black", linewidth=1, zorder=3)
    ax.set_yticks(range(len(groups)), [shortened(label, 36) for label in groups], **literal())
    ax.set(ylim=(len(groups) - 0.5, -0.5), xlabel="final cost")
    _tick_costs(ax.xaxis, [result for group in groups.values() for result in group])
    return ax


def costs_size(algorithms: int) -> Size:
    """A figure size that suits `plot_costs`."""
    return WIDTH, 0.8 + 0.55 * algorithms


def _by_algorithm(results: Result | Iterable[Result]) -> dict[str, list[Result]]:
    groups: dict[str, list[Result]] = {}
    for result in [results] if isinstance(results, Result) else results:
        require_kind("each result", result, Result, "a Result of solve or of run_trials")
        groups.setdefault(result.algorithm, []).append(result)
    names = {result.problem.name for group in groups.values() for result in group}
    if len(names) != 1:
        found = f"for {some_of(sorted(names))}" if names else "none"
        raise InputError(f"a plot takes the results for one problem, but these are {found}")
    return groups


def _cost_at(result: Result, x: str, grid: Floats) -> Floats:
    """The best cost at each point of the grid; NaN before the first plan."""
    efforts = [getattr(milestone, x) for milestone in result.history]
    values = np.array([np.nan, *(milestone.cost for milestone in result.history)])
    return values[np.searchsorted(efforts, grid, side="right")]


def _tick_efforts(axis: Any, span: float) -> None:
    from matplotlib.ticker import LogLocator

    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if span < 300 else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_tick_params(which="minor", label1On=False)


def _tick_costs(axis: Any, results: list[Result]) -> None:
    if all(float(result.cost).is_integer() for result in results):
        whole_ticks(axis)


def _legend(ax: Axes, lines: dict[str, Any]) -> None:
    # The labels are set afterwards, since Matplotlib drops those that begin with an underscore.
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
    legend = ax.legend(lines.values(), ["-"] * len(lines), **place)
    for text, label in zip(legend.get_texts(), lines, strict=True):
        text.set(text=shortened(label, 30), **literal())
