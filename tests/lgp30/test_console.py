import pytest

from simulators.errors import InputError
from simulators.lgp30.machine import Lgp30
from tests.lgp30.rig import ADDER, loaded, press, typed

pytestmark = pytest.mark.machine


def set_modes(machine, *modes):
    for mode in modes:
        machine.set_switch("mode", mode)


def fill(machine, order, word=None):
    """Type an order and a word for it, and obey the order, as the manual directs."""
    set_modes(machine, "one-operation", "manual-input")
    machine.load("keyboard", [order])
    machine.press("fill-instruction")
    machine.load("keyboard", [word or ""])
    set_modes(machine, "one-operation")
    machine.press("execute-instruction")


def test_a_program_can_be_put_in_by_hand_and_started():
    machine = Lgp30()
    for order, word in (("c1g28", "000p1500"), ("c1g2j", "00000000"), ("u1g28", None)):
        fill(machine, order, word)
    assert machine.disassemble(machine.parse_address("2710")).text == "P2100"
    assert (machine.registers()["c"], machine.instructions) == ("2710", 0)
    set_modes(machine, "normal")
    machine.press("start")
    assert machine.format_address(machine.run(9).address) == "2712"
    assert typed(machine).endswith("u1g28d")


def test_in_manual_input_start_read_takes_one_word_from_the_tape():
    machine = loaded("z0000", "c0004'12345678'")
    set_modes(machine, "one-operation", "manual-input")
    press(machine, "start-read", "fill-instruction", "start-read")
    assert machine.registers() == {"c": "0000", "r": "000k0004", "a": "12345678"}
    assert machine.run(9).cause == "console"


def test_in_one_operation_each_start_executes_one_instruction():
    machine = loaded("b0003 a0003 z0000 2")
    set_modes(machine, "one-operation")
    assert (machine.run(9).cause, machine.instructions) == ("console", 0)
    for count in (1, 2):
        machine.press("start")
        assert (machine.run(9)[:2], machine.instructions) == (("console", count), count)
    assert machine.registers() == {"c": "0002", "r": "000q000j", "a": "00000004"}


def test_execute_instruction_repeats_the_order_without_stepping_the_counter():
    machine = loaded("a0002 z0000 2")
    machine.run(1)
    set_modes(machine, "one-operation")
    press(machine, "execute-instruction", "execute-instruction")
    assert machine.registers() == {"c": "0001", "r": "000q0008", "a": "00000006"}
    machine.press("clear-counter")
    assert machine.next_address == 0


def test_in_manual_input_start_fetches_without_executing():
    machine = loaded("u2700 b0001")
    set_modes(machine, "one-operation", "manual-input")
    press(machine, "start", "start")
    assert machine.registers() == {"c": "0002", "r": "00010004", "a": "00000000"}


@pytest.mark.parametrize(("button", "address"), [("up", 1), ("down", 9)])
def test_transfer_control_makes_a_marked_test_jump(button, address):
    assert loaded("800t0009", transfer_control=button).run(9).address == address
    assert loaded("t0009", transfer_control=button).run(9).address == 1


def test_with_manual_down_the_program_waits_for_typing_and_start_computer():
    machine = loaded(ADDER, "8'", manual="down")
    stop = machine.run(99)
    assert (stop.cause, stop.key, machine.cpu.flexowriter.lamp) == ("keyboard", "start-computer", True)
    machine.load("keyboard", ["20"])
    assert machine.run(99).cause == "keyboard"
    machine.press("start-computer")
    machine.load("keyboard", ["4'"])
    assert (machine.run(99).cause, machine.examine(64)) == ("keyboard", "00000024")
    machine.set_switch("manual", "up")
    assert (machine.run(99).cause, machine.examine(64), typed(machine)) == ("reader", "0000002j", "20k4'k8'k")


def test_with_connect_off_no_signal_passes_either_way():
    machine = loaded("p0500 z0000 p0000 i0000", "2'", connect="off")
    assert machine.run(9)[:2] == ("programmed", 1)
    machine.press("start-computer")
    assert machine.run(9).cause == "programmed"
    machine.press("start")
    assert (machine.run(9).cause, machine.tape_position) == ("keyboard", 0)


def test_with_conditional_stop_down_the_reader_runs_through_stop_codes():
    machine = loaded("p0000 i0000", "1'2'3'", conditional_stop="down")
    assert (machine.run(9).cause, machine.registers()["a"]) == ("reader", "00000123")


def test_stop_read_and_start_read_work_the_reader():
    machine = loaded("p0000 i0000 z0000", "12'")
    machine.run(1)
    machine.press("stop-read")
    assert machine.run(9).cause == "keyboard"
    machine.press("start-read")
    assert (machine.run(9).address, machine.registers()["a"]) == (2, "00000012")


def test_with_the_paper_out_typing_takes_its_time_but_leaves_nothing():
    with_paper, without = (loaded(ADDER, "2'4'", paper=paper) for paper in ("in", "out"))
    assert with_paper.run(99) == without.run(99)
    assert (typed(with_paper), typed(without), without.cycles) == ("2'k4'k", "", with_paper.cycles)


def test_every_switch_takes_the_position_that_it_reports():
    machine = loaded("", break_8="down", six_bit="down", tabs="5 20")
    switches = machine.switches()
    for switch, position in switches.items():
        machine.set_switch(switch, position)
    assert machine.switches() == switches == Lgp30().switches() | {"break-8": "down", "six-bit": "down", "tabs": "5,20"}


@pytest.mark.parametrize(
    ("switch", "position", "said"),
    [
        ("mode", "manual-input", "interlocked"),
        ("break-2", "down", "no switch"),
        ("six-bit", "on", "up or down"),
        *(("tabs", stops, "rising numbers") for stops in ("", "0", "8,8", "251", "x")),
    ],
)
def test_an_impossible_setting_is_refused(switch, position, said):
    machine = Lgp30()
    with pytest.raises(InputError, match=said):
        machine.set_switch(switch, position)
    assert machine.digest() == Lgp30().digest()


@pytest.mark.parametrize("key", ["clear-counter", "fill-instruction", "execute-instruction", "reset"])
def test_a_key_that_does_not_work_in_normal_mode_is_refused(key):
    with pytest.raises(InputError, match=key):
        Lgp30().press(key)
