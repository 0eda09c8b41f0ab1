"""Try a procedure's steps on a spare machine, so that a slip in its last phase is reported before its first runs."""

from __future__ import annotations

from collections.abc import Iterable

from simulators.errors import InputError
from simulators.job import PhaseStart
from simulators.machine import Machine, Stop
from simulators.procedures.observations import filled, observe
from simulators.procedures.procedure import START, Procedure, Rule, Step
from simulators.procedures.supplies import Supplies, action_of
from simulators.procedures.support import ProcedureSupport
from simulators.prose import unknown


def rehearse(procedure: Procedure, supplies: Supplies, spare: Machine, support: ProcedureSupport) -> None:
    """Raise `InputError` for the first step, observation or name that the machine does not know."""
    if procedure.machine not in ("", spare.name):
        raise procedure.entry.at("machine").fault(f"the procedure is for {procedure.machine}, and not {spare.name}")
    phases = [phase.name for phase in procedure.phases]
    for medium in procedure.media.values():
        medium.entry.at("device").text(spare.lines_out(), "output device")
        if medium.device and not (medium.origin == "from" and medium.name in phases):
            raise medium.entry.at("device").fault("only a medium that is from a phase takes a 'device'")
    for phase in procedure.phases:
        phase.entry.at("numbers").text(support.numbers, "reading")
        phase.entry.at("listing").text(support.listings, "listing")
        phase.entry.at("until").texts(support.causes or None, "cause")
        if START in phase.guard.needs and supplies.start is None:
            continue
        _steps(phase.steps, supplies, spare)
        with phase.entry.at("note").blamed():
            filled(phase.note, lambda name: _observed(name, spare))
        _rules(phase.rules, supplies, spare, support)
    _rules(procedure.rules, supplies, spare, support)


def _rules(rules: Iterable[Rule], supplies: Supplies, spare: Machine, support: ProcedureSupport) -> None:
    for rule in rules:
        rule.entry.at("cause").texts(support.causes or None, "cause")
        for name in rule.where:
            with rule.entry.at("where").at(name).blamed():
                _observed(name, spare)
        with rule.entry.at("note").blamed():
            filled(rule.note, lambda name: _observed(name, spare))
        _steps(rule.steps, supplies, spare)


def _observed(name: str, spare: Machine) -> str:
    return observe(name, spare, Stop("", 0), PhaseStart(0, 0, {}, {}), lambda: "")


def _steps(steps: Iterable[Step], supplies: Supplies, spare: Machine) -> None:
    for step in steps:
        if step.verb == "jump" and step.target == START and supplies.start is None:
            raise InputError("this procedure needs --start, the address at which the program begins")
        action = action_of(step, supplies, {})  # a fault in a deck is reported as that deck's
        with step.entry.blamed():
            if step.verb == "press" and step.target not in spare.keys:
                raise InputError(unknown("key", step.target, spare.keys))
            spare.act(action)
