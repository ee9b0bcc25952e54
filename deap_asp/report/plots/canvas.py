"""What the plots share: axes, colours, and labels that stay text and fit their room."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from rich.cells import cell_len, set_cell_size

from ...model import InputError, Problem
from ...model.checks import require_kind
from ...model.extras import require_extra
from ...plans import Plan
from ..wording import printable

#: A Matplotlib ``Axes``.
Axes = Any
Size = tuple[float, float]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY, PALE = "#666666", "#F1F3F5"
WIDTH: float = 9.5
FONT_SIZE: int = 9
#: The width of a wide letter, as a share of the font's size.
LETTER = 0.68
_CJK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Noto Sans SC", "Microsoft YaHei", "PingFang SC"),
    *("Hiragino Sans GB", "WenQuanYi Zen Hei", "Malgun Gothic", "Arial Unicode MS"),
)


def axes(ax: Axes | None, size: Size) -> Axes:
    """The axes given, or else those of a new pyplot figure of that size in inches."""
    if ax is None:
        require_extra("report", "a plot", "matplotlib")
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    if not hasattr(ax, "spines"):
        raise InputError(f"ax must be Matplotlib axes, not {ax!r}; save with .figure.savefig(path)")
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=FONT_SIZE)
    return ax


def problem_of(subject: Plan | Problem) -> Problem:
    """The problem itself, or the plan's."""
    require_kind("the subject", subject, Plan | Problem, "a Problem, or a Plan(problem, sequence)")
    return subject.problem if isinstance(subject, Plan) else subject


def room(ax: Axes) -> Size:
    """The axes' width and height in points."""
    box = ax.get_window_extent()
    return box.width * 72 / ax.figure.dpi, box.height * 72 / ax.figure.dpi


def colour(index: int) -> str:
    """The colour for the series of this index. After seven, they repeat."""
    return COLOURS[index % len(COLOURS)]


def shortened(text: str, letters: float = 24) -> str:
    """Users' text, cut in the middle to that width: ids often differ only at their ends."""
    text, width = printable(text), max(3, int(letters))
    if cell_len(text) <= width:
        return text
    tail = set_cell_size(text[::-1], (width - 1) // 2).rstrip()[::-1]
    return f"{set_cell_size(text, width // 2).rstrip()}…{tail}"


def literal(size: float = FONT_SIZE) -> dict[str, Any]:
    """Text properties under which dollar signs are no formula, and Chinese finds a font."""
    return {"parse_math": False, "usetex": False, "fontfamily": _fonts(), "fontsize": size}


@cache
def _fonts() -> list[str]:
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *[name for name in _CJK_FONTS if name in installed][:1], "sans-serif"]


def name_ticks(axis: Any, places: Sequence[float], names: Sequence[str], spacing: float) -> None:
    """Put names on an x axis, ``spacing`` points apart; upright if they do not fit side by side."""
    labels = [shortened(name, 16) for name in names]
    is_crowded = (max(map(cell_len, labels)) + 0.5) * LETTER * FONT_SIZE > spacing
    axis.set_ticks(places, labels, rotation=90 * is_crowded, **literal())


def whole_ticks(*axes_: Any) -> None:
    """Tick these x or y axes at whole numbers only."""
    from matplotlib.ticker import MaxNLocator

    for axis in axes_:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
