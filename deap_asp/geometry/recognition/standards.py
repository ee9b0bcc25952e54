"""The standard sizes of threads and tools, and which of them a fastener has."""

import re
from collections.abc import Mapping
from fractions import Fraction

from ...model.assembly import Fastener
from .fixings import INSERT, NUT, PIN, RING, RIVET, WASHER, Fixing
from .outlines import HEX_KEY, SPANNER

_INCH = 25.4


def _metric(text: str, sizes: str) -> dict[str, float]:
    return {text.format(size): float(size) for size in sizes.split()}


def _inch(sizes: str) -> dict[str, float]:
    return {f"{size} in": _INCH * float(Fraction(size)) for size in sizes.split()}


# Each table is a pair: the metric sizes and the inch ones, by name and in millimetres.
_THREADS = (
    _metric("M{}", "1.6 2 2.5 3 4 5 6 8 10 12 14 16 18 20 22 24 27 30 36 42 48"),
    {f"#{gauge}": _INCH * (0.06 + 0.013 * gauge) for gauge in (2, 4, 6, 8, 10)}
    | _inch("1/4 5/16 3/8 7/16 1/2 5/8 3/4 7/8 1"),
)
_TOOLS = {
    HEX_KEY: (
        _metric("{} mm", "0.9 1.3 1.5 2 2.5 3 4 5 6 8 10 12 14 17 19"),
        _inch("1/16 5/64 3/32 7/64 1/8 9/64 5/32 3/16 7/32 1/4 5/16 3/8 1/2"),
    ),
    SPANNER: (
        _metric(
            "{} mm",
            "3.2 4 5 5.5 6 7 8 10 11 12 13 14 15 16 17 18 19 21 22 24 27 30 32 34 36 41 46 50 55",
        ),
        _inch("3/16 1/4 5/16 11/32 3/8 7/16 1/2 9/16 5/8 11/16 3/4 7/8 15/16 9/8 3/2"),
    ),
}
# Across the flats of ISO 4032 nuts.
_NUTS = {"M2": 4, "M2.5": 5, "M3": 5.5, "M4": 7, "M5": 8, "M6": 10, "M8": 13, "M10": 16} | {
    "M12": 18,
    "M16": 24,
    "M20": 30,
    "M24": 36,
    "M30": 46,
}
_NAMED_SIZE = re.compile(r"(?<![A-Za-z0-9])M(\d{1,2}(?:[.,]\d)?)(?!\d)")


def thread_of(fixing: Fixing, name: str) -> str | None:
    """Such as ``M3``, by the name if the shape allows it, or else by the shank or the bore."""
    width = 2 * fixing.radius
    if fixing.kind in (PIN, RING, RIVET):
        return None
    if named := _NAMED_SIZE.search(name):
        size = "M" + named[1].replace(",", ".")
        if size in _THREADS[0] and 0.75 < width / _THREADS[0][size] < 1.2:
            return size
    if fixing.kind in (NUT, INSERT, WASHER):
        # A bore may be drawn at any size from the drill's up, so only the flats are a sure sign.
        flats = _nearest(fixing.drive_width or 0, _NUTS, 0.03)
        return flats if flats and 0.75 < width / _THREADS[0][flats] < 1.1 else None
    metric, inch = _THREADS
    return _nearest(width, inch, 0.004) or _nearest(width, metric, 0.03)


def described(fixing: Fixing, size: str | None) -> Fastener:
    """A fastener in a catalogue's words, where its measures are in millimetres."""
    tool, length = fixing.drive, None
    if fixing.drive_width and tool in _TOOLS:
        sizes = _TOOLS[tool][size in _THREADS[1]]
        # A socket is drawn a little wider than its key.
        width = fixing.drive_width / (1.015 if tool == HEX_KEY else 1)
        tool = " ".join(filter(None, [_nearest(width, sizes, 0.03), tool]))
    if (size or fixing.kind == PIN) and fixing.kind not in (NUT, WASHER):
        length = round(fixing.length - (0 if fixing.is_countersunk else fixing.head_height), 1)
        # A chamfer or a point takes a little from a metric screw's nominal length.
        if size in _THREADS[0] and abs(length - round(length)) < 0.35:
            length = float(round(length))
    return Fastener(fixing.kind, size, length, tool)


def _nearest(width: float, sizes: Mapping[str, float], tolerance: float) -> str | None:
    name = min(sizes, key=lambda name: abs(width / sizes[name] - 1))
    return name if abs(width / sizes[name] - 1) < tolerance else None
