"""A job's time by the emulated clock."""

import pytest

import anovarium
from anovarium.report.run import time_sentence
from benchmarks.bench_fortran import gibson_mix, whetstone
from simulators.fortran.runtime.machine import FortranMachine
from tests.fortran.compiler_rig import run
from tests.fortran.runtime_rig import Rig

PROGRAM = "X = 0.; DO 1 I = 1,{}; 1 X = X + SQRT(2.); WRITE (6,2) X, X; 2 FORMAT (2F9.1); STOP; END"


def test_the_model_44_is_somewhat_faster_than_a_model_50():
    assert 170 <= whetstone(size=1) <= 230
    assert 133 < gibson_mix(core_registers=True) < gibson_mix(core_registers=False) < 543


def test_computing_and_input_and_output_are_reported_apart():
    few, many = (run(PROGRAM.format(count)) for count in (1, 1001))
    # A statement, two fields and a line.
    assert few.machine.io_seconds == many.machine.io_seconds == pytest.approx(0.0009 + 2 * 0.0006 + 0.1)
    time = many.to_json()["machine"]
    assert time["computing_seconds"] + time["io_seconds"] == pytest.approx(time["seconds"])
    assert few.machine.computing_seconds < 0.001 < 0.18 < time["computing_seconds"] < 0.3
    assert "and input and output 0.102 s." in time_sentence(many.machine)


def test_a_machine_that_keeps_no_such_account_reports_none():
    time = anovarium.run("hiaov").machine
    assert (time.computing_seconds, time.io_seconds) == (None, None)
    assert "Computing" not in time_sentence(time)


def test_the_account_is_saved_and_is_unknown_after_a_state_that_lacks_it():
    rig, machine = Rig(), FortranMachine()
    rig.write(6, "(I5)", 1)
    state = rig.machine.state()
    machine.restore(state)
    assert machine.io_seconds == rig.machine.io_seconds > 0
    del state["fortran"]["io_ticks"]
    state["fortran"]["version"] = 1
    machine.restore(state)
    assert (machine.io_seconds, machine.digest()) == (None, rig.machine.digest())
