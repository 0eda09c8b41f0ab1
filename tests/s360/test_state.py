import json

import pytest

from simulators.errors import InputError
from simulators.s360.machine import S360
from tests.s360.rig import loaded

pytestmark = pytest.mark.machine

PROGRAM = " LA 3,20\n LD 6,X\nLOOP MD 6,=D'-1.7'\n STD 6,X\n SR 4,3\n BCT 3,LOOP\n SVC 0\nX DC D'0.3'"


def started():
    return loaded(PROGRAM, storage=64, precision=10, registers="core")[0]


@pytest.mark.parametrize("steps", [0, 1, 37, 1000])
def test_a_restored_machine_goes_on_as_an_unbroken_one(steps):
    unbroken, first, second = started(), started(), S360()
    first.run(steps)
    second.restore(json.loads(json.dumps(first.state())))
    assert second.digest() == first.digest()
    assert second.run(1000) == unbroken.run(1000)
    assert second.digest() == unbroken.digest()


def test_a_state_leaves_out_blank_storage():
    assert len(json.dumps(started().state())) < 2500


def test_storage_that_is_taken_away_comes_back_blank():
    machine = S360()
    machine.deposit(0x9000, "FF")
    machine.set_switch("storage", "32")
    machine.restore(machine.state())
    machine.set_switch("storage", "256")
    assert machine.digest() == S360().digest()


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from places(value[key], (*path, key))


@pytest.mark.parametrize("damage", [1.5, 2**70, [None], "é" * 16])
def test_damage_anywhere_is_refused_and_changes_nothing(damage):
    machine = started()
    machine.run(1000)
    digest = machine.digest()
    for *path, last in places(machine.state()):
        if path == ["stop"] and last != "address" and isinstance(damage, str):
            continue  # these are free text
        state = part = machine.state()
        for key in path:
            part = part[key]
        part[last] = damage
        with pytest.raises(InputError):
            machine.restore(state)
    assert machine.digest() == digest


def test_a_missing_entry_is_refused():
    machine = started()
    for name in machine.state():
        with pytest.raises(InputError):
            machine.restore({key: value for key, value in machine.state().items() if key != name})


def test_a_newer_state_is_named():
    with pytest.raises(InputError, match="version 2"):
        S360().restore(S360().state() | {"version": 2})
