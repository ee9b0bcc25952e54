import pytest

from deap_asp.geometry.recognition.names import kind_of


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("socket head cap screw_iso_ISO 4762 M10 x 35", "screw"),
        ("M6HexNut", "nut"),
        ("Bolts", "bolt"),
        ("bolt washer", "washer"),
        ("DIN 125-A 6.4", "washer"),
        ("Zylinderschraube M4", "screw"),
        ("Écrou H M8", "nut"),
        ("内六角螺钉M5", "screw"),
        ("Шайба 8", "washer"),
        ("M2x10 self tapping", "screw"),
        ("94500A222_316 Stainless Steel Button Head Hex Drive Screw", "screw"),
        ("Top_1515_NoNut", "hand"),
        ("drive screw", "hand"),
        ("lead screw", "hand"),
        ("Screw bar", "hand"),
        ("nut_plate", "hand"),
        ("donut", "hand"),
        ("Riemenscheibe", "hand"),
        ("Vise body", "hand"),
        ("", "hand"),
    ],
)
def test_a_name_tells_the_kind_of_fastener(name, kind):
    assert kind_of(name) == kind
