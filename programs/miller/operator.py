"""Load a Miller job, and run the program once for each problem in the deck."""

from __future__ import annotations

from dataclasses import dataclass, replace

from programs.miller.deck import Deck
from programs.miller.output import CONTROL_CARD_ERROR
from simulators.fortran.compiler import compile_source
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.runtime.operator import operator_for
from simulators.fortran.startup import saved_job
from simulators.job import Job, Operator, Response, SavedStart
from simulators.machine import Action, Stop
from simulators.media.source import Source
from simulators.options import Settings
from simulators.s360.startup import OPTIONS as MACHINE_OPTIONS

# Each is over ten times what the slowest program takes.
INSTRUCTIONS_A_PROBLEM = 500_000
INSTRUCTIONS_A_PLOT = 2_000

_RESTART_PSW = 0  # where the PSW RESTART key finds it


def start_job(listing: Source, deck: Deck, settings: Settings) -> Job:
    program = compile_source(listing)
    machine = FortranMachine(**{option.name: settings[option.name] for option in MACHINE_OPTIONS})
    program.load(machine)
    machine.write(_RESTART_PSW, machine.psw.to_bytes(8))
    machine.load("reader", deck.hopper)
    for unit, records in deck.tapes.items():
        machine.load(f"tape{unit}", [record.text for record in records])
    return _with_restarts(Job(machine, operator_for(machine, program, _data_name(deck)), source=program), deck)


def resume_job(listing: Source, deck: Deck, saved: SavedStart) -> Job:
    machine = FortranMachine()
    machine.restore(saved.machine)
    return _with_restarts(saved_job(machine, saved, listing, _data_name(deck)), deck)


def _data_name(deck: Deck) -> str:
    return deck.problems[0].header[0].file


def _with_restarts(job: Job, deck: Deck) -> Job:
    """Give a FORTRAN job the operator and the limit for all the deck's problems."""
    assert isinstance(job.machine, FortranMachine)
    limit = sum(INSTRUCTIONS_A_PROBLEM + INSTRUCTIONS_A_PLOT * len(problem.plots) for problem in deck.problems)
    return replace(job, operator=_Operator(job.machine, deck, job.operator).respond, limit=limit)


@dataclass(frozen=True, slots=True)
class _Operator:
    machine: FortranMachine
    deck: Deck
    usual: Operator

    def respond(self, stop: Stop) -> Response:
        response = self.usual(stop)
        if response.ending != "done":
            return response
        for number, problem in enumerate(self.deck.problems[1:], 2):
            if problem.first_card == self.machine.cards_read:
                note = f"The program takes one problem to a run. Pressed PSW RESTART for problem {number}."
                return Response(note, (Action("press", "psw-restart"),))
        refused = any(CONTROL_CARD_ERROR in line for line in self.machine.output()["printer"])
        for problem in self.deck.problems if refused else ():
            if problem.control.punch > 1:
                cause = (
                    f"bad control card: the punch code is {problem.control.punch}, and must be 0 or 1. "
                    f"The program printed {CONTROL_CARD_ERROR}, and no F"
                )
                error = problem.header[0].error(cause, problem.layout.columns("punch"))
                return Response(f"{error}.", ending="bad-input")
        return response
