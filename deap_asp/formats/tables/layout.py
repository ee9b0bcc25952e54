"""Where a matrix lies in a table, and which of its edges are labels."""

from typing import NamedTuple

from .cells import Grid, Row, folded
from .entries import SAMPLE, is_entry, margin, split_at_spaces
from .ids import Ids

#: Each label, with the row that it is in.
Edge = list[tuple[object, str]]


class Layout(NamedTuple):
    """A matrix as it lies in a table: its rows of entries, and any labels above and beside them."""

    rows: list[Row]
    across: Edge | None
    down: Edge | None


def find_layout(grid: Grid, size: int, ids: Ids) -> Layout:
    """Labels may be numbers too, so the size that is expected helps to tell them from entries."""
    rows = _without_remark_columns(_trimmed(grid.rows, size, ids), size, ids)
    across, has_corner, width = None, False, size
    if rows and _has_header(rows, size, ids):
        header, *rows = rows
        names = header.cells[: header.width]
        has_corner = _has_corner(names, rows, size, ids)
        across = [(header.place, text) for text in names[has_corner:]]
        width = len(across)
    firsts = [row.cell(0) for row in rows]
    is_indented = any(row.width > width for row in rows)
    is_labels = _are_labels(firsts, ids)
    # Where zeros are left blank, the labels need not make any row wider.
    is_sparse = any(not all(row.cells[:width]) or row.width < width for row in rows)
    is_text = not any(map(is_entry, firsts))
    if (
        has_corner
        or is_text
        or (is_indented and across)
        or (is_labels and (is_indented or is_sparse))
    ):
        down: Edge = [(row.place, row.cell(0)) for row in rows]
        return Layout([Row(row.place, row.cells[1:]) for row in rows], across, down or None)
    return Layout(rows, across, None)


def own_ids(grid: Grid) -> list[str]:
    """The ids of a 0/1 matrix that has no product: those along an edge, or else 1 to n."""
    widest = max((row.width for row in grid.rows), default=0)
    rows = _trimmed(grid.rows, max(1, min(widest, len(grid.rows)) - 2), Ids([]))
    top, left = list(filter(None, rows[0].cells)), [row.cell(0) for row in rows]
    if _are_names(top):
        return top[1 - len(rows) :]
    return left if all(left) and _are_names(left) else [str(at + 1) for at in range(len(rows))]


def counts(texts: list[str]) -> bool:
    """Whether the labels only count the rows, from 0 or 1."""
    keys = list(map(folded, texts))
    return len(keys) > 2 and any(keys == list(map(str, range(at, at + len(keys)))) for at in (0, 1))


def _are_names(texts: list[str]) -> bool:
    """Whether they are too varied for 0 and 1."""
    return len(set(texts)) > max(2, len(texts) / 2) or sum(map(is_entry, texts)) < len(texts) / 2


def _trimmed(rows: list[Row], size: int, ids: Ids) -> list[Row]:
    """Without titles above, notes below, and empty columns to the left."""
    start, end = 0, len(rows)
    while end - start > 1 and _is_remark(rows[start], size, ids):
        start += 1
    while end - start > size and _is_remark(rows[end - 1], size, ids):
        end -= 1
    rows = split_at_spaces(rows[start:end])
    if left := margin(rows):
        has_labels = _are_labels([row.cell(left) for row in rows[-size:]], ids)
        if not (has_labels or any("0" in row.cells for row in rows)):
            left = min(left, max(row.width for row in rows) - size)  # The rest are blank zeros.
    return [Row(row.place, row.cells[left:]) for row in rows] if left > 0 else rows


def _without_remark_columns(rows: list[Row], size: int, ids: Ids) -> list[Row]:
    """Under a header with every id, leave out the other columns that hold text, such as names."""
    if len(rows) != size + 1 or max(row.width for row in rows) <= size:
        return rows
    header, *body = rows
    labelled = [at for at, text in enumerate(header.cells) if ids.find(text)]
    if len(labelled) != size or (labelled[0] == 0 and _are_labels([r.cell(0) for r in body], ids)):
        return rows

    others = sorted(set(range(max(row.width for row in rows))).difference(labelled))
    texts = {at: [row.cell(at) for row in body] for at in others}
    # The rows' own ids may stand in any column, and are moved to the front.
    edge = next((at for at in others if len(set(map(ids.find, texts[at])) - {None}) > size / 2), 0)
    kept = [at for at in others if at != edge and any(texts[at]) and all(map(is_entry, texts[at]))]
    columns = list(dict.fromkeys([edge, *sorted([*labelled, *kept])]))
    return [
        Row(r.place, [r.cell(at) for at in columns if at < len(r.cells) or at == edge])
        for r in rows
    ]


def _are_labels(texts: list[str], ids: Ids) -> bool:
    found = set(map(ids.find, texts)) - {None}
    return (all(texts) and len(found) > max(1, len(texts) * 2 / 3)) or counts(texts)


def _is_remark(row: Row, size: int, ids: Ids) -> bool:
    cells = list(filter(None, row.cells))
    words = cells[0].split()[:SAMPLE] if len(cells) == 1 else cells[:SAMPLE]
    known = sum(bool(ids.find(word)) or is_entry(word) for word in words)
    has_gaps = "" in row.cells[margin([row]) : row.width]
    if ids.find(cells[0]) or known > len(words) / 2 or (known and has_gaps):
        return False
    return len(cells) < max(2, size - 1) or row.width <= 2


def _has_header(rows: list[Row], size: int, ids: Ids) -> bool:
    corner, *names = rows[0].cells[: rows[0].width]
    is_text = len({text for text in names if not is_entry(text)}) > len(names) / 2
    if is_text and (len(rows) != size or not (corner and is_entry(corner))):
        return True
    if len(rows) == size + 1:
        found = set(map(ids.find, [corner, *names])) - {None}
        return len(found) > size / 2 or counts(names) or counts([corner, *names])
    # Numbers along both edges of a matrix of the wrong size would pass for entries.
    is_mirrored = names == [row.cell(0) for row in rows[1:]] and len(set(names) - {""}) > 1
    return is_mirrored and len(set(names)) == len(names) and not (corner and is_entry(corner))


def _has_corner(names: list[str], rows: list[Row], size: int, ids: Ids) -> bool:
    """Whether the header's first cell stands above the rows' labels."""
    if len(names) > size or not names[0]:
        return True
    if ids.find(names[0]) or counts(names) or any(row.width > len(names) for row in rows):
        return False
    return len(names) != len(rows)
