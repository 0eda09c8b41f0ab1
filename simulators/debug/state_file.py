"""A saved session as JSON, and back. Users keep these files, so a change of layout needs a new VERSION."""

from __future__ import annotations

import base64
import hashlib
import json
from typing import Any, NamedTuple, get_args

from simulators.debug.moments import Moment, RunPosition, UserAction, Verb
from simulators.debug.target import JobSpec
from simulators.debug.timeline import Snapshot, Timeline
from simulators.errors import InputError
from simulators.job import Ending, LogEntry, Response
from simulators.media.source import Source
from simulators.states import require

FORMAT = "anovarium-state"
VERSION = 1


class Saved(NamedTuple):
    spec: JobSpec
    first: Snapshot
    present: Snapshot
    actions: list[UserAction]
    log: list[LogEntry]


def is_state(source: Source) -> bool:
    """Whether a file is meant for a saved state, sound or not."""
    ends = source.data[:1000] + source.data[-1000:]  # a tool may have sorted the keys
    return f'"{FORMAT}"'.encode() in ends.replace(b"\0", b"")


def encode(spec: JobSpec, timeline: Timeline) -> str:
    first = timeline.checkpoints.first
    content = {
        "job": {
            "kind": spec.kind,
            "name": spec.name,
            "files": [_of_source(file) for file in spec.files],
            "listing": {name: _of_source(file) for name, file in spec.listing.items()},
            "settings": {
                name: _of_source(value) if isinstance(value, Source) else value for name, value in spec.settings.items()
            },
        },
        "first": _of_snapshot(Snapshot(first.position, first.state())),
        "present": _of_snapshot(timeline.snapshot()),
        "deeds": [_of_action(action) for action in timeline.actions[: timeline.done]],
        "log": [_of_log_entry(entry) for entry in timeline.entries[: timeline.logged]],
    }
    return json.dumps({"format": FORMAT, "version": VERSION, "sha256": checksum(content), "content": content}) + "\n"


def decode(source: Source) -> Saved:
    """The machine's own states are checked when they are restored."""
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
            f"this one reads version {VERSION}"
        )
    try:
        require(_field(document, "version", int) == VERSION, "its version is unknown")
        content = _field(document, "content", dict)
        require(document.get("sha256") == checksum(content), "its checksum does not match")
        return _saved(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: the saved state is damaged: {error}") from None


def checksum(content: dict[str, Any]) -> str:
    """Of the data and not the text, so that a file may be indented, or have its line ends changed."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _of_source(source: Source) -> dict[str, str]:
    return {"name": source.name, "base64": base64.b64encode(source.data).decode()}


def _of_snapshot(snapshot: Snapshot) -> dict[str, Any]:
    position, ended = snapshot.position, snapshot.position.ended
    return {
        "moment": _of_moment(position.moment),
        "deeds": position.actions,
        "logged": position.logged,
        "answers": position.answers,
        "idle": position.idle,
        "attended": position.attended,
        "ended": ended and {"ending": ended.ending, "note": ended.note},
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


def _of_log_entry(entry: LogEntry) -> dict[str, Any]:
    return {
        "instructions": entry.instructions,
        "cycles": entry.cycles,
        "cause": entry.cause,
        "address": entry.address,
        "note": entry.note,
    }


def _saved(content: dict[str, Any]) -> Saved:
    first, present = (_snapshot(_field(content, name, dict)) for name in ("first", "present"))
    actions = [_action(action) for action in _field(content, "deeds", list)]
    kinds = {"instructions": int, "cycles": int, "cause": str, "address": str, "note": str}
    log = [LogEntry(*(_field(entry, *field) for field in kinds.items())) for entry in _field(content, "log", list)]
    moments = [first.position.moment, *(action.moment for action in actions), present.position.moment]
    require(moments == sorted(moments), "its history is out of order")
    counts = [(each.position.actions, each.position.logged) for each in (first, present)]
    require(counts == [(0, 0), (len(actions), len(log))], "its history is incomplete")
    return Saved(_job_spec(_field(content, "job", dict)), first, present, actions, log)


def _job_spec(job: dict[str, Any]) -> JobSpec:
    require(_field(job, "kind", str) in ("exhibit", "program", "blank"), "the kind of job is unknown")
    return JobSpec(
        job["kind"],
        _field(job, "name", str),
        tuple(map(_source, _field(job, "files", list))),
        {name: _source(file) for name, file in _field(job, "listing", dict).items()},
        {name: _source(each) if type(each) is dict else each for name, each in _field(job, "settings", dict).items()},
    )


def _source(file: Any) -> Source:
    return Source(_field(file, "name", str), base64.b64decode(_field(file, "base64", str), validate=True))


def _snapshot(saved: dict[str, Any]) -> Snapshot:
    ended = None
    if saved.get("ended") is not None:
        require(_field(saved["ended"], "ending", str) in get_args(Ending), "the ending is unknown")
        ended = Response(_field(saved["ended"], "note", str), (), saved["ended"]["ending"])
    actions, logged, answers, idle = (_field(saved, name, int) for name in ("deeds", "logged", "answers", "idle"))
    position = RunPosition(_moment(saved), actions, logged, answers, idle, _field(saved, "attended", bool), ended)
    return Snapshot(position, _field(saved, "machine", dict))


def _moment(owner: Any) -> Moment:
    moment = _field(owner, "moment", dict)
    return Moment(_field(moment, "instructions", int), _field(moment, "beat", int), _field(moment, "stopped", bool))


def _action(action: Any) -> UserAction:
    require(_field(action, "verb", str) in get_args(Verb), "an action is unknown")
    values = tuple(_field(action, "values", list))
    require(all(type(value) is str for value in values), "an action has a value that is not text")
    return UserAction(
        _moment(action), _field(action, "cycles", int), action["verb"], _field(action, "target", str), values
    )


def _field(table: Any, name: str, kind: type) -> Any:
    require(type(table) is dict and type(table.get(name)) is kind, f"{name} is missing or of the wrong type")
    require(kind is not int or 0 <= table[name] < 2**62, f"{name} is out of range")
    return table[name]
