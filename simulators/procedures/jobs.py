"""Make the job that follows a procedure."""

from __future__ import annotations

from functools import partial

from simulators.errors import InputError, blaming
from simulators.job import Job, PhaseStart, Response
from simulators.machine import Machine
from simulators.media.forms import MediaForms
from simulators.procedures.operator import ProcedureOperator
from simulators.procedures.procedure import Procedure
from simulators.procedures.rehearsal import rehearse
from simulators.procedures.showing import showing
from simulators.procedures.supplies import Inputs, Supplies
from simulators.procedures.support import ProcedureSupport

MAX_STOPS = 200_000
MAX_LINES = 500_000  # of output


def procedure_job(
    procedure: Procedure, inputs: Inputs, base: Job | Machine, support: ProcedureSupport, forms: MediaForms
) -> Job:
    """Give a job whose operator follows a procedure.

    If the procedure `starts_as_usual`, `base` is the job that has been started, and its operator answers the stops
    that the procedure does not. Otherwise it is a machine with nothing loaded.
    """
    job = base if isinstance(base, Job) else Job(base, lambda stop: Response(""), max_lines=MAX_LINES)
    machine = job.machine
    supplies = Supplies(procedure, inputs, forms)
    spare = type(machine)()
    spare.restore(machine.state())
    if inputs.start is not None:
        with blaming("--start"):
            spare.parse_address(inputs.start)
    rehearse(procedure, supplies, spare, support)
    for note, refuses in supplies.complaints(procedure.phases[0], {}):
        if refuses:
            raise InputError(note)
        supplies.notes.append(note)
    job.notes += supplies.notes
    usual = job.operator if isinstance(base, Job) else None
    operator = job.operator = ProcedureOperator(job, procedure, supplies, support.routine_keys, usual)
    job.phases, job.max_stops = (PhaseStart(0, 0, {}, {}),), MAX_STOPS
    job.showing = partial(showing, operator, support)
    job.obey(Response("", operator.actions(procedure.phases[0].steps, {})))
    return job
