import pytest

from simulators.probe import BREAK, READ, WRITE, Probe
from tests.s360.rig import Supervised, loaded

pytestmark = pytest.mark.machine

PROGRAM = """
         LA    3,3
         LA    1,X
LOOP     LD    0,X
STORE    STH   3,X+2
PRINT    SVC   1
CLEAR    SVC   2
COUNT    BCT   3,LOOP
         SVC   4
X        DS    D
"""


@pytest.fixture(params=[False, True], ids=["plain", "profiled"])
def rig(request):
    machine, names = loaded(PROGRAM, Supervised())
    return machine, names, Probe(machine.address_limit, request.param)


@pytest.mark.parametrize("name", ["LOOP", "CLEAR"])
def test_a_breakpoint_pauses_before_its_instruction_each_time(rig, name):
    machine, names, probe = rig
    probe.marks[names[name]] = BREAK
    assert [machine.run(100, probe)[:2] for _ in range(3)] == [("breakpoint", names[name])] * 3
    assert machine.run(100, probe).cause == "pause"


def test_a_breakpoint_is_seen_when_the_budget_ends_on_it(rig):
    machine, names, probe = rig
    probe.marks[names["LOOP"]] = BREAK
    assert machine.run(2, probe).cause == "breakpoint"


@pytest.mark.parametrize(
    ("offset", "access", "users"),
    [
        (7, READ, ["LOOP", "LOOP"]),
        (3, READ, ["LOOP", "PRINT"]),
        (3, WRITE, ["STORE", "CLEAR"]),
        (1, WRITE, ["CLEAR", "CLEAR"]),
    ],
)
def test_a_watchpoint_sees_its_own_byte_used_by_the_program_or_the_host(rig, offset, access, users):
    machine, names, probe = rig
    probe.marks[names["X"] + offset] = access
    for user in users:
        assert machine.run(100, probe).cause == "watchpoint"
        assert (probe.last_address, probe.touched, probe.touched_as) == (names[user], names["X"] + offset, access)


def test_a_watchpoint_set_between_runs_is_seen(rig):
    machine, names, probe = rig
    machine.run(7, probe)
    probe.marks[names["X"] + 7] = READ
    assert machine.run(100, probe)[:2] == ("watchpoint", names["STORE"])


def test_fetching_instructions_and_examining_are_not_watched(rig):
    machine, names, probe = rig
    probe.marks[names["LOOP"]] = READ | WRITE
    assert machine.run(100, probe).cause == "pause"
    machine.read(names["LOOP"], 4)
    assert probe.touched == -1


def test_output_comes_before_a_breakpoint_and_after_a_watchpoint(rig):
    machine, names, probe = rig
    probe.stop_on_output = True
    probe.marks[names["CLEAR"]] = BREAK
    assert machine.run(100, probe)[:2] == ("output", names["CLEAR"])
    machine.run(4, probe)
    probe.marks[names["X"]] = READ
    assert (machine.run(100, probe).cause, len(machine.printed)) == ("watchpoint", 2)


def test_a_profile_accounts_for_all_the_time():
    machine, names = loaded(PROGRAM, Supervised())
    probe = Probe(machine.address_limit, profile=True)
    machine.run(100, probe)
    at = names["PRINT"]
    assert (probe.executed[at], probe.work[at], probe.device_wait[at]) == (3, 3 * 800, 3 * 5000)
    assert sum(probe.executed) == machine.instructions
    assert sum(probe.work) + sum(probe.device_wait) == machine.cycles
