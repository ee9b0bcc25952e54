"""The similarity matrix."""

import numpy as np

from ...kernels.arrays import Floats
from ...model import Problem
from ...pickling import public
from ...plans import Plan
from .canvas import (
    FONT_SIZE,
    GREY,
    Axes,
    axes,
    literal,
    name_ticks,
    problem_of,
    room,
    shortened,
    whole_ticks,
)

MATRIX_SIZE = 7, 5.8
_MOST_CONNECTORS = 120


@public
def plot_similarity(subject: Plan | Problem, ax: Axes | None = None) -> Axes:
    """Draw the similarity of each two connectors (Fig. 4), or their cost where that is undefined.

    A large product's matrix has a row for each combination of attribute values instead. Where there
    are candidates, a plan shows the values that it picked, and a problem the most alike.

    Parameters
    ----------
    subject
        A `Problem`; or a `Result` or another `Plan`, to have the rows in its order.
    ax
        The axes to draw on; a new figure's if not given.
    """
    problem, ax = problem_of(subject), axes(ax, MATRIX_SIZE)
    genes = problem.genes(subject.sequence if isinstance(subject, Plan) else problem.ids)
    unit, names = "step" if isinstance(subject, Plan) else "row", problem.labels(genes)
    costs = problem.encoding.costs
    if problem.attributes and len(problem) > _MOST_CONNECTORS and costs.surcharges.travel is None:
        classes = np.lexsort(costs.codes.T[::-1])
        values = costs.scoring[0][np.ix_(classes, classes)] / costs.divisor
        unit, names = "combination of attribute values, sorted", []
    else:
        values = _picked_costs(subject) if isinstance(subject, Plan) else problem.cost_matrix()
    values, size = np.ma.masked_invalid(values), len(values)
    if problem.has_similarity:
        values, top = 1 - values / sum(problem.weights.values()), 1.0
    else:  # A few forbidding costs would wash out the rest.
        top = float(np.quantile(values.compressed(), 0.98, method="lower") or values.max() or 1)

    extent = 0.5, size + 0.5, size + 0.5, 0.5
    style = {"cmap": "Blues", "vmin": 0, "vmax": top, "interpolation": "nearest"}
    image = ax.imshow(values, extent=extent, **style)
    image.set_cmap(image.get_cmap().with_extremes(bad=GREY))
    meaning = "similarity" if problem.has_similarity else "cost of the column after the row"
    meaning += "; grey is forbidden" * costs.surcharges.forbids
    ax.figure.colorbar(image, ax=ax, label=meaning, extend="max" if values.max() > top else None)
    spacing = 0.85 * min(room(ax)) / size
    if names and spacing > FONT_SIZE:
        name_ticks(ax.xaxis, range(1, size + 1), names, spacing)
        ax.set_yticks(range(1, size + 1), [shortened(name, 16) for name in names], **literal())
    else:
        whole_ticks(ax.xaxis, ax.yaxis)
        ax.set(xlabel=unit, ylabel=unit)
    if spacing > 24:
        _write_values(ax, values, top)
    return ax


def _picked_costs(plan: Plan) -> Floats:
    """What each step would cost after each other, with the values that the plan gives them."""
    encoding = plan.problem.encoding
    genes, costs = encoding.numbering.array(plan.sequence), encoding.costs
    values = np.zeros((len(genes),) * 2)
    for term, codes in zip(costs.terms, encoding.codes(genes).T, strict=True):
        values += term[np.ix_(codes, codes)]
    if costs.surcharges.travel is not None:
        values += costs.surcharges.weighted_travel()[np.ix_(genes, genes)]
    return values


def _write_values(ax: Axes, values: np.ma.MaskedArray, top: float) -> None:
    for (row, column), value in np.ma.ndenumerate(values):
        text = f"{value:.2g}" if value < 10 else f"{value:.0f}" if value < 1e5 else "…"
        ink = "white" if value > 0.6 * top else "black"
        ax.text(column + 1, row + 1, text, color=ink, ha="center", va="center", fontsize=7)
