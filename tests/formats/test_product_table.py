"""A table gives the same problem however it is typed, or an error with the row and the cause."""

import warnings

import pytest

import deap_asp as asp

CLEAN = """\
id,direction,tool,predecessors
1,+y,Key,
2,-y,Key,1
3,+y,Press,1 2
"""
TYPED = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "titles": "Pump, revision; B\n\nDrawn by,id\n" + CLEAN,
    "empty rows": CLEAN.replace("\n2", "\n\n,,,\n2"),
    "spaces": CLEAN.replace(",", " , ").replace("1 2", '"1\u00a0 2" '),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "short rows": CLEAN.replace("Key,\n", "Key\n"),
    "case": CLEAN.replace("id,direction,tool", "ID,Direction,TOOL").replace("Key,1", "KEY,1"),
    "index": ",id,direction,tool,predecessors\n0,1,+y,Key,\n1,2,-y,Key,1\n2,3,+y,Press,1 2",
    "headers": CLEAN.replace("id,direction,tool,predecessors", "No.,Dir,Tools,Predecessor(s)"),
    "German": CLEAN.replace("id,direction,tool,predecessors", "Nr,Richtung,Werkzeug,Vorgänger"),
    "successors": "id,direction,tool,successors\n1,+y,Key,2;3\n2,-y,Key,3\n3,+y,Press,none",
    "numbered lists": "id,direction,tool,pred 1,pred 2\n1,+y,Key,-\n2,-y,Key,1\n3,+y,Press,1,2",
    "commas in a list": CLEAN.replace("1 2", '"1, 2"'),
    "a Python list": CLEAN.replace("1 2", "\"['1', '2']\""),
    "floats": CLEAN.replace("\n1,", "\n1.0,").replace("Key,1", "Key,1.0"),
    "directions": CLEAN.replace("+y", "Y", 1).replace("+y", "'y+").replace("-y", "− y"),
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le")},
}


@pytest.mark.parametrize("content", TYPED.values(), ids=TYPED)
def test_however_it_is_typed_it_is_the_same(write, content):
    problem = asp.load(write(content))
    assert problem.precedence == [("1", "2"), ("1", "3"), ("2", "3")]
    assert [dict(each.attributes) for each in problem.connectors] == [
        {"direction": "+y", "tool": "Key"},
        {"direction": "-y", "tool": "Key"},
        {"direction": "+y", "tool": "Press"},
    ]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Fügestelle außen", "cp1252"),
        ("Vis à tête fraisée", "cp1252"),
        ("Vis à tête", "cp1252"),
        ("Śruba łącząca pokrywę", "cp1250"),
        ("Винт крышки корпуса", "cp1251"),
        ("上盖的固定螺钉", "gbk"),
        ("カバーの固定ねじ", "cp932"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_taken_as_given(write, name, code):
    path = write(f"id,name,tool,predecessors\nA,{name},T,\nB,{name},T,A".encode(code))
    with pytest.warns(UserWarning, match="not UTF-8"):
        assert asp.load(path).connectors[0].details["name"] == name
    assert asp.load(path, encoding=code).connectors[0].details["name"] == name


def test_a_stray_byte_in_utf8_is_located_rather_than_garbling_the_rest(write):
    with pytest.raises(asp.InputError, match="line 3 is not utf-8"):
        asp.load(write("id,name,tool\nA,Tête fraisée à côté,T\nB,x".encode() + b"\xe9,T"))


def test_a_full_stop_makes_no_new_value(write):
    problem = asp.load(write("id,direction,tool,predecessors\nA,-x,Key,\nB,-x.,Key.,A"))
    assert problem.cost(["A", "B"]) == 0


@pytest.mark.parametrize("listed", ["Left pin; Bolt, M6", "left  pin\nBolt, M6"])
def test_ids_may_hold_spaces_and_commas(write, listed):
    table = f'id,tool,predecessors\nCover,T,"{listed}"\nLeft pin,T,\n"Bolt, M6",T,'
    assert asp.load(write(table)).predecessors("Cover") == ["Left pin", "Bolt, M6"]


def test_other_columns_are_carried_until_they_get_a_weight(write):
    path = write("id,direction,Fixture,predecessors\nA,radial,F1,\nB,Radial,F2,A")
    assert dict(asp.load(path).connectors[1].details) == {"Fixture": "F2"}
    weighted = asp.load(path, weights={"fixture": 2.5, "Direction": 3})
    assert (weighted.weights, weighted.cost([0, 1])) == ({"direction": 3, "fixture": 2.5}, 2.5)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("-y", "#NAME?", "row 3: the direction is the spreadsheet's error '#NAME?'"),
        ("1 2", "#REF!", "row 4: the predecessors is the spreadsheet's error"),
        ("1 2", "01-Feb", "row 4: the spreadsheet made a date"),
        ("1 2", "1/2/2026", "row 4: the spreadsheet made a date"),
        ("1 2", "1.2", "row 4: the spreadsheet made a decimal"),
        ("1 2", '"1,1"', "row 4: the spreadsheet made a decimal"),
        ("1 2", "1,2", "row 4: there are more cells than the header"),
        ("1 2", "1 22", "row 4: 3's predecessor '22' is not among the ids (did you mean 2?)"),
        ("1 2", "3", "row 4: 3 is its own predecessor"),
        ("Press", "", "row 4: the tool is empty"),
        ("\n3,", "\n2,", "row 4: duplicate id: 2 is in row 3"),
        ("\n3,", "\n,", "row 4: the id is empty"),
        ("Key,\n", "Key,2\n", "rows 2, 3: the precedence has a cycle: 1 before 2 before 1"),
        ("2,-y", '2,"-y', "row 3: a quote opens a cell"),
        ("predecessors", "predesessors", "'predesessors' is nearly predecessors"),
        ("predecessors", "after", "'after' seems to be about precedence"),
        ("predecessors", "", "more cells than the header"),
        ("tool", "tol", "'tol' is nearly tool"),
        ("tool", "", "column 3 has values but no header"),
        ("tool", "Direction", "both name the direction"),
        ("id,", "thing,", "no column is headed id"),
        (CLEAN, "", "it is empty"),
        (CLEAN, "id,tool\n", "no connectors"),
        (CLEAN, "id,colour\n1,red", "no column is an attribute"),
    ],
)
def test_a_fault_is_named_with_its_place(write, refusal, old, new, cause):
    message = refusal(write(CLEAN.replace(old, new)))
    assert cause in message
    assert "product.csv" in message


def test_a_list_that_pushes_other_cells_along_is_noticed(write, refusal):
    table = "id,predecessors,tool,note\n1,,T,\n2,,T,\n3,1,2,T,"
    assert "row 4: there are more cells" in refusal(write(table))


def test_faults_come_all_at_once_up_to_a_screenful(write, refusal):
    assert refusal(write(CLEAN.replace("Key", "").replace("1 2", "7"))).splitlines()[1:] == [
        "  rows 2, 3: the tool is empty; fill it in",
        "  row 4: 3's predecessor '7' is not among the ids",
    ]
    many = "id,tool,predecessors\n" + "".join(f"A{n},T,B{n}\n" for n in range(500))
    assert len(refusal(write(many)).splitlines()) == 22


def test_no_precedence_at_all_is_worth_a_warning(write):
    with pytest.warns(UserWarning, match="no precedence at all"):
        asp.load(write("id,tool\nA,T\nB,T"))


def test_a_long_chain_loads_and_a_longer_table_is_refused(write, refusal):
    def chain(size):
        rows = (f"J{n},T{n % 2},J{n - 1}\n" for n in range(1, size))
        return write("id,tool,predecessors\nJ0,T0,\n" + "".join(rows))

    assert asp.load(chain(10_000)).cost(range(10_000)) == 9_999
    assert "limit of 20,000" in refusal(chain(20_001))


def test_a_file_wins_over_a_bundled_name(write, monkeypatch, refusal):
    monkeypatch.chdir(write(CLEAN, "stapler").parent)
    assert len(asp.load("stapler")) == 3
    assert "did you mean stapler" in refusal("stapelr")


def test_each_messy_file_behaves_as_its_name_says(data, refusal):
    warnings.simplefilter("ignore")
    for path in (data / "messy").glob("ok-*"):
        problem = asp.load(path)
        assert (asp.solve(problem).cost, len(problem.precedence)) == (7, 9)
    for path in (data / "messy").glob("bad-*"):
        assert f"{path.name}: row" in refusal(path)


def test_a_carried_column_of_ids_is_pointed_out(write):
    with pytest.warns(UserWarning, match="'Also needs' lists ids"):
        asp.load(write("id,tool,predecessors,Also needs\nA,T,,\nB,U,A,\nC,T,A,B"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [("B,+x,〃,", "ditto mark"), ("Total,,,", "delete a note"), ("B,+x,T,A-C", "ranges are not")],
)
def test_a_planners_shorthand_is_refused_with_its_cure(write, row, cause):
    with pytest.raises(asp.InputError, match=f"row 4: .*{cause}"):
        asp.load(write(f"id,direction,tool,predecessors\nA,+x,T,\nC,+x,T,A\n{row}"))


@pytest.mark.parametrize(
    "header", ["Part", "Part No", "Part ID", "Component", "component_id", "Bauteil", "零件"]
)
def test_parts_may_head_the_ids(write, header):
    problem = asp.load(write(f"{header},parts,tool,predecessors\nA,p q,T,\nB,q r,T,A"))
    assert (problem.ids, dict(problem.connectors[0].details)) == (("A", "B"), {"parts": "p q"})
    assert asp.load_sequence(write(f"Step,{header}\n1,A\n2,B", "plan.csv"), problem) == ["A", "B"]


@pytest.mark.parametrize("headers", ["Task,Part No", ",Part", "Part,Part No"])
def test_a_part_column_gives_way_to_better_ids(write, headers):
    assert asp.load(write(f"{headers},tool,pred\nA,M6,T,\nB,M6,T,A")).ids == ("A", "B")


def test_the_papers_parts_column_never_holds_the_ids(write, refusal):
    assert "no column is headed id" in refusal(write("parts,tool\np q,T\nq r,T"))


def test_excels_escaped_line_break_is_a_line_break(workbook):
    rows = [
        ["id", "tool", "pred"],
        ["A", "Hand_x000D_\n"],
        ["B", "Hand"],
        ["C", "Hand", "A_x000D_\nB"],
    ]
    problem = asp.load(workbook({"Product": rows}))
    assert (problem.cost(["A", "B", "C"]), problem.predecessors("C")) == (0, ["A", "B"])


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        ("0,0,1\n0,0,1\n0,0,0", "a 0/1 matrix, not a product table; .* --precedence"),
        ("0,1\n0,0", "a 0/1 matrix"),
        ("Part;A;B;C\nA;0;1;0\nB;0;0;1\nC;0;0;0", "a 0/1 matrix"),
        ("0 1.5 2\n3 0 1\n2 2 0", "a matrix of costs, .* --travel"),
    ],
)
def test_a_bare_matrix_is_told_its_flag(write, content, flag):
    with pytest.raises(asp.InputError, match=flag):
        asp.load(write(content))


def test_a_weight_on_the_ids_is_told_so(write, refusal):
    message = refusal(write("Task,tool\nA,T"), weights={"task": 1})
    assert message.endswith("weight for task, but that column holds the ids, and cannot count")
