"""The stapler of Chang, Tseng and Meng (2009), Table 3 and Fig. 2."""

from ..model import Connector, Problem

# id, name, combination, direction, tool, parts, predecessors
_TABLE = [
    ("C0", "Interference fit", "FND", "-y", "T3", "10 11 12 13 14", ""),
    ("C1", "Interference fit", "FND", "+y", "T3", "12 15 16 17", ""),
    ("C2", "Spring", "MD", "-x", "T1", "7 9", ""),
    ("C3", "Insert", "FND", "-x", "T1", "6 9", "C2"),
    ("C4", "Spring", "MD", "-x", "T1", "6 7", "C2"),
    ("C5", "Insert", "FND", "+x", "T1", "8 9", ""),
    ("C6", "Snap fit", "MD", "-y", "T1", "6 5 4", ""),
    ("C7", "Interference fit", "FND", "+y", "T3", "1 2 3", ""),
    ("C8", "Interference fit", "FND", "+z", "T3", "1 4 8 12 18", "C0 C1 C3 C4 C5 C6 C7"),
]


def stapler() -> Problem:
    """The paper's nine-connector stapler."""
    connectors, pairs = [], []
    for label, name, combination, direction, tool, parts, predecessors in _TABLE:
        attributes = {"combination": combination, "direction": direction, "tool": tool}
        connectors.append(Connector(label, attributes, {"name": name, "parts": parts}))
        pairs += [(before, label) for before in predecessors.split()]
    return Problem(connectors, pairs, name="stapler")
