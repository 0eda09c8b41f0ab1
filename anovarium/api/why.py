"""Trace a figure of a job's output back to its inputs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from anovarium.api.debug import open_session
from anovarium.api.inputs import File
from programs.framework.checks import Check
from programs.framework.figure_places import full_name
from programs.framework.result import SCHEMA
from simulators.debug import origins
from simulators.debug.session import Session
from simulators.debug.target import OutputPlace
from simulators.errors import InputError

_SPELL = 2_000_000  # instructions between reports of progress


def why(
    target: File | None = None,
    *files: File,
    line: int | None = None,
    column: int | None = None,
    width: int | None = None,
    device: str | None = None,
    source: str | None = None,
    quantity: str | None = None,
    variable: str | None = None,
    control: bool = False,
    machine: str | None = None,
    options: Mapping[str, object] | None = None,
    scanned: str | None = None,
    listing: File | None = None,
    max_instructions: int | None = None,
    progress: Callable[[str], object] | None = None,
) -> dict[str, Any]:
    """Run a job, and account for one figure of its output, as `anovarium why --json` does.

    The job is named as for `open_session`. The figure is named by `line` and `column`, or if it is cross-checked, by
    `source` and `quantity`. With `control`, values that only chose a branch or an address are followed too.
    """
    by_name = source is not None or quantity is not None or variable is not None
    given = (source, quantity) if by_name else (line, column)
    if None in given or (by_name and (line, column, width, device) != (None,) * 4):
        raise InputError("name the figure either by --line and --column, or by --source and --quantity")
    session = open_session(
        target,
        *files,
        machine=machine,
        options=options,
        scanned=scanned,
        listing=listing,
        history=False,
        max_instructions=max_instructions,
    )
    notes: list[str] = []
    session.notify = notes.append
    while (halt := session.run(_SPELL)).reason == "arrived" and session.machine.instructions < origins.MAX_INSTRUCTIONS:
        if progress:
            progress(f"Running: {session.machine.instructions:,} instructions")
    if halt.reason != "done":
        ended = session.timeline.ended
        stopped = f"The run was stopped at a limit, after {session.machine.instructions:,} instructions."
        notes.append(f"The job did not end well. {ended.note}" if ended else stopped)
    check = " ".join(filter(None, [variable, source, quantity])) if by_name else None
    try:
        account = explain(session, line, column, device, width=width, check=check, control=control, progress=progress)
    except InputError as error:
        raise InputError(f"{error}\n{notes[-1]}" if halt.reason != "done" else str(error)) from None
    return account | {"notes": [*account["notes"], *notes], "text": [*account["text"], *notes]}


def explain(
    session: Session,
    line: int | None = None,
    column: int | None = None,
    device: str | None = None,
    *,
    width: int | None = None,
    check: Check | str | None = None,
    control: bool = False,
    progress: Callable[[str], object] | None = None,
) -> dict[str, Any]:
    """Account for a figure that a session's machine has already given, and leave the machine where it is.

    `line` counts as in a result's `output`, which under a procedure is that of the last phase. `device` is by default
    the first that has made anything. `check` is a `Check`, or a name such as `level 1 ss`.
    """
    job = session.job
    skipped = job.phases[-1].lines_out if job.showing and job.phases else {}
    if check is not None:
        if not session.target.bearings or not (place_of := session.target.bearings().place_of):
            raise InputError("only an exhibit has cross-checked figures; name this one by --line and --column")
        place = place_of(check if isinstance(check, str) else full_name(check))
    elif line is None or column is None:
        raise InputError("name the figure by its line and column, or by its check")
    else:
        used = [name for name, lines in job.machine.output().items() if len(lines) > skipped.get(name, 0)]
        device = device or next(iter(used or job.machine.lines_out()), "printer")
        place = OutputPlace(device, line + skipped.get(device, 0), column, column + width - 1 if width else None)
    return {"schema": SCHEMA} | origins.of_output(session, place, control, progress, skipped.get(place.device, 0))
