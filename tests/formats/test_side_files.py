"""Precedence and changeovers in files of their own."""

import pytest

import deap_asp as asp

TABLE = "id,direction,tool\nC1,x,Key\nC2,-x,Press\nC3,y,Key\n"
PAIRS = [("C1", "C3"), ("C2", "C3")]
ALB = "<number of tasks>\n3\n<task times>\n1 5\n<precedence relations>\n1,3\n2,3\n<end>\n"


@pytest.mark.parametrize(
    ("name", "content", "orientation"),
    [
        ("pairs.csv", "C1,C3\nc2,C3", None),
        ("pairs.csv", "before;after\nC1 C2;C3", None),
        ("pairs.csv", "successor,predecessor\nC3,C1\nC3,C2", None),
        ("pairs.csv", "id,predecessors\nC1,\nC3,C1 C2", None),
        ("pairs.txt", "C1 C3\nC2 -> C3", None),
        ("graph.IN2", b"3\r\n5\r\n5\r\n5\r\n1,3\r\n2,3\r\n-1,-1\r\nJ\xe4schke\x1a", None),
        ("open-ended.IN2", "3\n5\n5\n5\n1,3\n2,3\n", None),
        ("graph.txt", ALB, None),
        ("matrix.csv", "0,0,1\n0,0,1\n0,0,0", "row-before-column"),
        ("matrix.txt", "0 0 0\n0 0 0\n1 1 0", "column-before-row"),
        ("matrix.csv", ",C3,C2,C1\nC2,1,,\nC3,,,\nC1,1,,", "row-before-column"),
    ],
)
def test_each_layout_gives_the_pairs(write, name, content, orientation):
    problem = asp.load(write(TABLE), precedence=write(content, name), orientation=orientation)
    assert problem.precedence == PAIRS


def test_pairs_add_to_the_tables_own():
    assert len(asp.load("stapler", precedence=[("C0", "C1")]).precedence) == 10


def test_tasks_go_by_the_ids_numbers_or_else_by_rows(write):
    graph = write(ALB, "graph.alb")
    with pytest.warns(UserWarning, match="by number"):
        shuffled = asp.load(write("id,tool\nC2,T\nC0,T\nC1,T"), precedence=graph)
    with pytest.warns(UserWarning, match="rows in order"):
        named = asp.load(write("id,tool\nlid,T\npin,T\nnut,T"), precedence=graph)
    assert (shuffled.predecessors("C2"), named.predecessors("nut")) == (
        ["C0", "C1"],
        ["lid", "pin"],
    )


@pytest.mark.parametrize(
    ("name", "content", "orientation", "cause"),
    [
        ("m.csv", "0,0,1\n0,0,1\n0,0,0", None, "state the orientation"),
        ("m.csv", "0,1\n0,0", "row-before-column", "needs as many rows"),
        ("m.csv", "0,0,2\n0,0,1\n0,0,0", "row-before-column", "row 1: a precedence matrix holds"),
        ("m.csv", "0,0,1\n0,0\n0,0,0", "row-before-column", "row 2"),
        ("p.csv", "C1,C3\nC2,C4", None, "row 2: 'C4' is not among the ids"),
        ("p.csv", "C1,C2,C3", None, "one pair a row"),
        ("p.csv", "C1,C3\nC3,C1", None, "cycle"),
        ("g.in2", "3\n5\n5\n", None, "cut short"),
        ("g.in2", "3\n5\n5\n5\n1,4\n-1,-1", None, "line 5: '1,4' names a task outside"),
        ("g.alb", ALB.replace("\n3\n", "\n4\n"), None, "4 tasks, but the product 3"),
    ],
)
def test_bad_precedence_is_refused(write, refusal, name, content, orientation, cause):
    message = refusal(write(TABLE), precedence=write(content, name), orientation=orientation)
    assert cause in message
    assert name in message


def test_the_motor_drives_matrix_is_its_tables_precedence(data):
    table, matrix = data / "cases/motor-drive.csv", data / "cases/motor-drive-precedence-matrix.csv"
    both = asp.load(table, precedence=matrix, orientation="column-before-row")
    assert both.precedence == asp.load(table).precedence


def test_changeovers_hold_one_way_and_the_weight_covers_the_rest(write):
    listed = write("Attribute;From;To;Seconds\nTool;key;press;12,5\ndirection;X+;x-;2", "c.csv")
    options = {"precedence": PAIRS, "weights": {"tool": 4}}
    problem = asp.load(write(TABLE), changeovers=listed, **options)
    assert problem.step_costs(["C1", "C2", "C3"]) == [0, 14.5, 5]
    mapping = {"tool": {("KEY", "Press"): 12.5}, "direction": {("x", "-x"): 2}}
    assert asp.load(write(TABLE), changeovers=mapping, **options).changeovers == problem.changeovers


def test_a_changeover_of_no_connector_is_worth_a_warning():
    with pytest.warns(UserWarning, match="no connector has tool T9"):
        asp.load("stapler", changeovers={"tool": {("T1", "T9"): 2}})


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("tol,T1,T3,2", "row 2: tol is not an attribute (did you mean tool?)"),
        ("tool,T1,T3,-2", "at least 0"),
        ("tool,T1,T3,1,5", "more cells"),
        ('tool,T1,T3,"1,500"', "decimals or thousands"),
        ("tool,T1,T3,2\ntool,t1,t3,3", "row 3: the tool change from t1 to t3 has two costs"),
        ("direction,#NAME?,x,1", "spreadsheet's error"),
    ],
)
def test_bad_changeovers_are_refused(write, refusal, rows, cause):
    assert cause in refusal("stapler", changeovers=write(f"attribute,from,to,cost\n{rows}"))


def test_a_point_among_decimal_commas_may_mark_thousands(write):
    table = write("attribute;from;to;cost\ntool;T1;T3;1,5\ntool;T3;T1;1.200")
    with pytest.raises(asp.InputError, match=r"row 3: the '\.' in 1\.200 could mark"):
        asp.load("stapler", changeovers=table)


@pytest.mark.parametrize(
    ("option", "header"),
    [("precedence", "before,after"), ("changeovers", "attribute,from,to,cost")],
)
def test_a_file_with_only_its_header_is_pointed_out(write, option, header):
    with pytest.warns(UserWarning, match="it lists no"):
        asp.load("stapler", **{option: write(header)})


def test_a_matrix_may_have_a_title_and_trailing_separators(write):
    product = write("id,tool\nA,T\nB,T\nC,T", "product.csv")
    matrix = write("Order of work,,,\n,A,B,C,\nA,0,1,0,\nB,0,0,1,\nC,0,0,0,", "matrix.csv")
    problem = asp.load(product, precedence=matrix, orientation="row-before-column")
    assert problem.precedence == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize("header", ["ID,After", "ID,Before", "id,predecessors,successors"])
def test_a_header_that_could_point_either_way_is_refused(write, header):
    with pytest.raises(asp.InputError, match="does not say which comes first"):
        asp.load("stapler", precedence=write(f"{header}\nC1,C0"))


@pytest.mark.parametrize("text", ["ID;Depends on\nC1;C0\nC2;", "Vorgang;Nachfolger\nC0;C1"])
def test_pairs_may_have_a_product_tables_headers(write, text):
    assert asp.load("stapler", precedence=write(text)).predecessors("C1") == ["C0"]


def test_steps_win_over_rows_aloud(write, stapler):
    with pytest.warns(UserWarning, match="going by the steps"):
        assert asp.load_sequence(write("Step,ID\n2,C0\n1,C1"), stapler) == ["C1", "C0"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_saved_plan_gives_back_its_steps_done(tmp_path, stapler, suffix):
    result, path = asp.solve(stapler, done=["C5", "C2"]), tmp_path / f"plan.{suffix}"
    asp.save_plan(result, path)
    assert asp.load_sequence(path, stapler, done=True) == ["C5", "C2"]
    assert asp.load_sequence(path, stapler) == result.sequence


def test_a_contact_matrix_of_two_numbers_without_a_zero_is_pointed_out(tmp_path):
    (tmp_path / "parts.csv").write_text("id,tool\nA,x\nB,y\nC,x\n")
    (tmp_path / "touch.csv").write_text(",A,B,C\nA,0,1,-1\nB,1,0,1\nC,-1,1,0\n")
    with pytest.warns(UserWarning, match="everything touches; write 0"):
        asp.load(tmp_path / "parts.csv", contacts=tmp_path / "touch.csv")
