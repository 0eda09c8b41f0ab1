import pytest

from simulators.ibm650.console import biquinary
from simulators.ibm650.decks import punch_card
from simulators.ibm650.machine import Ibm650
from tests.ibm650.rig import SQUARES, loaded, numbered, press

pytestmark = pytest.mark.machine

READ_ALL = {0: "7019510000"}
ADD = {0: "6501000001", 1: "1501010002", 2: "0100000000", 100: "5", 101: "7-"}


def lit(lights):
    return {name for name, on in (lights.operating | lights.checking).items() if on}


def in_hopper(count):
    machine = loaded(READ_ALL)
    machine.load("reader", numbered(count))
    return machine


def test_nothing_is_read_before_read_start():
    machine = in_hopper(9)
    assert machine.run(9)[::3] == ("reader", "read-start")
    assert machine.cards_read == machine.instructions == 0
    assert lit(machine.lights()) == {"data-address", "input-output"}


def test_the_last_three_cards_wait_for_end_of_file():
    machine = in_hopper(5)
    machine.press("read-start")
    assert machine.run(9)[::3] == ("reader", "end-of-file")
    assert machine.cards_read == 2
    machine.press("end-of-file")
    assert machine.run(9)[::3] == ("reader", "")
    assert (machine.cards_read, machine.instructions, machine.examine(1951)) == (5, 5, "0000000005")


def test_an_emptied_hopper_needs_read_start_but_one_topped_up_in_time_does_not():
    machine = in_hopper(5)
    machine.press("read-start")
    machine.run(1)
    machine.load("reader", numbered(2))
    machine.run(9)
    assert machine.cards_read == 4
    machine.load("reader", numbered(2))
    assert machine.run(9)[::3] == ("reader", "read-start")
    machine.press("read-start")
    machine.run(9)
    assert (machine.cards_read, len(machine.cards)) == (6, 9)


def test_read_start_with_an_empty_hopper_runs_the_feed_out_unread():
    machine = in_hopper(5)
    machine.press("read-start")
    machine.run(9)
    press(machine, "read-start", "end-of-file")
    assert machine.run(9).cause == "reader"
    assert (machine.cards_read, machine.examine(1951)) == (5, "0000000002")


def test_waiting_for_cards_takes_no_time():
    ready, late = loaded(SQUARES, numbered(2)), loaded(SQUARES)
    late.run(9)
    late.load("reader", numbered(2))
    late.press("end-of-file")
    assert ready.run(99) == late.run(99)
    assert ready.state() == late.state()


def test_a_waiting_read_stays_in_the_program_register_when_the_switches_change():
    machine = Ibm650()
    machine.set_switch("console", "7019510100")
    machine.run(1)
    machine.set_switch("console", "0100000000")
    machine.load("reader", numbered(1))
    machine.press("end-of-file")
    assert machine.run(1)[:2] == ("budget", 100)
    assert machine.cards_read == 1


@pytest.mark.parametrize(("program", "cycle"), [(READ_ALL, 3125), ({0: "7119770000"}, 6250)])
def test_the_533_reads_200_and_punches_100_cards_a_minute(program, cycle):
    machine = loaded(program, numbered(11))
    machine.run(1)
    first = machine.cycles
    machine.run(10)
    assert machine.cycles - first == 10 * cycle


@pytest.mark.parametrize(("hub", "following"), [("1", 0), ("2", 1951)])
def test_a_load_card_is_known_by_the_column_wired_to_the_hub(hub, following):
    assert loaded(READ_ALL, ["0A"], load_hub=hub).run(1).address == following


@pytest.mark.parametrize(("blanks", "word"), [("strict", "__1__2____-"), ("lenient", "001_020000-")])
def test_lenient_blanks_are_zeros_but_a_multiple_punch_is_always_invalid(blanks, word):
    machine = loaded(READ_ALL, ["  1* 2   -"], blanks=blanks)
    machine.run(1)
    assert machine.examine(1951) == word


def test_error_at_sense_drops_the_card_and_goes_on_through_8000():
    cards = [punch_card(["3"]), punch_card(["_"]), punch_card(["4"])]
    machine = loaded(SQUARES, cards, error="sense", console="0000000000")
    assert machine.run(99).cause == "reader"
    assert machine.examine(1978) == "0000000025"
    assert "error-sense" in lit(machine.lights())
    machine.press("error-sense-reset")
    assert "error-sense" not in lit(machine.lights())


def test_half_cycles_fetch_and_execute_in_turn_and_end_as_a_plain_run_does():
    plain, halved = loaded(ADD), loaded(ADD, half_cycle="half")
    assert halved.run(9).cause == "half-cycle"
    assert halved.lights()[:3] == ("0000000000", "65", "0100")
    halved.press("program-start")
    assert halved.run(9).cause == "half-cycle"
    assert halved.lights()[:3] == ("0000000005", "  ", "0001")
    halved.set_switch("half-cycle", "run")
    halved.press("program-start")
    assert halved.run(9) == plain.run(9)
    assert halved.state() == plain.state()


@pytest.mark.parametrize(("address", "half"), [("0001", "instruction-address"), ("0101", "data-address")])
def test_address_stop_comes_before_the_address_is_used(address, half):
    machine = loaded(ADD, control="address stop", address=address)
    assert machine.run(9)[:2] == ("address-stop", 1)
    assert (machine.examine(8002), lit(machine.lights())) == ("0000000005", {half, "program"})
    machine.press("program-start")
    assert machine.run(9).cause == "programmed"
    assert (machine.examine(8002), machine.instructions) == ("0000000002-", 3)


def test_program_stop_holds_until_program_start():
    machine = loaded(ADD)
    machine.run(1)
    machine.press("program-stop")
    assert machine.run(9)[:2] == ("program-stop", 1)
    machine.press("program-start")
    assert machine.run(9).cause == "programmed"


def test_transfer_works_only_in_manual_where_nothing_runs():
    machine = loaded(ADD, address="0002")
    machine.press("transfer")
    assert machine.next_address == 0
    machine.set_switch("control", "manual")
    press(machine, "transfer", "program-start")
    assert machine.run(9)[:2] == ("manual", 2)
    machine.set_switch("control", "run")
    machine.press("program-start")
    assert (machine.run(9).cause, machine.instructions) == ("programmed", 1)


def test_storage_is_read_in_and_out_through_the_distributor():
    machine = loaded(ADD, control="manual", display="read-in", address="9001", console="42-")
    machine.press("program-start")
    assert machine.examine(9001) == machine.lights().display == "0000000042-"
    machine.set_switch("display", "read-out")
    machine.set_switch("address", "101")
    machine.press("program-start")
    assert machine.examine(8001) == "0000000007-"
    machine.set_switch("address", "2000")
    machine.press("program-start")
    assert "storage-selection" in lit(machine.lights())


@pytest.mark.parametrize(
    ("key", "cleared"),
    [
        ("program-reset", {"program"}),
        ("accumulator-reset", {"upper", "distributor", "overflow"}),
        ("computer-reset", {"program", "upper", "distributor", "overflow"}),
    ],
)
def test_each_reset_clears_its_own_registers(key, cleared):
    machine = loaded({0: "8000050001", 1: "6090070002", 2: "1090070003", 9007: "9999999999"})
    machine.run(9)
    before = machine.registers()
    machine.press(key)
    changed = {name: machine.value_of(word) for name, word in machine.registers().items() if word != before[name]}
    assert changed == dict.fromkeys(cleared, 0)
    assert machine.next_address == (8000 if "program" in cleared else 3)


@pytest.mark.parametrize(
    ("word", "light"), [("2080000000", "storage-selection"), ("6901000000", "distributor"), ("_", "program-register")]
)
def test_error_reset_puts_out_the_checking_lights(word, light):
    machine = loaded({0: word, 100: "_"})
    machine.run(1)
    assert [name for name, on in machine.lights().checking.items() if on] == [light]
    machine.press("error-reset")
    assert not any(machine.lights().checking.values())
    assert machine.run(1).cause == "program-stop"


def test_a_digit_lights_one_binary_and_one_quinary_lamp():
    assert [biquinary(digit) for digit in "0479_"] == [(0, 0), (0, 4), (5, 2), (5, 4), None]
