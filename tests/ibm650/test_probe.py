import pytest

from simulators.probe import BREAK, READ, WRITE, Probe
from tests.ibm650.rig import SQUARES, loaded, numbered

pytestmark = pytest.mark.machine


def marked(marks, profile=False):
    probe = Probe(10_000, profile)
    for address, mark in marks.items():
        probe.marks[address] = mark
    return probe


def test_a_breakpoint_is_seen_as_the_budget_ends_and_a_run_from_it_makes_progress():
    machine, probe = loaded(SQUARES, numbered(3)), marked({2: BREAK})
    assert machine.run(2, probe)[:2] == ("breakpoint", 2)
    assert machine.run(99, probe)[:2] == ("breakpoint", 2)
    assert (machine.instructions, probe.last_address) == (9, 1)


@pytest.mark.parametrize(
    ("word", "address", "access"),
    [
        ("6501000001", 100, READ),
        ("8090050001", 9005, READ),
        ("2001000001", 100, WRITE),
        ("0901000001", 149, READ),
        ("0901000001", 9049, WRITE),
        ("2801000001", 109, WRITE),
        ("8401200001", 100, READ),
        ("7019990001", 1960, WRITE),
        ("7119500001", 1984, READ),
    ],
)
def test_a_watchpoint_sees_operands_moves_and_cards(word, address, access):
    probe = marked({address: access})
    assert loaded({0: word}, numbered(1)).run(1, probe).cause == "watchpoint"
    assert (probe.touched, probe.touched_as, probe.last_address) == (address, access, 0)
    assert loaded({0: word}, numbered(1)).run(1, marked({address: access ^ (READ | WRITE)})).cause == "budget"


@pytest.mark.parametrize("word", ["0001000001", "3001000001", "8001000001", "4501000001"])
def test_a_fetch_or_an_unused_data_address_is_not_a_read(word):
    assert loaded({0: word}).run(1, marked({0: READ, 100: READ})).cause == "budget"


def test_pauses_are_named_in_order_of_rank():
    def cause(word, marks):
        probe = marked(marks)
        probe.stop_on_output = True
        return loaded({0: word}).run(9, probe).cause

    assert cause("1419770001", {1977: READ, 1: BREAK}) == "divide"
    assert cause("7119770001", {1977: READ, 1: BREAK}) == "watchpoint"
    assert cause("7119770001", {1: BREAK}) == "output"
    assert cause("0019770001", {1: BREAK}) == "breakpoint"


def test_a_probe_is_not_told_of_later_runs_without_it():
    machine, probe = loaded(SQUARES, numbered(1)), marked({1977: WRITE})
    machine.run(1, probe)
    machine.run(9)
    assert probe.touched == -1


def test_the_profile_splits_work_from_waits_for_the_drum_and_the_reader():
    machine, probe = loaded({0: "6900100020", 20: "7019510000"}, numbered(1)), marked({}, profile=True)
    assert machine.run(9, probe).cause == "reader"
    rows = [(probe.executed[at], probe.work[at], probe.drum_wait[at], probe.device_wait[at]) for at in (0, 20)]
    # The load waits 7 for its operand each time, and 17 to be fetched after the read, which ends at 333.
    assert rows == [(2, 12, 7 + 17 + 7, 0), (1, 0, 7, 313)]
    assert machine.cycles == 363
