"""Ask where a figure or a word came from. The run is replayed with a recorder, and the machine left where it was."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from simulators.debug.moments import Moment, UserAction
from simulators.debug.session import Session
from simulators.debug.target import Bearings, OutputPlace
from simulators.debug.timeline import Timeline
from simulators.errors import InputError
from simulators.flow import wording
from simulators.flow.account import Account, Accountant
from simulators.flow.tracing import Figure, JobFile, Tracing, tracing_for
from simulators.machine import Stop
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.prose import counted

MAX_INSTRUCTIONS = 50_000_000
MAX_VALUES = 16_000_000  # in the graph, each of which takes some 60 bytes by the end
_KEPT_INSTRUCTIONS = 200_000  # a run as short as this is traced whole, once for all the questions about it
_NO_INPUT = "Values that only chose a branch or an address are not followed, unless `control` is asked for."

Progress = Callable[[str], object]


class _Trace(NamedTuple):
    tracing: Tracing
    moment: Moment
    actions: list[UserAction]


_KEPT: WeakKeyDictionary[Timeline, _Trace] = WeakKeyDictionary()


def of_output(
    session: Session, place: OutputPlace, control: bool = False, progress: Progress | None = None, skipped: int = 0
) -> Account:
    """Account for a figure of the output so far. The user counts lines from the one after the first `skipped`."""
    device, line, column, last, name = place
    output = session.machine.output()
    if device not in output:
        choice = f"choose from {', '.join(output)}" if output else "this machine has none"
        raise InputError(f"there is no output device {device[:40]!r}; {choice}")
    if not 1 <= line - skipped <= len(output[device]) - skipped:
        made = counted(len(output[device]) - skipped, "line")
        raise InputError(f"there is no line {line - skipped}: the {device} has made {made}")
    text = output[device][line - 1]
    tracing = _traced(session, control, progress, lambda: session.machine.lines_out().get(device, 0) >= line)
    figure = tracing.figure(device, line, column, last) if column >= 1 else None
    shown = text[figure.columns.start - 1 : figure.columns.stop - 1].strip() if figure else ""
    if not figure or not shown:
        caret = "".join(mark if mark == "\t" else " " for mark in text[: max(0, column - 1)])
        raise InputError(f"{device} line {line - skipped} has no figure in column {column}:\n{text.rstrip()}\n{caret}^")
    described = {"text": shown, "name": name, "device": device, "line": line - skipped, "columns": list(figure.columns)}
    return _account(session, tracing, figure, described, progress)


def of_storage(session: Session, addresses: range, name: str, text: str, form: int, control: bool = False) -> Account:
    """Account for what some storage holds now, which is shown as `text`."""
    timeline = session.timeline
    with timeline.returning_to_present():
        tracing = _replayed(session, control, None, lambda: False)
        figure = tracing.stored(addresses)._replace(form=form)
    return _account(
        session, tracing, figure, {"text": text, "name": name, "device": None, "line": None, "columns": []}, None
    )


def _account(
    session: Session, tracing: Tracing, figure: Figure, described: dict[str, object], progress: Progress | None
) -> Account:
    if progress:
        progress(f"Following {tracing.recorder.graph.count:,} values back")
    found = Accountant(session.job, tracing, figure, str(described["text"]), _bearings(session).in_table).account()
    account: Account = {"figure": described | {"instruction": figure.instruction}} | found
    if not account["inputs"] and not tracing.recorder.control:
        account["notes"].append(_NO_INPUT)
    return account | {"text": list(wording.lines(account))}


def _traced(session: Session, control: bool, progress: Progress | None, enough: Callable[[], bool]) -> Tracing:
    timeline = session.timeline
    present, actions = timeline.now, timeline.actions[: timeline.done]
    kept = _KEPT.pop(timeline, None)
    if not (kept and kept[1:] == (present, actions) and kept.tracing.recorder.control == control):
        is_short = present.instructions <= _KEPT_INSTRUCTIONS
        with timeline.returning_to_present():
            kept = _Trace(_replayed(session, control, progress, lambda: not is_short and enough()), present, actions)
    if present.instructions <= _KEPT_INSTRUCTIONS:
        _KEPT[timeline] = kept
    return kept.tracing


def _replayed(session: Session, control: bool, progress: Progress | None, enough: Callable[[], bool]) -> Tracing:
    """Trace the run from its start to the present, or until there is `enough`."""
    timeline, machine = session.timeline, session.machine
    present = timeline.now
    timeline.rewind(timeline.checkpoints.first)
    tracing = tracing_for(session.job)(session.job, _bearings(session).files, session.target.spec.settings, control)

    def run(budget: int) -> Stop:
        tracing.recorder.run(budget)
        return machine.run(0)

    timeline.stand_in, history, timeline.history = run, timeline.history, False
    try:
        for _ in timeline.ticks(present):
            if enough():
                break
            if machine.instructions > MAX_INSTRUCTIONS or tracing.recorder.graph.count > MAX_VALUES:
                raise InputError(
                    f"this lies too far into the run: `why` follows at most {MAX_INSTRUCTIONS:,} instructions and "
                    f"{MAX_VALUES:,} values, and passed its limit at instruction {machine.instructions:,}"
                )
            if progress:
                progress(f"Tracing: {machine.instructions:,} of {present.instructions:,} instructions")
    finally:
        timeline.stand_in, timeline.history = None, history
    tracing.sort_origins()
    return tracing


def _bearings(session: Session) -> Bearings:
    target = session.target
    return target.bearings() if target.bearings else Bearings(list(_files(session)))


def _files(session: Session) -> Iterator[JobFile]:
    spec = session.target.spec
    for setting in spec.settings.values():
        if isinstance(setting, Source):
            yield JobFile(setting, "data")
    yield from (JobFile(source, "program") for source in spec.files)
    for name, setting in spec.settings.items():
        if isinstance(setting, Folder):
            yield from (
                JobFile(file, "program" if name == "procedure" else "listing") for file in setting.files.values()
            )
