import json

import pytest

from simulators.errors import InputError
from simulators.fortran.calls import Call, Item
from simulators.fortran.runtime import machine as supervisor
from simulators.fortran.runtime import records, statements, units
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.runtime.operator import operator_for
from simulators.media import ebcdic
from tests.fortran.runtime_rig import DATA, END, ERR, Rig, integer, long

pytestmark = pytest.mark.machine
INTEGER = Item.INTEGER_4
LARGEST = 2**63 - 1


def answer(rig):
    return operator_for(rig.machine, None, "data.txt")(rig.stop)


def test_a_letter_in_a_number_is_read_as_zero_and_the_job_ends_as_bad_input():
    rig = Rig(["1", "   1O3"])
    rig.begin(Call.READ, 5, "(/3X,I3)")
    rig.svc(Call.ITEM, 256 + INTEGER, DATA)
    assert rig.machine.read(DATA, 4) == integer(103)
    logged = answer(rig)
    assert logged.note.startswith("data.txt, card 2, column 5: 'O' cannot be part")
    assert logged.ending is None
    rig.machine.act(*logged.actions)
    assert rig.machine.run(0).cause == "budget"
    rig.svc(Call.FINISH)
    rig.svc(Call.STOP)
    assert answer(rig).ending == "bad-input"
    assert answer(rig).note.startswith("data.txt, card 2, column 5")


@pytest.mark.parametrize("cards", [["1"], ["1", "/*", "2"]])
def test_too_few_cards_end_the_job_or_take_the_end_exit(cards):
    rig = Rig(cards)
    assert rig.read(5, "(I1)", INTEGER, INTEGER) is None
    assert answer(rig).ending == "bad-input"
    assert answer(rig).note.startswith("data.txt, card 2: too few cards")
    rig = Rig(cards)
    rig.read(5, "(I1)", INTEGER, INTEGER, end=END, err=ERR)
    assert (rig.machine.next_address, rig.numbers()) == (END, [])
    assert rig.write(6, "(1H )")


def test_bad_data_take_the_err_exit():
    rig = Rig(["X", "2"])
    rig.read(5, "(I1)", INTEGER, end=END, err=ERR)
    assert (rig.machine.next_address, rig.numbers()) == (ERR, [])
    assert rig.read(5, "(I1)", INTEGER) == [integer(2)]


@pytest.mark.parametrize(
    ("card", "place"),
    [("(F2.0,3X,Q3.2)", ", column 10"), ("(F2.0,3X", ", column 8"), ("", ", column 1"), ("(3X)", ", column 4")],
)
def test_a_bad_run_time_format_names_its_card_and_column(card, place):
    rig = Rig(["", card, "12"])
    rig.begin(Call.READ, 5, "(/20A4)")
    rig.svc(Call.ITEM, 256 * 20 + Item.REAL_8, DATA)
    rig.svc(Call.FINISH)
    if rig.begin(Call.READ, 5, DATA):
        rig.put(1)
    assert answer(rig).ending == "bad-input"
    assert answer(rig).note.startswith(f"data.txt, card 2{place}: ")


def test_a_field_past_column_80_leaves_the_rest_of_the_list_unread():
    rig = Rig(["1", "2"])
    assert rig.read(5, "(I1,T80,I2/I1)", INTEGER, INTEGER, INTEGER) == [integer(1), integer(0), integer(0)]
    assert (rig.numbers(), rig.machine.cards_read) == ([212], 1)


def test_a_field_past_the_end_of_an_output_record_begins_another():
    rig = Rig()
    rig.write(7, "(I79,I2)", 1, 2)
    assert (rig.machine.output()["punch"], rig.numbers()) == (["1".rjust(79), " 2"], [212])


def test_tapes_rewind_backspace_and_end_their_files():
    rig = Rig()
    rig.write(2, None, 7, 1.5)
    rig.write(2, "(I2)", 8)
    rig.svc(Call.END_FILE, 2)
    rig.write(2, "(I2)", 9)
    assert rig.machine.tape(2) == [integer(7) + long(1.5), " 8", None, " 9"]
    rig.svc(Call.REWIND, 2)
    rig.svc(Call.BACKSPACE, 2)
    assert rig.read(2, None, INTEGER) == [integer(7)]
    rig.svc(Call.BACKSPACE, 2)
    assert rig.read(2, None, INTEGER, Item.REAL_8) == [integer(7), long(1.5)]
    assert rig.read(2, "(I2)", INTEGER, INTEGER, end=END) is None
    assert rig.read(2, "(I3)", INTEGER) == [integer(90)]
    rig.svc(Call.REWIND, 2)
    rig.write(2, "('NEW')")
    assert (rig.machine.tape(2), rig.numbers()) == (["NEW"], [])


def test_an_unformatted_list_longer_than_its_record_is_cut_short():
    rig = Rig()
    rig.write(1, None, 7)
    rig.svc(Call.REWIND, 1)
    assert rig.read(1, None, INTEGER, INTEGER) == [integer(7), integer(0)]
    assert rig.numbers() == [213]


def test_bad_data_on_a_loaded_tape_name_the_unit_and_record():
    rig = Rig()
    rig.machine.load("tape3", ["1", "X"])
    rig.read(3, "(I1)", INTEGER, INTEGER)
    assert rig.machine.errors[0].describe("data.txt").startswith("unit 3, record 2, column 1: 'X'")


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda rig: rig.write(5, "(I1)"), "card reader"),
        (lambda rig: rig.read(6, "(I1)"), "cannot be read"),
        (lambda rig: rig.write(-1, "(I1)"), "no unit -1"),
        (lambda rig: rig.write(6, None), "needs a FORMAT"),
        (lambda rig: rig.svc(Call.BACKSPACE, 5), "backspaced"),
        (lambda rig: rig.begin(Call.WRITE, 6, "(I1)") and rig.write(6, "(I1)"), "inside the list"),
        (lambda rig: rig.begin(Call.WRITE, 6, "(I1)") and rig.svc(Call.ITEM, 260, 0xFFFFF0), "no address"),
        (lambda rig: rig.write(1, None, 1) and rig.svc(Call.REWIND, 1) and rig.read(1, "(I1)"), "without a FORMAT"),
        (lambda rig: rig.svc(Call.FINISH), "no READ or WRITE"),
        (lambda rig: rig.execute(bytes(2)), "operation"),
    ],
)
def test_a_program_at_fault_ends_as_a_fault(misuse, cause):
    rig = Rig()
    misuse(rig)
    assert answer(rig).ending == "fault"
    assert cause in answer(rig).note


def test_a_bad_subscript_names_the_array():
    rig = Rig()
    rig.machine.write(DATA, ebcdic.encode("TOTAL\0"))
    rig.svc(Call.BAD_SUBSCRIPT, -3, DATA)
    assert "TOTAL has no element -3" in answer(rig).note


def test_stop_and_pause_type_on_the_console():
    rig = Rig()
    rig.machine.write(DATA, ebcdic.encode("MOUNT 2\0"))
    rig.svc(Call.PAUSE, 0, DATA)
    assert answer(rig).ending is None
    for number in (0, 90):
        rig.svc(Call.STOP, number)
        assert answer(rig).ending == "done"
    assert rig.machine.console == ["PAUSE MOUNT 2", "STOP 90"]


@pytest.mark.parametrize(
    ("code", "first", "second", "result", "number"),
    [
        ("2C02", 0xFF10 << 48, 0x7F10 << 48, 2**64 - 1, 207),
        ("3A02", 0x7FF0 << 48 | 5, 0x7FF0 << 48, 0x7FFFFFFF00000005, 207),
        ("3C02", 0x7F10 << 48, 0x7F10 << 48, LARGEST, 207),
        ("2C02", 0x0110 << 48, 0x0110 << 48, 0, 208),
        ("2D02", 0x4150 << 48, 0, 0x4150 << 48, 209),
    ],
)
def test_arithmetic_interruptions_are_corrected(code, first, second, result, number):
    rig = Rig()
    rig.machine.set_floating(0, first)
    rig.machine.set_floating(2, second)
    rig.execute(bytes.fromhex(code))
    assert (rig.machine.floating(0), rig.numbers(), answer(rig).ending) == (result, [number], None)
    rig.svc(Call.STOP)
    assert answer(rig).ending == "done"
    assert f"1 of number {number}" in answer(rig).note


@pytest.mark.parametrize(
    ("module", "limit", "step"),
    [
        (units, "MAX_LINES", lambda rig: rig.write(6, "(9(/))")),
        (units, "MAX_LINES", lambda rig: rig.svc(Call.PAUSE) or rig.stop.cause == "pause"),
        (units, "MAX_TAPE", lambda rig: rig.write(1, None)),
        (records, "MAX_OPERATIONS", lambda rig: rig.svc(Call.REWIND, 1)),
        (statements, "MAX_UNFORMATTED", lambda rig: rig.write(1, None, *range(30))),
        (supervisor, "MAX_ERRORS", lambda rig: rig.svc(Call.LIBRARY_ERROR, 251)),
    ],
)
def test_a_runaway_ends_on_a_stated_limit(monkeypatch, module, limit, step):
    monkeypatch.setattr(module, limit, 100)
    rig = Rig()
    assert not all(step(rig) for _ in range(101))
    assert answer(rig).ending == "limit"
    assert "limit of 100 " in answer(rig).note
    assert len(rig.machine.errors) <= supervisor.LOGGED_ERRORS


@pytest.mark.parametrize(("card", "message"), [("X" * 81, "card 2, column 81"), ("A€", "card 2, column 2")])
def test_an_impossible_card_is_refused_and_nothing_is_loaded(card, message):
    machine = FortranMachine()
    with pytest.raises(InputError, match=message):
        machine.load("reader", ["GOOD", card])
    assert not machine.cards


def test_records_and_fields_take_time():
    times = []
    for form, values in (("(2I2)", [1]), ("(2I2)", [1, 2]), ("(I2)", [1, 2])):
        rig = Rig()
        rig.write(6, form, *values)
        times.append(rig.machine.seconds)
    assert times == pytest.approx([0.1015, 0.1021, 0.2021], abs=1e-4)


def half_done():
    rig = Rig(["ABCDX"])
    rig.read(5, "(A4,I1)", INTEGER, INTEGER)
    rig.write(1, None, 1.5)
    rig.begin(Call.WRITE, 6, "(1P,2('A',2(2I2,'B')),F5.1)")
    for value in range(3):
        rig.put(value)
    return rig


def test_a_state_saved_in_the_middle_of_a_statement_goes_on_alike():
    first, second = half_done(), Rig()
    saved = json.dumps(state := first.machine.state())
    second.machine.restore(json.loads(saved))
    for rig in (first, second):
        assert all(map(rig.put, [3, 4, 5, 6, 7, 1.5]))
        rig.svc(Call.FINISH)
    assert second.machine.output()["printer"] == ["A 0 1B 2 3BA 4 5B 6 7B 15.0"]
    assert first.machine.digest() == second.machine.digest()
    assert json.dumps(state) == saved


@pytest.mark.parametrize(
    "damage",
    [
        lambda saved: saved.update(version=0),
        lambda saved: saved.pop("units"),
        lambda saved: saved["units"].update(cards_read=9),
        lambda saved: saved["units"].update(printer=[1]),
        lambda saved: saved["units"]["tapes"]["1"].update(position=5),
        lambda saved: saved["transfer"].update(groups=[]),
        lambda saved: saved["transfer"].update(format="("),
    ],
)
def test_a_damaged_state_is_refused_and_changes_nothing(damage):
    state = half_done().machine.state()
    damage(state["fortran"])
    machine = FortranMachine()
    with pytest.raises(InputError):
        machine.restore(state)
    assert machine.digest() == FortranMachine().digest()
