import datetime
import zipfile

import openpyxl
import pytest

import deap_asp as asp

ROWS = [["id", "tool", "predecessors"], [1, "Key", None], [2, "Key", 1.0], [3, "Press", "1 2"]]


@pytest.fixture
def book(tmp_path):
    def book(merge=None, **sheets):
        workbook = openpyxl.Workbook()
        workbook.active.append(["Read me first"])
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return book


def test_the_sheet_with_the_table_is_found(book):
    problem = asp.load(book(Pump=[["Title"], [], *ROWS]))
    assert problem.precedence == [("1", "2"), ("1", "3"), ("2", "3")]


def test_among_several_products_the_sheet_is_chosen_aloud(book, refusal):
    path = book(Pump=ROWS, Valve=ROWS[:3])
    with pytest.warns(UserWarning, match="read sheet Pump; for Valve"):
        assert len(asp.load(path)) == 3
    assert len(asp.load(path, sheet="valve")) == 2
    assert "did you mean Valve" in refusal(path, sheet="Valv")


def test_one_workbook_may_hold_the_pairs_and_the_changeovers_too(book):
    path = book(
        Pump=[row[:2] for row in ROWS],
        Order=[["before", "after"], [3, 1]],
        Times=[["attribute", "from", "to", "cost"], ["tool", "press", "key", 7.5]],
    )
    problem = asp.load(path, precedence=path, changeovers=path)
    assert (problem.precedence, problem.cost(["3", "1", "2"])) == ([("3", "1")], 7.5)


def test_a_merged_cell_holds_for_each_of_its_rows(book):
    assert asp.load(book(Pump=ROWS, merge="C3:C4")).precedence == [("1", "2"), ("1", "3")]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (datetime.date(2026, 1, 2), "made a date"),
        (1.2, "made a decimal"),
        ("=A2", "formula with no stored result"),
        ("#NAME?", "spreadsheet's error"),
    ],
)
def test_what_excel_made_of_a_list_is_refused(book, refusal, value, cause):
    message = refusal(book(Pump=[*ROWS[:3], [3, "Press", value]]))
    assert "book.xlsx, sheet Pump: row 4" in message
    assert cause in message


def test_a_workbook_that_unpacks_too_far_is_refused_unread(book, refusal, monkeypatch):
    monkeypatch.setattr("deap_asp.formats.tables.workbook.MAX_UNPACKED_BYTES", 100_000)
    with zipfile.ZipFile(path := book(Pump=ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(100_000))
    assert "more than the limit" in refusal(path)


def test_an_old_workbook_is_named_as_such(write, refusal):
    assert "save it as plain xlsx" in refusal(write(b"\xd0\xcf\x11\xe0" + bytes(99), "old.xls"))


def test_one_workbook_may_hold_everything_and_a_hidden_old_copy(tmp_path):
    sheets = {
        "Old": [["id", "tool", "direction"], ["A", "T", "x"]],
        "Product": [["id", "tool"], ["A", "T"], ["B", "U"], ["C", "T"]],
        "Order": [["id", "Depends on"], ["C", "B"]],
        "Today": [["Step", "ID"], [1, "B"], [2, "A"], [3, "C"]],
    }
    book, path = openpyxl.Workbook(), tmp_path / "all.xlsx"
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Old"].sheet_state = "hidden"
    book.save(path)
    with pytest.warns(UserWarning, match="read sheet Product"):
        problem = asp.load(path, precedence=path)
    assert problem.precedence == [("B", "C")]
    assert asp.load_sequence(path, problem) == ["B", "A", "C"]
