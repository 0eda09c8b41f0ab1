import gzip
import json
from pathlib import Path

import pytest

from simulators.errors import InputError
from simulators.lgp30.machine import Lgp30
from tests.lgp30.rig import ADDER, loaded, typed

pytestmark = pytest.mark.machine

TAPE = "2'{12}\nL4'6"


@pytest.mark.parametrize("steps", [0, 2, 6, 11, 99])
def test_a_restored_machine_goes_on_as_the_original_does(steps):
    original, copy = loaded(ADDER, TAPE, break_4="down", tabs="5"), Lgp30()
    original.run(steps)
    copy.restore(json.loads(json.dumps(original.state())))
    assert (copy.run(0), copy.lines_out()) == (original.run(0), original.lines_out())
    for machine in (original, copy):
        machine.load("keyboard", ["0'"])
        machine.run(99)
    assert copy.examine(64) == "00000076"
    assert (copy.digest(), copy.pages()) == (original.digest(), original.pages())


def test_a_state_of_version_1_still_opens():
    machine = Lgp30()
    machine.restore(json.loads(gzip.decompress(Path(__file__).with_name("state-v1.json.gz").read_bytes())))
    assert machine.run(99).cause == "reader"
    assert (machine.examine(64), typed(machine)) == ("00000016", "2'k\nL4'k6")


def test_a_state_of_version_2_still_opens():
    machine = Lgp30()
    machine.restore(json.loads(gzip.decompress(Path(__file__).with_name("state-v2.json.gz").read_bytes())))
    assert machine.registers() == {"c": "0002", "r": "40000000", "a": "20000000"}


def test_a_state_shares_nothing_with_a_machine():
    machine = loaded(ADDER, TAPE)
    state = machine.state()
    text = json.dumps(state)
    for _ in range(2):
        machine.load("reader", ["2'"])
        machine.run(99)
        machine.restore(state)
    assert json.dumps(state) == text == json.dumps(machine.state())


def damaged(state):
    """The state with each entry in turn missing, or replaced by something that it cannot be."""
    for name, value in state.items():
        yield {other: kept for other, kept in state.items() if other != name}
        wrong = [None, "nonsense", 10**30, -1]
        if isinstance(value, dict):
            wrong += damaged(value)
        elif isinstance(value, list):
            wrong += [[item, *value[1:]] for item in (None, 1, 10**30)]
        yield from (state | {name: each} for each in wrong)


def test_a_damaged_state_is_refused_and_leaves_the_machine_as_it_was():
    machine = loaded(ADDER, TAPE)
    machine.run(9)
    state = machine.state()
    impossible = [
        [],
        state | {"drum": state["drum"][1:]},
        state | {"tape": ""},
        state | {"keys": "40"},
        state | {"stop": "reader"},
        state | {"cpu": state["cpu"] | {"input_ended": True}},
        state | {"switches": state["switches"] | {"mode": "manual-input"}},
    ]
    for bad in [*damaged(state), *impossible]:
        with pytest.raises(InputError, match="LGP-30"):
            machine.restore(bad)
    assert machine.state() == state


def test_a_newer_state_is_refused_by_its_version():
    with pytest.raises(InputError, match="version 3; this release reads version 2"):
        Lgp30().restore(Lgp30().state() | {"version": 3})
