import random

import pytest

from simulators.fortran.calls import Call, Item
from simulators.fortran.formats import FormatError, check_format
from simulators.media.page import plain
from tests.fortran.runtime_rig import FORMAT, Rig, integer, long, short

pytestmark = pytest.mark.machine


@pytest.mark.parametrize(
    ("form", "values", "records"),
    [
        ("('IT''S',3H),(,2X,I1)", [5], ["IT'S),(  5"]),
        ("(T11,I2,T2,'LEFT')", [12], [" LEFT     12"]),
        ("(T3,'ABC',T1,3X)", [], ["   BC"]),
        ("('A',I2/('B',2I2))", [1, 2, 3, 4], ["A 1", "B 2 3", "B 4"]),
        ("(I1,2(1H-,I1),1H.)", [1, 2, 3, 4, 5, 6], ["1-2-3.", "-4-5.", "-6-"]),
        ("('A=',I1,' B=',I1,' C')", [1], ["A=1 B="]),
        ("(I1//)", [1], ["1", "", ""]),
        ("(1PF5.1,F5.1)", [1.5, 2.5, 3.5], [" 15.0 25.0", " 35.0"]),
        ("('X='E9.2)", [1.0], ["X= 0.10D 01"]),
        (" % f 1 0 . 2 <JUNK", [1.5], ["      1.50"]),
        ("(2G4,G10.2)", [7, (Item.LOGICAL_1, b"\1"), 1.5], ["   7   T   1.5"]),
        ("(2F4.1)", [(Item.COMPLEX_8, short(1) + short(2))], [" 1.0 2.0"]),
        ("(3I2)", [(Item.INTEGER_2, b"\0\1\0\2\0\3\0\4")], [" 1 2 3", " 4"]),
        ("(A4,1H.)", [0], ["    ."]),
        ("()", [], [""]),
    ],
)
def test_a_format_and_its_list_make_these_records(form, values, records):
    rig = Rig()
    assert rig.write(6, form, *values)
    assert rig.machine.output() == {"printer": records, "punch": []}


def test_input_skips_tabs_and_reverts():
    rig = Rig(["12345", "SKIPPED", "67", "8"])
    found = rig.read(5, "(2X,I2,T1,I1//(2I1))", *[Item.INTEGER_4] * 5)
    assert found == [integer(value) for value in (34, 1, 6, 7, 8)]
    assert rig.machine.cards_read == 4


@pytest.mark.parametrize("form", ["(5H     ,I1)", "('     ',I1)"])
def test_reading_into_text_replaces_it(form):
    rig = Rig(["TITLE7"])
    assert rig.read(5, form, Item.INTEGER_4) == [integer(7)]
    rig.write(7, FORMAT, 9)
    assert rig.machine.output()["punch"] == ["TITLE9"]


def test_a_run_time_format_may_have_blanks_inside_its_numbers():
    rig = Rig(["(F2.0,3X,F3.2)", "12XXX345"])
    rig.machine.write(FORMAT, b"".join(rig.read(5, "(20A4)", *[Item.REAL_8] * 20)))
    assert rig.read(5, FORMAT, Item.REAL_8, Item.REAL_8) == [long(12), long("3.45")]


def test_a_format_changed_in_storage_is_scanned_afresh():
    rig = Rig()
    for form in ("(I2)", "(I2,'LONGER')", "(I3)"):
        rig.write(7, form, 1)
    assert rig.machine.output()["punch"] == [" 1", " 1LONGER", "  1"]


def test_carriage_control():
    rig = Rig()
    rig.write(6, "('1TOP'/'0A C'/'+ B'/'+___'/'-LOW'/'1NEW'/'XY')")
    lines = [plain(line) for line in rig.machine.pages()["printer"]]
    assert lines == ["TOP", "", "ABC", "___", "", "", "LOW", "", "NEW", "Y"]


@pytest.mark.parametrize(
    ("text", "offset", "cause"),
    [
        ("I5)", 0, "must begin with"),
        ("   ", 0, "blank"),
        ("(I5  ", 2, "no closing parenthesis"),
        ("(F2.0 F3.1)", 6, "a comma"),
        ("(I5,Q3)", 4, "'Q' is not a FORMAT code"),
        ("(F5)", 1, "decimals"),
        ("(I)", 1, "width"),
        ("(0I2)", 1, "cannot be 0"),
        ("(-2I2)", 1, "sign"),
        ("(T0)", 1, "column"),
        ("(9HAB)", 2, "past the end"),
        ("('AB)", 1, "apostrophe"),
        ("(I999)", 4, "at most 255"),
        ("(I1) X", 5, "after"),
        ("(" * 12 + ")" * 12, 11, "nested"),
        ("(999(999(999(1P))))", 14, "repeat"),
    ],
)
def test_a_bad_format_is_refused_at_its_offset(text, offset, cause):
    with pytest.raises(FormatError, match=cause) as refusal:
        check_format(text)
    assert refusal.value.offset == offset


PIECES = [
    "I3",
    "2F6.2",
    "E12.4",
    "D9.1",
    "G10.3",
    "G4",
    "A4",
    "L2",
    "Z8",
    "3X",
    "T7",
    "T90",
    "2P",
    "-3P",
    "2HAB",
    "'Q'",
    "/",
]


def random_format(chance, depth=0):
    parts = [
        f"{chance.randint(1, 3)}{random_format(chance, depth + 1)}"
        if depth < 2 and chance.random() < 0.2
        else chance.choice(PIECES)
        for _ in range(chance.randint(1, 5))
    ]
    return f"({','.join(parts)})"


def test_any_format_on_any_data_ends_in_records_or_a_named_error():
    chance = random.Random(44)
    rig = Rig(["".join(chance.choices(" 0123456789.+-EDTX", k=chance.randrange(81))) for _ in range(5000)])
    finished = refused = 0
    for _ in range(1000):
        form = random_format(chance)
        check_format(form)
        for _ in range(chance.choice((0, 0, 1, 2))):
            at = chance.randrange(len(form))
            form = form[:at] + chance.choice(["", *"(),/'.0 9HPXF-?"]) + form[at + chance.randrange(2) :]
        items = chance.choices(list(Item), k=chance.randrange(5))
        if chance.random() < 0.5:
            done = rig.write(chance.choice((6, 7)), form, *((item, chance.randbytes(item.size)) for item in items))
        else:
            done = rig.read(5, form, *items) is not None
        finished += done
        refused += not done
        assert done or (rig.stop.cause, rig.numbers()[-1]) == ("error", 211), form
    assert finished > 500
    assert refused > 100
    output = rig.machine.output()
    assert all(len(line) <= 133 and line.isprintable() for line in output["printer"])
    assert all(len(card) <= 80 for card in output["punch"])


def test_what_a_format_writes_it_reads_back():
    chance = random.Random(45)
    rig = Rig()
    fields = {"I11": Item.INTEGER_4, "Z16": Item.COMPLEX_16, "A8": Item.REAL_8, "I6": Item.INTEGER_2}
    for _ in range(100):
        chosen = chance.choices(list(fields), k=6)
        form = ",".join(f"{name},{name}" if name == "Z16" else f"{name},{chance.choice('/X')}" for name in chosen)
        values = [(fields[name], chance.randbytes(fields[name].size)) for name in chosen]
        rig.write(1, f"({form})", *values)
        rig.svc(Call.REWIND, 1)
        assert rig.read(1, FORMAT, *(item for item, _ in values)) == [data for _, data in values]
        rig.svc(Call.REWIND, 1)
