"""The decks and tapes of a procedure: its files, the user's, and the output of the phases so far."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from simulators.errors import InputError
from simulators.machine import Action
from simulators.media.folder import Folder
from simulators.media.forms import MediaForms
from simulators.media.source import Source
from simulators.procedures.observations import fits
from simulators.procedures.procedure import INPUTS, START, Guard, Medium, Phase, Procedure, Step


class Inputs(NamedTuple):
    """All that a procedure may read."""

    program: Sequence[Source] = ()
    data: Source | None = None
    start: str | None = None  # a written address
    folder: Folder | None = None  # the procedure's own
    software: Folder | None = None


class Piece(NamedTuple):
    """A card or a line, and where it is from."""

    text: str
    origin: str  # a file's name, or the words for a phase's output
    number: int

    def __str__(self) -> str:
        return f"{self.origin}, card {self.number} ({' '.join(self.text.split())})"


# What each phase that has run gave, by its name and then by device.
Outputs = Mapping[str, Mapping[str, Sequence[str]]]


def checksum(source: Source) -> str:
    """Give the SHA-256 of a file as it would be with plain line ends and no trailing blanks; of a binary one, as is."""
    data = source.data
    with suppress(InputError):
        data = ("\n".join(line.rstrip() for line in source.lines()).rstrip() + "\n").encode(errors="replace")
    return hashlib.sha256(data).hexdigest()


class Supplies:
    """Reads every file at once, so that none is found wanting in the middle of a run."""

    def __init__(self, procedure: Procedure, inputs: Inputs, forms: MediaForms) -> None:
        self.notes: list[str] = []  # on what was passed over in reading the files
        self._media = procedure.media
        self._forms = forms
        self.start = inputs.start
        self._files: dict[str, Sequence[Source]] = {
            "program": inputs.program,
            "data": [inputs.data] if inputs.data else [],
        }
        self._pieces: dict[tuple[str, str], list[Piece]] = {}
        for name, medium in procedure.media.items():
            if medium.origin in ("file", "software"):
                self._files[name] = [_fetched(medium, procedure, inputs)]

    def allows(self, guard: Guard, outputs: Outputs) -> bool:
        found: dict[str, list[Piece]] = {}
        there = {name: self._is_there(name, outputs, "", found) for name in (*guard.needs, *guard.unless)}
        return _holds(guard, there)

    def complaints(self, phase: Phase, outputs: Outputs) -> list[tuple[str, bool]]:
        """Give the note of each check that finds something wrong, and whether it ends the job."""
        found = []
        for check in phase.checks:
            if self.allows(check.guard, outputs):
                pieces = self.pieces([name for name in check.guard.needs[:1] if name != START], "", outputs)
                more = f", and {len(pieces) - 1:,} more" if len(pieces) > 1 else ""
                found.append((f"{pieces[0]}{more}: {check.note}" if pieces else check.note, check.refuses))
        return found

    def pieces(self, names: Sequence[str], device: str, outputs: Outputs) -> list[Piece]:
        """Give the lines of some media in order, as a device takes them."""
        found: dict[str, list[Piece]] = {}
        return [piece for name in names for piece in self._of(name, device, outputs, found)]

    def _is_there(self, name: str, outputs: Outputs, device: str, found: dict[str, list[Piece]]) -> bool:
        if name == START:
            return self.start is not None
        return bool(self._files[name] if name in INPUTS else self._of(name, device, outputs, found))

    def _of(self, name: str, device: str, outputs: Outputs, found: dict[str, list[Piece]]) -> list[Piece]:
        """Give one medium. `found` keeps each that has been made, since many may be made from the same."""
        if name in INPUTS:
            return self._of_files(name, device)
        if name not in self._media:
            return _of_phase(name, "", outputs)
        if name not in found:
            medium = self._media[name]
            guard = medium.guard
            there = {each: self._is_there(each, outputs, device, found) for each in (*guard.needs, *guard.unless)}
            if not _holds(guard, there):
                whole = []
            elif medium.origin == "lines":
                whole = [Piece(text, name, number) for number, text in enumerate(medium.lines, 1)]
            elif medium.origin != "from":
                whole = self._of_files(name, device)
            elif medium.device:
                whole = _of_phase(medium.name, medium.device, outputs)
            else:
                whole = self._of(medium.name, device, outputs, found)
            found[name] = _cut(whole, medium)
        return found[name]

    def _of_files(self, name: str, device: str) -> list[Piece]:
        device = device or next(iter(self._forms.devices), "")
        if (name, device) not in self._pieces:
            # A file with a checksum is the very one that the procedure was tried with, so it needs no remark.
            notes = [] if name in self._media and self._media[name].sha256 else self.notes
            self._pieces[name, device] = [
                Piece(text, file, number)
                for file, source in ((PurePath(source.name).name, source) for source in self._files[name])
                for number, text in enumerate(self._lines(source, device, notes), 1)
            ]
        return self._pieces[name, device]

    def _lines(self, source: Source, device: str, notes: list[str]) -> list[str]:
        read = self._forms.devices.get(device)
        return read(source, notes) if read else self._forms.read(source)


def action_of(step: Step, supplies: Supplies, outputs: Outputs) -> Action:
    """Give a step as an action, with the media or the address that it names."""
    if step.verb == "load":
        pieces = supplies.pieces(step.words, step.target, outputs)
        return Action("load", step.target, tuple(piece.text for piece in pieces))
    if step.verb == "jump" and step.target == START:
        return Action("jump", supplies.start or "")
    return Action(step.verb, step.target, step.words)


def _holds(guard: Guard, there: Mapping[str, bool]) -> bool:
    return all(there[name] for name in guard.needs) and not any(there[name] for name in guard.unless)


def _of_phase(name: str, device: str, outputs: Outputs) -> list[Piece]:
    """Give a phase's output. One that was left out has none."""
    output = outputs.get(name, {})
    lines = output.get(device or next(iter(output), ""), ())
    return [Piece(text, f"the output of {name}", number) for number, text in enumerate(lines, 1)]


def _cut(pieces: list[Piece], medium: Medium) -> list[Piece]:
    first, last = (end if end > 0 else len(pieces) + end + 1 for end in medium.take)
    taken = pieces[max(first - 1, 0) : max(last, 0)]
    if medium.only:
        taken = [piece for piece in taken if fits(piece.text, medium.only)]
    if medium.without:
        taken = [piece for piece in taken if not fits(piece.text, medium.without)]
    return taken


def _fetched(medium: Medium, procedure: Procedure, inputs: Inputs) -> Source:
    outside = medium.origin == "software"
    folder = inputs.software if outside else inputs.folder
    advice = f" {procedure.origin}" if outside and procedure.origin else ""
    if folder is None:
        raise InputError(f"{medium.name} is needed; give --software, the folder that holds it.{advice}")
    try:
        source = folder.read(medium.name)
    except InputError as error:
        raise (InputError(f"{error}.{advice}") if advice else medium.entry.fault(str(error))) from None
    if medium.sha256 and medium.sha256 not in (found := checksum(source), hashlib.sha256(source.data).hexdigest()):
        raise InputError(
            f"{source.name}: this is different from the file that the procedure was written for: "
            f"its SHA-256 is {found}, and not {medium.sha256}.{advice}"
        )
    return source
