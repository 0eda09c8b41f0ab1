"""A saved session as JSON, and back. Users keep these files, so a change of layout needs a new VERSION."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Collection
from pathlib import PurePath
from typing import Any, NamedTuple, get_args

from simulators.debug.moments import Moment, RunPosition, UserAction, Verb
from simulators.debug.target import JobSpec
from simulators.debug.timeline import Snapshot, Timeline
from simulators.errors import InputError
from simulators.job import Ending, LogEntry, PhaseStart, Response, SavedStart
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.states import COUNT, entry, require

FORMAT = "anovarium-state"
VERSION = 2  # version 1 has no source map


class Saved(NamedTuple):
    spec: JobSpec
    first: Snapshot
    present: Snapshot
    actions: list[UserAction]
    log: list[LogEntry]


def is_state(source: Source) -> bool:
    """Say whether a file is meant for a saved state, sound or not."""
    ends = source.data[:1000] + source.data[-1000:]  # a tool may have sorted the keys
    return f'"{FORMAT}"'.encode() in ends.replace(b"\0", b"")


def encode(spec: JobSpec, timeline: Timeline) -> str:
    """Write a session as the text of a file. It names the user's files without their folders, wherever it does."""
    paths = {file.name for file in (*spec.files, *spec.settings.values()) if isinstance(file, Source)}
    spec, first, source_map = without_folders(spec), timeline.first, timeline.job.source
    content = {
        "job": {
            "kind": spec.kind,
            "name": spec.name,
            "files": [_of_source(file) for file in spec.files],
            "listing": {name: _of_source(file) for name, file in spec.listing.items()},
            "settings": {name: _of_setting(value) for name, value in spec.settings.items()},
        },
        "source_map": source_map and source_map.state(),
        "first": _of_snapshot(Snapshot(first.position, first.state()), paths),
        "present": _of_snapshot(timeline.snapshot(), paths),
        "deeds": [_of_action(action) for action in timeline.actions[: timeline.done]],
        "log": [_of_log_entry(logged, paths) for logged in timeline.entries[: timeline.logged]],
    }
    return json.dumps({"format": FORMAT, "version": VERSION, "sha256": checksum(content), "content": content}) + "\n"


def decode(source: Source) -> Saved:
    """Read a state file of any version. The machine's states and the source map are checked when they are used."""
    try:
        document = json.loads(source.data)
    except (ValueError, RecursionError):
        document = None
        if is_state(source):
            raise InputError(f"{source.name}: the saved state is damaged: it is cut short, or is not JSON") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{source.name}: this is not a saved state of the debugger")
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{source.name}: the state has format version {version}, and is from a newer release; "
            f"this one reads versions 1 to {VERSION}"
        )
    try:
        require(entry(document, "version", int) >= 1, "its version is unknown")
        content = entry(document, "content", dict)
        require(document.get("sha256") == checksum(content), "its checksum does not match")
        return _saved(content, document["version"])
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: the saved state is damaged: {error}") from None


def without_folders(spec: JobSpec) -> JobSpec:
    """Give a job as a state holds it. A listing's names are the exhibit's own, and stay as they are."""
    settings = dict(spec.settings)
    for name, value in settings.items():
        if isinstance(value, Source):
            settings[name] = _without_folder(value)
        elif isinstance(value, Folder):
            settings[name] = Folder({path: _without_folder(file) for path, file in value.files.items()}, value.main)
    return spec._replace(files=tuple(map(_without_folder, spec.files)), settings=settings)


def checksum(content: dict[str, Any]) -> str:
    """Hash the data and not the text, so that a file may be indented, or have its line ends changed."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _of_source(source: Source) -> dict[str, str]:
    return {"name": source.name, "base64": base64.b64encode(source.data).decode()}


def _of_setting(value: Any) -> Any:
    if isinstance(value, Folder):
        return {"main": value.main, "files": {path: _of_source(file) for path, file in value.files.items()}}
    return _of_source(value) if isinstance(value, Source) else value


def _of_snapshot(snapshot: Snapshot, paths: Collection[str]) -> dict[str, Any]:
    position, ended = snapshot.position, snapshot.position.ended
    return {
        "moment": _of_moment(position.moment),
        "deeds": position.actions,
        "logged": position.logged,
        "answers": position.answers,
        "idle": position.idle,
        "attended": position.attended,
        "ended": ended and {"ending": ended.ending, "note": _shortened(ended.note, paths)},
        "phases": [start._asdict() for start in position.phases],
        "machine": snapshot.state,
    }


def _of_moment(moment: Moment) -> dict[str, Any]:
    return {"instructions": moment.instructions, "beat": moment.substep, "stopped": moment.stopped}


def _of_action(action: UserAction) -> dict[str, Any]:
    return {
        "moment": _of_moment(action.moment),
        "cycles": action.cycles,
        "verb": action.verb,
        "target": action.target,
        "values": action.values,
    }


def _of_log_entry(logged: LogEntry, paths: Collection[str]) -> dict[str, Any]:
    return {
        "instructions": logged.instructions,
        "cycles": logged.cycles,
        "cause": logged.cause,
        "address": logged.address,
        "note": _shortened(logged.note, paths),
    }


def _shortened(note: str, paths: Collection[str]) -> str:
    """Put each file's name in the place of its path. One path may be the end of another, so the longest goes first."""
    for path in sorted(paths, key=len, reverse=True):
        note = note.replace(path, PurePath(path).name)
    return note


def _without_folder(source: Source) -> Source:
    return Source(PurePath(source.name).name, source.data)


def _saved(content: dict[str, Any], version: int) -> Saved:
    first, present = (_snapshot(entry(content, name, dict)) for name in ("first", "present"))
    actions = [_action(action) for action in entry(content, "deeds", list)]
    kinds = {"instructions": COUNT, "cycles": COUNT, "cause": str, "address": str, "note": str}
    log = [LogEntry(*(entry(logged, *field) for field in kinds.items())) for logged in entry(content, "log", list)]
    moments = [first.position.moment, *(action.moment for action in actions), present.position.moment]
    require(moments == sorted(moments), "its history is out of order")
    counts = [(each.position.actions, each.position.logged) for each in (first, present)]
    require(counts == [(0, 0), (len(actions), len(log))], "its history is incomplete")
    source_map = entry(content, "source_map", dict | None) if version > 1 else None
    spec = _job_spec(entry(content, "job", dict))._replace(saved=SavedStart(first.state, source_map))
    return Saved(spec, first, present, actions, log)


def _job_spec(job: dict[str, Any]) -> JobSpec:
    require(entry(job, "kind", str) in ("exhibit", "program", "blank"), "the kind of job is unknown")
    return JobSpec(
        job["kind"],
        entry(job, "name", str),
        tuple(map(_source, entry(job, "files", list))),
        {name: _source(file) for name, file in entry(job, "listing", dict).items()},
        {name: _setting(value) for name, value in entry(job, "settings", dict).items()},
    )


def _setting(value: Any) -> Any:
    if type(value) is dict and "files" in value:
        files = {path: _source(file) for path, file in entry(value, "files", dict).items()}
        return Folder(files, entry(value, "main", str))
    if type(value) is dict:
        return _source(value)
    return tuple(value) if type(value) is list else value


def _source(file: Any) -> Source:
    return Source(entry(file, "name", str), base64.b64decode(entry(file, "base64", str), validate=True))


def _snapshot(saved: dict[str, Any]) -> Snapshot:
    ended = None
    if saved.get("ended") is not None:
        require(entry(saved["ended"], "ending", str) in get_args(Ending), "the ending is unknown")
        ended = Response(entry(saved["ended"], "note", str), (), saved["ended"]["ending"])
    actions, logged, answers, idle = (entry(saved, name, COUNT) for name in ("deeds", "logged", "answers", "idle"))
    phases = tuple(map(_phase_start, entry(saved, "phases", list))) if "phases" in saved else ()
    attended = entry(saved, "attended", bool)
    position = RunPosition(_moment(saved), actions, logged, answers, idle, attended, ended, phases)
    return Snapshot(position, entry(saved, "machine", dict))


def _phase_start(start: Any) -> PhaseStart:
    lines_in, lines_out = (
        {device: entry(start[side], device, COUNT) for device in entry(start, side, dict)}
        for side in ("lines_in", "lines_out")
    )
    return PhaseStart(entry(start, "number", COUNT), entry(start, "instructions", COUNT), lines_in, lines_out)


def _moment(owner: Any) -> Moment:
    moment = entry(owner, "moment", dict)
    return Moment(entry(moment, "instructions", COUNT), entry(moment, "beat", COUNT), entry(moment, "stopped", bool))


def _action(action: Any) -> UserAction:
    require(entry(action, "verb", str) in get_args(Verb), "an action is unknown")
    values = tuple(entry(action, "values", list[str]))
    return UserAction(
        _moment(action), entry(action, "cycles", COUNT), action["verb"], entry(action, "target", str), values
    )
