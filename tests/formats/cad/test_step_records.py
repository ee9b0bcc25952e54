import re

import pytest

import deap_asp as asp
from deap_asp.formats.cad.step_records import StepRecords
from deap_asp.formats.cad.step_text import claimed_precision


def with_records(text, added):
    return text.replace("#24 = ", f"{added}\n#24 = ")


@pytest.mark.parametrize(
    "broken",
    [
        "#90000=PERSON_AND_ORGANIZATION(#-1,#90001);",
        "#90000=PERSON('a',,;",
        "#90000=PERSON('a,$);",
        "#90000=PERSON('a',$)",
        "#90000=CARTESIAN_POINT('of a note',(1.,nan,0.));",
        "#90000=PERSON('a');#90000=PERSON('b');",
    ],
)
def test_damage_that_no_shape_depends_on_costs_no_other_record(bracket_text, broken):
    text, place = StepRecords(with_records(bracket_text, broken)).mended(has_bad_syntax=True)
    assert place
    assert text.count("\n") == bracket_text.count("\n") + 1
    numbers = [set(re.findall(r"#(\d+) ?=", each)) - {"90000"} for each in (text, bracket_text)]
    assert numbers[0] == numbers[1]


def test_a_sound_file_has_no_damage(bracket_text):
    assert StepRecords(bracket_text).mended(has_bad_syntax=True)[1] is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#24 = CARTESIAN_POINT", "#24 = %(", "near line"),
        ("#24 = ", "#24 = CARTESIAN_POINT('',(9.,9.,9.));\n#24 = ", "near line"),
        ("#24 = ", "#90000 = ", "at #24, which is used but absent"),
        ("= ITEM_DEFINED_TRANSFORMATION('','',#", "= ITEM_DEFINED_TRANSFORMATION('','',#-", "#-"),
    ],
)
def test_damage_to_a_shape_or_placement_is_refused(bracket_text, old, new, message):
    with pytest.raises(asp.InputError, match=message):
        StepRecords(bracket_text.replace(old, new, 1)).mended(has_bad_syntax=True)


@pytest.mark.parametrize(
    ("y", "scale", "message"),
    [("1.", "1.", None), ("1.", "$", None), ("-1.", "1.", "mirrors"), ("1.", "2.", "scales")],
)
def test_only_a_rigid_operator_may_place_a_part(y, scale, message):
    records = StepRecords(
        f"DATA;#1=SHAPE_REPRESENTATION_RELATIONSHIP(#2);#3=DIRECTION('',(0.,{y},0.));"
        f"#2=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,#3,#4,{scale},$);ENDSEC;"
    )
    if message:
        with pytest.raises(asp.InputError, match=message):
            records.refuse_distortions()
    else:
        assert records.refuse_distortions() is None


@pytest.mark.parametrize(
    ("unit", "millimetres"),
    [("SI_UNIT(.MILLI.,.METRE.)", 2e-5), ("SI_UNIT($,.METRE.)", 0.02), ("UNIT('inch')", 5.08e-4)],
)
def test_the_claimed_precision_is_in_millimetres(unit, millimetres):
    text = f"#1=UNCERTAINTY_MEASURE_WITH_UNIT (LENGTH_MEASURE( 2.E-005 ), #2,'','');#2 =({unit});"
    assert claimed_precision(text) == pytest.approx(millimetres)
