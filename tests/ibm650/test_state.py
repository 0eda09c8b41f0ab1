import json

import pytest

from simulators.errors import InputError
from simulators.ibm650.machine import Ibm650
from tests.ibm650.rig import SQUARES, loaded, numbered

pytestmark = pytest.mark.machine


@pytest.mark.parametrize("steps", [0, 3, 8, 99])
@pytest.mark.parametrize("half_cycle", ["run", "half"])
def test_a_restored_machine_goes_on_as_the_original_does(steps, half_cycle):
    original, copy = loaded(SQUARES | {9001: "1_3-"}, numbered(3), console="0-"), Ibm650()
    original.run(steps)
    original.set_switch("half-cycle", half_cycle)
    original.run(1)
    copy.restore(json.loads(json.dumps(original.state())))
    assert (copy.run(0), copy.lights()) == (original.run(0), original.lights())
    for machine in (original, copy):
        machine.set_switch("half-cycle", "run")
        machine.press("program-start")
        machine.run(99)
    assert len(copy.output()["punch"]) == 3
    assert copy.digest() == original.digest()


def test_a_state_shares_nothing_with_a_machine():
    machine = loaded(SQUARES, numbered(3))
    state = machine.state()
    text = json.dumps(state)
    for _ in range(2):
        machine.load("reader", numbered(1))
        machine.run(99)
        machine.restore(state)
    assert json.dumps(state) == text == json.dumps(machine.state())


def damaged(state):
    """The state with each entry in turn missing, or replaced by something that it cannot be."""
    for name, value in state.items():
        yield {other: kept for other, kept in state.items() if other != name}
        wrong = [None, "nonsense", 10**30]
        if isinstance(value, dict):
            wrong += damaged(value)
        elif isinstance(value, list):
            wrong += [[item, *value[1:]] for item in (None, "é" * 80, 10**30)]
        yield from (state | {name: each} for each in wrong)


def test_a_damaged_state_is_refused_and_leaves_the_machine_as_it_was():
    machine = loaded(SQUARES, numbered(3))
    machine.run(9)
    state = machine.state()
    impossible = [
        [],
        state | {"cards": []},
        state | {"drum": state["drum"][1:]},
        state | {"stop": "validity:data"},
        state | {"reader": state["reader"] | {"running": True}},
        state | {"cpu": state["cpu"] | {"half_done": True, "code": 12}},
        state | {"switches": state["switches"] | {"control": "manual"}},
    ]
    for bad in [*damaged(state), *impossible]:
        with pytest.raises(InputError, match="650"):
            machine.restore(bad)
    assert machine.state() == state


def test_a_newer_state_is_refused_by_its_version():
    with pytest.raises(InputError, match="version 3; this release reads version 2"):
        Ibm650().restore(Ibm650().state() | {"version": 3})
