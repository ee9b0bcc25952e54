"""How results show in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

_MOST_ROWS = 100


def html_table(
    caption: str, header: Sequence[str], rows: Iterable[Sequence[object]], count: int
) -> str:
    """A sentence over the first rows of a table. A cell given as ``(text, True)`` is bold."""

    def cell(value: object) -> str:
        text, is_bold = value if isinstance(value, tuple) else (value, False)
        shown = escape("" if text is None else str(text))
        return f"<td>{f'<b>{shown}</b>' if is_bold else shown}</td>"

    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in islice(rows, _MOST_ROWS))
    more = f"<p>… and {count - _MOST_ROWS:,} more</p>" if count > _MOST_ROWS else ""
    # The classes keep MathJax from reading users' dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(caption)}</p>'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}</div>"
    )
