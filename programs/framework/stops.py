"""The `[[stops]]` of our own manifests: what a write-up tells the operator to do, in the rules of a procedure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from programs.framework.manifest import KEYS, MANIFEST, OWN_KEYS
from simulators.job import PhaseStart, Response
from simulators.machine import Action, Machine, Stop
from simulators.media.source import Source
from simulators.media.toml_entries import Entry
from simulators.procedures.observations import filled, matches, observe
from simulators.procedures.procedure import Rule, procedure_of

_BEGINNING = PhaseStart(0, 0, {}, {})


@cache
def stop_rules(folder: Path) -> tuple[Rule, ...]:
    document = Entry.of_file(Source(MANIFEST, (folder / MANIFEST).read_bytes()))
    return procedure_of(document, (*KEYS, *OWN_KEYS)).rules


def answer(rules: Sequence[Rule], stop: Stop, machine: Machine, last_read: Callable[[], str] = str) -> Response | None:
    """Answer a stop by the first rule that matches it, if any does. These rules load nothing, and have no phases."""
    look = partial(observe, machine=machine, stop=stop, start=_BEGINNING, last_read=last_read)
    for rule in rules:
        if matches(rule, stop, look):
            actions = tuple(Action(step.verb, step.target, step.words) for step in rule.steps)
            return Response(filled(rule.note, look), actions, "done" if rule.ending == "next" else rule.ending)
    return None
