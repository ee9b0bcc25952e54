"""The precedence graph."""

from ...model import Problem
from ...model.graph import PrecedenceGraph
from ...model.implied import without_implied
from ...pickling import public
from ...plans import Plan
from .canvas import (
    GREY,
    LETTER,
    WIDTH,
    Axes,
    Size,
    axes,
    colour,
    literal,
    problem_of,
    room,
    shortened,
    whole_ticks,
)
from .layers import layers_of, untangled

_MOST_DRAWN = 200
# A layer of this many nodes has room for their ids.
_ROOMY = 12
# The points that a node needs each way: with its number alone, and with its id below.
_BARE, _NAMED = 15, 32
_TALLEST = 11


@public
def plot_precedence(subject: Plan | Problem, ax: Axes | None = None) -> Axes:
    """Draw the precedence graph in layers, with a plan's step numbers on it.

    Pairs that others imply are left out. A product too large for the axes gets a simpler picture:
    for each layer, the steps at which its connectors are made.

    With either-or rules, interference or contacts, a plan's picture has dashed arrows for the pairs
    that follow from its choices.

    Parameters
    ----------
    subject
        A `Result` or another `Plan`; or a `Problem`, whose rows are then numbered instead.
    ax
        The axes to draw on; a new figure's if not given.
    """
    ax, problem = axes(ax, precedence_size(subject)), problem_of(subject)
    order = problem.genes(subject.sequence if isinstance(subject, Plan) else problem.ids)
    numbers = {gene: number for number, gene in enumerate(order, 1)}
    graph = _graph_of(subject)
    if layers := _drawn_layers(graph):
        cell, is_upright = _best_fit(layers, room(ax))
        if min(cell) >= _BARE:
            _draw_graph(ax, problem, without_implied(graph), layers, numbers, cell, is_upright)
            return ax
    layers = layers_of(graph)
    depths = {gene: depth for depth, layer in enumerate(layers, 1) for gene in layer}
    ax.plot(numbers.values(), [depths[gene] for gene in numbers], ".", color=colour(0), ms=4)
    ax.set_xlabel("step" if isinstance(subject, Plan) else "row")
    ax.set_ylabel("layer of the precedence graph")
    whole_ticks(ax.xaxis, ax.yaxis)
    return ax


def precedence_size(subject: Plan | Problem) -> Size:
    """A figure size that suits `plot_precedence`: the lowest that gives the fullest picture."""
    layers = _drawn_layers(_graph_of(subject))
    for needed in (_NAMED + 6, _BARE + 8, _BARE) if layers else ():
        for height in range(2, _TALLEST + 1):
            # Until the figure is laid out, its axes take three quarters of it each way.
            if min(_best_fit(layers, (54 * WIDTH, 54 * height))[0]) >= needed:
                # Many nodes need more than their own room, for the edges between them.
                return WIDTH, max(height, min(_TALLEST, len(problem_of(subject)) // 9))
    return WIDTH, 4


def _graph_of(subject: Plan | Problem) -> PrecedenceGraph:
    """The precedence; for a plan, also one branch of each rule, which its order and picks keep."""
    encoding = problem_of(subject).encoding
    if not (isinstance(subject, Plan) and encoding.rules and encoding.choices):
        return encoding.graph
    genes = encoding.numbering.array(subject.sequence)
    return encoding.choices.secured(genes, 0, encoding.choices.pick(genes).places)


def _drawn_layers(graph: PrecedenceGraph) -> list[list[int]]:
    """The layers to draw; none for a large product. Edges are shortened where there is room."""
    if graph.size > _MOST_DRAWN:
        return []
    graph = without_implied(graph)
    choices = layers_of(graph, tight=True), layers_of(graph)
    return min(choices, key=lambda layers: max(_ROOMY, *map(len, layers)))


def _best_fit(layers: list[list[int]], space: Size) -> tuple[Size, bool]:
    """The room for a node, and whether the layers run downwards rather than to the right."""
    depth, breadth = len(layers), max(map(len, layers))
    across, down = (space[0] / depth, space[1] / breadth), (space[0] / breadth, space[1] / depth)
    is_upright = min(across) < _NAMED + 6 and min(down) > min(across)
    return (down if is_upright else across), is_upright


def _draw_graph(
    ax: Axes,
    problem: Problem,
    graph: PrecedenceGraph,
    layers: list[list[int]],
    numbers: dict[int, int],
    cell: Size,
    is_upright: bool,
) -> None:
    stated, is_named = set(map(tuple, problem.encoding.graph.pairs.tolist())), min(cell) >= _NAMED
    spots = untangled(graph, layers)
    points = {gene: spot[:: -1 if is_upright else 1] for gene, spot in spots.items()}
    diameter = min(18, min(cell))
    for before, after in graph.pairs.tolist():
        # A long edge bends, so that it does not seem to end at the nodes that it passes.
        span = spots[after][0] - spots[before][0]
        arrow = {
            "arrowstyle": "-|>",
            "color": GREY,
            "linewidth": 0.6,
            "linestyle": "-" if (before, after) in stated else (0, (5, 4)),
            "mutation_scale": 7,
            "shrinkA": diameter / 2,
            "shrinkB": diameter / 2,
            "connectionstyle": f"arc3,rad={0.45 / span if span > 1 else 0}",
        }
        ax.annotate("", points[after], points[before], arrowprops=arrow, zorder=1)
    xs, ys = zip(*points.values(), strict=True)
    ax.scatter(xs, ys, diameter**2, color=colour(0), linewidths=0, zorder=2)
    centred = {"ha": "center", "va": "center_baseline"}
    for gene, point in points.items():
        size = diameter / (2.2 if numbers[gene] < 100 else 2.6)
        ax.text(*point, str(numbers[gene]), color="white", **centred, **literal(size))
        if is_named:
            label = shortened(problem.ids[gene], min(30, cell[0] / (8 * LETTER)))
            backing = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.5}
            offset = {"xytext": (0, -15), "textcoords": "offset points", "bbox": backing}
            ax.annotate(label, point, **offset, **centred, **literal(8))
    ax.set_xlim(min(xs) - 0.5, max(xs) + 0.5)
    ax.set_ylim(max(ys) + 0.6, min(ys) - 0.5)
    ax.set_axis_off()
    if not stated.issuperset(map(tuple, graph.pairs.tolist())):
        ax.set_title("Dashed: follows from this plan's choices", loc="left", color=GREY, size=9)
