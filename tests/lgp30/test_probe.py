import pytest

from simulators.probe import BREAK, READ, WRITE, Probe
from tests.lgp30.rig import ADDER, loaded

pytestmark = pytest.mark.machine


def marked(marks, profile=False):
    probe = Probe(4096, profile)
    for address, mark in marks.items():
        probe.marks[address] = mark
    return probe


@pytest.mark.parametrize("address", [1, 2, 3, 7])
def test_a_breakpoint_is_seen_as_the_budget_ends_and_a_run_from_it_makes_progress(address):
    machine, probe = loaded(ADDER, "2'4'6'"), marked({address: BREAK})
    assert machine.run(address, probe)[:2] == ("breakpoint", address)
    assert machine.run(99, probe)[:2] == ("breakpoint", address)
    assert (machine.instructions, probe.last_address) == (8 + address, address - 1)


@pytest.mark.parametrize(("letters", "access"), [("bdnmeas", READ), ("yrhc", WRITE)])
def test_a_watchpoint_sees_each_operand(letters, access):
    for letter in letters:
        program, probe = {"0000": f"{letter}0100", "0100": "2"}, marked({64: access})
        assert loaded(program).run(9, probe).cause == "watchpoint"
        assert (probe.touched, probe.touched_as, probe.last_address) == (64, access, 0)
        assert loaded(program).run(1, marked({64: access ^ (READ | WRITE)})).cause == "budget"


@pytest.mark.parametrize("letter", "zput")
def test_a_fetch_or_an_unused_address_is_not_a_read(letter):
    assert loaded(f"{letter}0400", break_4="down").run(1, marked({0: READ, 256: READ | WRITE})).cause == "budget"


def test_pauses_are_named_in_order_of_rank():
    def cause(word):
        probe = marked({1: BREAK, 64: READ})
        probe.stop_on_output = True
        return loaded(word).run(9, probe).cause

    causes = [cause(word) for word in ("d0100", "b0100", "p1600", "p0500")]
    assert causes == ["divide", "watchpoint", "output", "breakpoint"]


def test_a_probe_is_not_told_of_later_runs_without_it():
    machine, probe = loaded(ADDER, "2'"), marked({64: WRITE})
    machine.run(1, probe)
    machine.run(9)
    assert probe.touched == -1


def test_the_profile_splits_work_from_waits_for_the_drum_and_the_flexowriter():
    machine, probe = loaded("m0050 p0551 z0052"), marked({}, profile=True)
    machine.run(3, probe)
    rows = [(probe.executed[at], probe.work[at], probe.drum_wait[at], probe.device_wait[at]) for at in range(3)]
    # The M is fetched at 64, and each operand comes at once. The Z ends 9 word times after the P.
    assert rows == [(1, 69, 63, 0), (1, 4, 4, 0), (1, 4, 5, 384 - 9)]


def test_profiling_accounts_for_all_the_time_and_changes_nothing():
    plain, profiled, probe = loaded(ADDER, "2'4"), loaded(ADDER, "2'4"), marked({}, profile=True)
    assert plain.run(99) == profiled.run(99, probe)
    assert plain.digest() == profiled.digest()
    assert sum(probe.executed) == plain.instructions
    assert sum(probe.work) + sum(probe.drum_wait) + sum(probe.device_wait) == plain.cycles
