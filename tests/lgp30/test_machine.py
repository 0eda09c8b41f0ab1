"""What single instructions cannot show: stops, the Flexowriter's signals, and the machine's notation."""

import pytest

from simulators.errors import InputError
from simulators.lgp30 import flexowriter
from simulators.lgp30.machine import Lgp30
from tests.lgp30.rig import ADDER, loaded, typed

pytestmark = pytest.mark.machine

# Each takes two revolutions and more, so that four outlast a character and fifteen a carriage return.
SLOW = "d0100 "
HALF = {"0100": "0x40000000"}


@pytest.mark.parametrize(
    ("program", "cause", "said", "left"),
    [
        ("b0100 z0000", "programmed", "Programmed stop Z0000 at 0001", "40000000"),
        ("b0100 a0100", "overflow", "the result of A0100 at 0001 does not fit", "80000000"),
        ("b0100 d0100", "divide", "the divisor of D0100 at 0001", "80000000"),
    ],
)
def test_a_stop_is_reported_until_start_goes_on_with_the_next_order(program, cause, said, left):
    machine = loaded({"0000": f"{program} h0101 z0000"} | HALF)
    stop = machine.run(9)
    assert stop[:2] == (cause, 1)
    assert said in stop.message
    assert (machine.run(0), machine.run(9), machine.instructions) == (stop, stop, 2)
    machine.press(stop.key)
    assert machine.run(9).address == 3
    assert machine.examine(65) == left


@pytest.mark.parametrize(("word", "address"), [("z1600", 1), ("z2400", 1), ("z0800", 0), ("z0300", 0)])
def test_a_break_point_that_is_down_passes_the_stops_that_have_its_bit(word, address):
    assert loaded(word, break_16="down").run(9).address == address


def test_the_counter_wraps_from_6363_to_0000():
    machine = loaded({"0000": "z0000", "6363": "b0000"})
    machine.jump(4095)
    assert machine.run(9)[:2] == ("programmed", 0)


@pytest.mark.parametrize(("word", "period"), [("b0050", 9), ("b0000", 73), ("m0050", 73), ("d0122", 137)])
def test_an_operand_outside_its_window_costs_a_revolution(word, period):
    machine = loaded({"0000": f"{word} u0000", "0122": "0x40000000"})
    machine.run(2)
    # The first order is fetched at 64, and the U ends three word times after its own fetch.
    assert machine.cycles == 64 + period + 3


@pytest.mark.parametrize(("code", "time"), [("05", 384), ("43", 384), ("24", 768), ("16", 1920)])
def test_the_flexowriter_ends_a_stop_when_it_has_typed(code, time):
    machine = loaded(f"p{code}50 z0000 z0000")
    machine.run(1)
    printed = machine.cycles
    assert machine.run(1).cause == "budget"
    assert machine.cycles == printed + time
    assert machine.run(9)[:2] == ("programmed", 2)
    assert (machine.halts, machine.lost_signals) == (1, 0)


def test_a_start_signal_ends_even_an_overflow():
    assert loaded({"0000": "b0100 p0500 a0100 z0000"} | HALF).run(9)[:2] == ("programmed", 3)


def test_a_signal_that_finds_the_computer_running_is_lost():
    machine = loaded({"0000": f"p0500 {SLOW * 4} z0000"} | HALF)
    stop = machine.run(99)
    assert (stop.address, machine.lost_signals) == (5, 1)
    assert "was lost" in stop.message
    assert loaded({"0000": f"p1600 {SLOW * 4} z0000"} | HALF).run(99).address == 6


def test_a_code_printed_too_early_is_dropped_and_counted():
    machine = loaded("p0500 p0900 z0000 p1300 z0000")
    machine.run(99)
    assert (typed(machine), machine.early_prints, machine.cpu.first_early_print) == ("br", 1, 1)


@pytest.mark.parametrize(
    ("tape", "six_bit", "word"),
    [
        ("c1g28'", "up", "000k1g28"),
        ("123456789f'", "up", "3456789f"),
        ("1\n\tL {63}{12}{00}2'", "up", "00001102"),
        ("ab'", "down", "00000q45"),
    ],
)
def test_input_shifts_in_all_but_the_controls_and_keeps_the_spacer(tape, six_bit, word):
    machine = loaded("p0000 i0000 z0000", tape, six_bit=six_bit)
    assert machine.run(9).address == 2
    assert machine.registers()["a"] == word


def test_what_is_read_is_typed_at_ten_codes_a_second():
    machine = loaded("p0050 i0000", "Head 2'rest")
    machine.run(1)
    started = machine.cycles
    machine.run(1)
    assert (typed(machine), machine.tape_position, machine.cycles - started) == ("Head 2'", 9, 9 * 384)


def test_a_code_that_comes_before_the_i_order_is_typed_but_not_entered():
    machine = loaded({"0000": f"p0000 {SLOW * 4} i0000 z0000"} | HALF, "123'")
    machine.run(99)
    assert (typed(machine), machine.registers()["a"]) == ("123'", "00000023")


def test_an_i_order_waits_for_more_tape_and_is_counted_once():
    machine = loaded("p0000 i0000 z0000", "12")
    assert machine.run(9)[:2] == ("reader", 1)
    assert (machine.instructions, machine.next_address) == (1, 1)
    machine.load("reader", ["34'"])
    assert machine.run(9).address == 2
    assert (machine.instructions, machine.registers()["a"]) == (3, "00001234")


def test_an_i_order_does_not_start_the_reader():
    machine = loaded("i0000", "12'")
    assert (machine.run(9).cause, machine.tape_position) == ("keyboard", 0)


def test_the_paper_has_a_limit():
    machine = loaded("p0500 z0000 u0000")
    machine.cpu.flexowriter.strokes = [5] * (flexowriter.MAX_STROKES - 1)
    assert (machine.run(99).cause, machine.instructions) == ("paper", 4)


@pytest.mark.parametrize("budget", [1, 2, 7])
def test_the_size_of_the_budget_changes_nothing(budget):
    whole, cut = (loaded(ADDER, "2'\n40'6'") for _ in range(2))
    stop = whole.run(10**30)
    while cut.run(budget).cause == "budget":
        pass
    assert (cut.run(0), cut.digest(), cut.examine(64)) == (stop, whole.digest(), "00000048")


@pytest.mark.parametrize(
    ("word", "shown", "text"),
    [("c2710", "000k1g28", "C2710"), ("800t0612", "800g0630", "800T0612"), ("0x000a0001", "000f0000", "U0000")],
)
def test_words_are_written_as_the_machines_users_wrote_them(word, shown, text):
    machine = loaded(word)
    assert (machine.examine(0), machine.disassemble(0).text) == (shown, text)


def test_a_u_after_an_r_is_a_call():
    machine = loaded("r1056 u1000 u1000")
    assert [machine.disassemble(address).returns_to for address in range(3)] == [None, 2, None]
    assert (machine.value_of("wwwwwwwq"), machine.value_of("l0")) == (-2, 16)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda machine: machine.parse_address("2764"),
        lambda machine: machine.deposit(4096, "0"),
        lambda machine: machine.deposit(0, "123456789"),
        lambda machine: machine.examine(-1),
        lambda machine: machine.load("punch", ["1"]),
        lambda machine: machine.load("reader", ["1'", "&"]),
    ],
)
def test_bad_text_is_refused_and_changes_nothing(attempt):
    machine = Lgp30()
    with pytest.raises(InputError):
        attempt(machine)
    assert machine.digest() == Lgp30().digest()


# The last two are our ruling: the evidence has no negative quotient and no divisor of zero.
@pytest.mark.parametrize(
    ("dividend", "divisor", "left"),
    [
        (0x00000010, 0x00000010, 0x80000000),
        (0x00000012, 0x00000010, 0x90000000),
        (0x000000AE, 0x000000A0, 0x8B333334),
        (0x000000C2, 0x000000A0, 0x9B333334),
        (0x00003EEC, 0x00003E80, 0x80DD2F1A),
        (0x00199EF0, 0x00186A00, 0x8653B8E4),
        (0x001D138C, 0x00186A00, 0x98719F80),
        (0x00F7EC76, 0x00F42400, 0x81FBC0A0),
        (0x010EE754, 0x00F42400, 0x8E0811B2),
        (0x011DCCE8, 0x00F42400, 0x95D77B7C),
        (0x40000000, 0x40000000, 0x80000000),
        (0x62612D02, 0x5F5E1000, 0x840AF884),
        (0xFFFFFFEE, 0x00000010, 0x70000000),
        (0x00000010, 0x00000000, 0x7FFFFFFE),
    ],
)
def test_a_divide_check_leaves_the_quotient_modulo_two_to_the_32(dividend, divisor, left):
    machine = loaded({"0000": "b0100 d0101", "0100": f"{dividend:#x} {divisor:#x}"})
    assert (machine.run(9).cause, machine.cpu.accumulator) == ("divide", left)


@pytest.mark.parametrize(
    ("order", "shown"), [("n", "40000000"), ("m", "40000000"), ("d", "40000000"), ("a", "000q0100")]
)
def test_the_middle_trace_shows_the_operand_of_n_m_and_d(order, shown):
    machine = loaded({"0000": f"{order}0100"} | HALF)
    machine.run(1)
    state = machine.state()
    assert machine.registers()["r"] == shown
    del state["cpu"]["r"]
    machine.restore(state | {"version": 1})
    assert machine.registers()["r"] == shown
