import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.errors import InputError
from simulators.ibm650.decks import card_words
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.operations import OPS
from simulators.probe import Probe
from tests.ibm650.rig import SQUARES, loaded, numbered, press

pytestmark = pytest.mark.machine

ERRORS = [
    ("divide", {0: "1401000001"}, "the divisor, 0000000000,"),
    ("divide", {0: "3401000001"}, "FDV"),
    ("divide", {0: "6001000001", 1: "3401010002", 100: "9000000051", 101: "0000000151"}, "FDV"),
    ("digit", {0: "9100010001"}, "neither 8 nor 9"),
    ("opcode", {0: "1200000001"}, "1200000001"),
    ("address", {0: "0000008004"}, "Stopped at 8004"),
    ("address", {0: "2080010001"}, "data address 8001"),
    ("address", {0: "6901000001", 1: "8419500002", 100: "1"}, "ran off the end"),
    ("validity", {0: "6501000001", 100: "12_4"}, "00000012_4 from 0100"),
    ("validity", {0: "000000000_"}, "the instruction 000000000_"),
    ("validity", {0: "6901010001", 1: "8401000002", 100: "_", 101: "5"}, "from 0100"),
]


@pytest.mark.parametrize(("cause", "program", "said"), ERRORS)
def test_an_error_stop_is_named_and_program_start_does_not_clear_it(cause, program, said):
    machine = loaded(program)
    stop = machine.run(10)
    assert (stop.cause, stop.key) == (cause, "computer-reset")
    assert said in stop.message
    digest = machine.digest()
    machine.press("program-start")
    assert machine.run(0) == machine.run(10) == stop
    assert machine.digest() == digest
    press(machine, "computer-reset", "program-start")
    assert machine.run(0)[:2] == ("budget", 8000)


def test_a_programmed_stop_is_timed_at_its_start_and_goes_on_at_its_instruction_address():
    machine = loaded({0: "0000000010", 10: "0100000020", 20: "0000000030"})
    assert machine.run(5)[:2] == machine.run(0)[:2] == ("programmed", 10)
    assert (machine.instructions, machine.cycles, machine.registers()["program"]) == (2, 10, "0100000020")
    machine.press("program-start")
    assert machine.run(1)[:2] == ("budget", 30)
    assert machine.cycles == 24


def test_only_the_instruction_that_overflows_stops_the_machine():
    machine = loaded({0: "6001000001", 1: "1001000002", 2: "1501000003", 100: "9999999999"})
    assert machine.run(5)[:2] == ("overflow", 1)
    machine.press("program-start")
    assert machine.run(1)[:2] == ("budget", 3)
    assert machine.registers()["overflow"] == "1"


def test_a_validity_stop_shows_the_word_in_the_distributor_and_spares_the_accumulator():
    machine = loaded({0: "6501010001", 1: "6501000002", 100: "12_4-", 101: "7"})
    machine.run(5)
    assert (machine.examine(8001), machine.examine(8002)) == ("00000012_4-", "0000000007")


def test_block_moves_carry_invalid_digits_which_punch_as_blanks():
    machine = loaded({0: "2790000001", 1: "0801000002", 2: "7190000003", 100: "12_4", 101: "5_-"})
    assert machine.run(3).cause == "budget"
    assert machine.output()["punch"][0][:20] == "00000012 4000000005-"


@given(st.lists(st.integers(0, 9), max_size=20))
def test_budgets_do_not_change_the_result(budgets):
    whole, cut = loaded(SQUARES, numbered(5)), loaded(SQUARES, numbered(5))
    whole.run(1000)
    for budget in [*budgets, 10**30]:
        cut.run(budget)
    assert cut.state() == whole.state()
    assert card_words(cut.output()["punch"][-1])[:2] == ["0000000025", "0000000055"]


def random_word(generator):
    def address():
        return generator.choice([generator.randrange(60)] * 30 + [8001, 8002, 8003, 8005, 9003, 9059, 2001, 9400, 1999])

    if generator.random() < 0.1:
        return "".join(generator.choices("0123456789999_", k=10)) + generator.choice("+-")
    return f"{generator.choice(list(OPS)):02}{address():04}{address():04}{generator.choice('+-')}"


@pytest.mark.parametrize("seed", range(8))
def test_random_storage_gives_only_named_stops_and_the_same_states_under_a_probe(seed):
    generator = random.Random(seed)
    program = {address: random_word(generator) for address in [*range(60), *range(9000, 9060)]}
    switches = {"error": generator.choice(["stop", "sense"]), "console": "0000000007"}
    plain, probed = (loaded(program, numbered(20), **switches) for _ in range(2))
    probe = Probe(probed.address_limit, profile=True)
    causes = set()
    for _ in range(150):
        before = plain.cycles
        stop = plain.run(30)
        assert probed.run(30, probe) == stop
        assert plain.cycles >= before
        causes.add(stop.cause)
        address = generator.randrange(60)
        plain.jump(address)
        probed.jump(address)
    assert {"address"} < causes <= {"budget", "programmed", "overflow", "reader", *(cause for cause, *_ in ERRORS)}
    assert min(probe.work) == min(probe.drum_wait) == 0
    assert sum(probe.work) + sum(probe.drum_wait) + sum(probe.device_wait) == plain.cycles
    probed.restore(probed.state())
    assert probed.state() == plain.state()


@pytest.mark.parametrize(
    ("written", "stored", "value"),
    [("12", "0000000012", 12), ("-12", "0000000012-", -12), ("12+", "0000000012", 12), ("0-", "0000000000-", 0)],
)
def test_a_word_may_be_short_and_its_sign_may_lead_or_trail(written, stored, value):
    machine = loaded({9059: written})
    assert (machine.examine(9059), machine.value_of(stored)) == (stored, value)


def test_registers_are_written_so_that_their_values_can_be_read():
    machine = loaded({0: "8100070001", 1: "6601000002", 2: "1401010003", 100: "17", 101: "5-"})
    machine.run(3)
    values = {name: machine.value_of(word) for name, word in machine.registers().items()}
    assert (values["a"], values["upper"], values["lower"], values["distributor"]) == (-7, -2, 3, -5)


@pytest.mark.parametrize(
    ("word", "text"),
    [("6539519404-", "RAL 1951A 9004B"), ("0180007999", "HLT 8000 1999C"), ("1200000000", "1200000000")],
)
def test_disassembly_uses_soap_mnemonics_and_shows_tags(word, text):
    assert loaded({5: word}).disassemble(5)[:2] == (word, text)


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("deposit", (0, "12345678901")),
        ("deposit", (0, "-1-")),
        ("deposit", (0, "")),
        ("deposit", (8001, "1")),
        ("deposit", (-1, "1")),
        ("examine", (10**30,)),
        ("jump", (8004,)),
        ("parse_address", ("19x",)),
        ("parse_address", ("2000",)),
        ("press", ("start",)),
        ("set_switch", ("speed", "1")),
        ("set_switch", ("control", "fast")),
        ("set_switch", ("console", "70_9")),
        ("set_switch", ("load-hub", "81")),
        ("load", ("tape", [])),
        ("load", ("reader", ["1", "~"])),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(method, arguments):
    machine = Ibm650()
    with pytest.raises(InputError):
        getattr(machine, method)(*arguments)
    assert machine.state() == Ibm650().state()
