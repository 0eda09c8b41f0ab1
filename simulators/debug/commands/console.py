"""Commands that act on the machine, and those that use files."""

from __future__ import annotations

from simulators.catalog import media_forms
from simulators.columns import columns
from simulators.debug import status_text
from simulators.debug.commands.command import Command, code_address, on_or_off, unquoted
from simulators.debug.moments import Verb
from simulators.debug.session import Session
from simulators.media.source import Source


def _do(session: Session, verb: Verb, target: str, *values: str) -> list[str]:
    ahead = len(session.timeline.actions) - session.timeline.done
    session.do(verb, target, *values)
    return [f"The run now takes a new course; later actions of yours that are dropped: {ahead:,}."] if ahead else []


def _deposit(session: Session, text: str, word: str) -> list[str]:
    machine = session.machine
    address = machine.parse_address(text.strip("[]"))
    name = machine.format_address(address)
    return [*_do(session, "deposit", name, word), f"{name}  {machine.examine(address)}"]


def _jump(session: Session, text: str) -> list[str]:
    address, _ = code_address(session, text)
    return _do(session, "jump", session.machine.format_address(address)) + status_text.place_lines(session)


def _press(session: Session, key: str) -> list[str]:
    return _do(session, "press", "-".join(key.lower().replace("_", " ").split())) + status_text.stop_lines(session)


def _set(session: Session, switch: str, position: str) -> list[str]:
    return _do(session, "set", switch.lower(), position)


def _load(session: Session, device: str, path: str) -> list[str]:
    source, notes = session.need_host().read(unquoted(path)), list[str]()
    read = media_forms(session.machine.name).devices.get(device.lower())
    medium = read(source, notes) if read else session.target.medium(source)
    return [*_do(session, "load", device.lower(), *medium), *notes, f"Loaded {unquoted(path)}."]


def _copy(session: Session, device: str, path: str) -> list[str]:
    session.need_host().write(unquoted(path), session.machine.volume(device.lower()).data)
    return [f"Copied {device.lower()} to {unquoted(path)}."]


def _devices(session: Session) -> list[str]:
    return list(media_forms(session.machine.name).devices) or ["reader"]


def _feed(session: Session, device: str, text: str) -> list[str]:
    return _do(session, "load", device.lower(), *session.target.medium(Source.of_text("the text", unquoted(text))))


def _operator(session: Session, duty: str = "") -> list[str]:
    lines = _do(session, "operator", on_or_off(duty)) if duty else []
    return [*lines, "The operator answers stops." if session.attended else "The operator is off duty: stops are yours."]


def _forget(session: Session) -> list[str]:
    return [f"Later actions of yours that are dropped: {session.timeline.forget():,}."]


def _save(session: Session, path: str) -> list[str]:
    session.need_host().write(unquoted(path), session.saved())
    return [f"Saved the state at instruction {session.machine.instructions:,} in {unquoted(path)}."]


def _restore(session: Session, path: str) -> list[str]:
    session.restore(session.need_host().read(unquoted(path)))
    return [f"Restored {session.target.title}.", *status_text.halt_lines(session)]


COMMANDS = (
    Command("deposit ADDRESS WORD...", "Store a word.", _deposit, ("d", "dep")),
    Command("jump PLACE...", "Clear any stop, and take the next instruction from an address.", _jump, ("j",)),
    Command("press KEY...", "Press a key.", _press, (), lambda session: session.machine.keys),
    Command("keys", "List the keys.", lambda session: list(session.machine.keys)),
    Command("set SWITCH POSITION...", "Set a switch.", _set, ("switch",), lambda session: session.machine.switches()),
    Command(
        "switches", "Show the switches.",
        lambda session: columns(list(session.machine.switches().items()), "<<"),
    ),
    Command(
        "load DEVICE FILE...", "Put a file of cards or tape, or a panel or disk, in a device.",
        _load, ("attach",), _devices, files=True,
    ),
    Command(
        "copy DEVICE FILE...", "Save one of the 650's tapes or disks as it now is.",
        _copy, choices=lambda session: session.machine.written_volumes(), files=True,
    ),
    Command(
        "feed DEVICE TEXT...", "Put one card, or one line of tape, in an input device.",
        _feed, choices=lambda session: ["reader"],
    ),
    Command(
        "type TEXT...", "Type on the LGP-30's Flexowriter, where `'` is the Start Computer lever.",
        lambda session, text: _do(session, "load", "keyboard", unquoted(text)),
    ),
    Command(
        "operator [on|off]", "Have the operator answer stops as the write-up directs, or leave them to you.",
        _operator, choices=lambda session: ["on", "off"],
    ),
    Command("forget", "Drop the actions of yours that lie ahead, after going back.", _forget),
    Command("save FILE...", "Save the job and its state.", _save, files=True),
    Command("restore FILE...", "Go on from a saved state, of any job.", _restore, files=True),
)  # fmt: skip
