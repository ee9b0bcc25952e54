"""Products from pandas and NetworkX, neither of which is imported."""

from collections.abc import Sequence
from typing import Any

from ..model import InputError, Problem
from ..pickling import public
from .amending import finish
from .files import FilePath
from .options import (
    Angles,
    ChangeoverTables,
    Interference,
    Matrix,
    Options,
    Precedence,
    Times,
    Weights,
)
from .product_table import read_table
from .tables.cells import Grid, Row, cell_text
from .tables.headers import PRODUCT


@public
def from_dataframe(
    frame: Any,
    *,
    weights: Weights | None = None,
    precedence: Precedence | None = None,
    changeovers: ChangeoverTables | None = None,
    choice: str | Sequence[str] | None = None,
    interference: Interference | None = None,
    ones_mean: str | None = None,
    contacts: Matrix | Sequence[FilePath] | None = None,
    support: Matrix | Sequence[FilePath] | None = None,
    angles: Angles | None = None,
    travel: Matrix | None = None,
    times: Times | None = None,
    name: str = "product",
) -> Problem:
    """Build a product from a pandas DataFrame that is laid out like a product table.

    The ids are in a column or in the index, and predecessors or a choice may be lists. Messages
    call a row by its index. The other arguments are those of `load`.
    """
    if not hasattr(frame, "itertuples"):
        raise InputError(f"frame must be a DataFrame, not {type(frame).__name__}")
    values = frame.astype(object).where(frame.notna(), None)
    rows = [Row("of headers", [cell_text(each) for each in [frame.index.name, *frame.columns]])]
    for record in values.itertuples(name=None):
        cells = [cell_text(each.tolist() if hasattr(each, "tolist") else each) for each in record]
        if any(cells[1:]):
            rows.append(Row(record[0], cells))
    options = Options(
        weights=weights,
        precedence=precedence,
        changeovers=changeovers,
        choice=choice,
        interference=interference,
        ones_mean=ones_mean,
        contacts=contacts,
        support=support,
        angles=angles,
        travel=travel,
        times=times,
    )
    return finish(read_table(Grid("the DataFrame", rows), options), name, options)


@public
def from_networkx(
    graph: Any,
    *,
    weights: Weights | None = None,
    changeovers: ChangeoverTables | None = None,
    choice: str | Sequence[str] | None = None,
    interference: Interference | None = None,
    ones_mean: str | None = None,
    contacts: Matrix | Sequence[FilePath] | None = None,
    support: Matrix | Sequence[FilePath] | None = None,
    angles: Angles | None = None,
    travel: Matrix | None = None,
    times: Times | None = None,
    name: str | None = None,
) -> Problem:
    """Build a product from a directed NetworkX graph.

    Each node is a connector, and its data are its columns. An edge leads from the connector that
    comes before to the one that comes after. The other arguments are those of `load`.
    """
    if not hasattr(graph, "is_directed") or not graph.is_directed():
        raise InputError("graph must be a directed graph, such as a networkx.DiGraph")
    nodes = dict(graph.nodes(data=True))
    keys = dict.fromkeys(key for data in nodes.values() for key in data)
    keys = {key: None for key in keys if PRODUCT.role(str(key)) != "id" or len(str(key)) > 2}
    rows = [Row("of headers", ["id", *map(cell_text, keys)])]
    for node, data in nodes.items():
        rows.append(Row(node, [str(node), *(cell_text(data.get(key)) for key in keys)]))
    pairs = [(str(before), str(after)) for before, after in graph.edges()]
    options = Options(
        weights=weights,
        precedence=pairs,
        changeovers=changeovers,
        choice=choice,
        interference=interference,
        ones_mean=ones_mean,
        contacts=contacts,
        support=support,
        angles=angles,
        travel=travel,
        times=times,
    )
    draft = read_table(Grid("the graph", rows), options)
    return finish(draft, name or graph.name or "product", options)
