"""The Pareto front."""

import numpy as np

from ...model.checks import require_kind
from ...pickling import public
from ...plans import Front
from .canvas import Axes, axes, colour, literal, name_ticks, room, shortened, whole_ticks

FRONT_SIZE = 7, 4.8


@public
def plot_front(front: Front, ax: Axes | None = None) -> Axes:
    """Draw the trade-offs: a dot a plan for two or three attributes, and else a line a plan.

    Parameters
    ----------
    front
        What `pareto` returned.
    ax
        The axes to draw on; a new figure's if not given.
    """
    require_kind("front", front, Front, "what pareto returns")
    ax, names = axes(ax, FRONT_SIZE), list(front.counts[0])
    counts = np.array([list(each.values()) for each in front.counts])
    if len(names) not in (2, 3):
        ax.plot(counts.T, "o-", color=colour(0), alpha=max(0.15, len(front) ** -0.5), ms=4)
        name_ticks(ax.xaxis, range(len(names)), names, room(ax)[0] / len(names))
        ax.set_ylabel("changes")
        whole_ticks(ax.yaxis)
        return ax

    titles = [shortened(title, 48) for title in front.titles]
    fill = {"c": counts[:, 2], "cmap": "cividis"} if len(names) == 3 else {"color": colour(0)}
    area = 90 if len(front) < 40 else 25
    dots = ax.scatter(*counts.T[:2], area, edgecolors="black", linewidths=0.4, zorder=2, **fill)
    ax.set_xlabel(titles[0], **literal(10))
    ax.set_ylabel(titles[1], **literal(10))
    for limit, values in ((ax.set_xlim, counts[:, 0]), (ax.set_ylim, counts[:, 1])):
        margin = 0.5 + 0.04 * np.ptp(values)
        limit(values.min() - margin, values.max() + margin)
    ax.grid(alpha=0.3)
    whole_ticks(ax.xaxis, ax.yaxis)
    if len(names) == 3:
        dots.set_clim(counts[:, 2].min() - 0.5, counts[:, 2].max() + 0.5)
        scale = ax.figure.colorbar(dots, ax=ax)
        scale.set_label(titles[2], **literal(10))
        whole_ticks(scale.ax.yaxis)
    return ax
