"""The way from a FORTRAN job's flow of data to its printed fields, and back to the files of its cards and tapes."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from simulators.errors import InputError
from simulators.flow import functions, kinds
from simulators.flow.alignment import align
from simulators.flow.graph import ALL, Origin
from simulators.flow.tracing import Figure, JobFile, Spot, statement_numbers
from simulators.fortran.devices import UNITS
from simulators.fortran.flow import Conversions, FortranFlow
from simulators.fortran.runtime.machine import FortranMachine
from simulators.job import Job
from simulators.media.source import Source
from simulators.s360.card_images import read_images
from simulators.s360.tracing import Tracing360


class TracingFortran(Tracing360):
    def __init__(self, job: Job, files: Sequence[JobFile], settings: Mapping[str, object], control: bool) -> None:
        assert isinstance(job.machine, FortranMachine)
        self._machine, self._files, self._settings = job.machine, files, settings
        named = [_functions_in(statement.text) for statement in (job.source.statements if job.source else ())]
        self.recorder = FortranFlow(job.machine.cpu, control, job.machine.attend, statement_numbers(job), named)
        self._conversions = Conversions(self.recorder)
        self._loaded = {f"tape{unit}": job.machine.tape(unit) for unit in UNITS}  # before any is written over
        self._places: dict[str, list[tuple[str, int, str]]] = {}
        job.machine.listen(self._conversions)

    def figure(self, device: str, line: int, column: int, last: int | None = None) -> Figure | None:
        pieces = self._conversions.records.get((device, line - 1), [])
        wanted = range(column - 1, last or column)
        held = [each for each in pieces if each.field.start < wanted.stop and wanted.start < each.field.stop]
        if not held:
            return None
        roots = [(self.recorder.node_of(piece.reference), ALL) for piece in held]
        form = kinds.SHORT if held[0].code in "FEDG" else kinds.INTEGER
        return Figure(range(held[0].field.start + 1, held[-1].field.stop + 1), roots, held[-1].instruction, form)

    def sort_origins(self) -> None:
        """All that the program reads is data."""

    def spot(self, origin: Origin, column: int) -> Spot | None:
        if origin.device not in self._places:
            self._places[origin.device] = self._find(origin.device)
        places = self._places[origin.device]
        if origin.record >= len(places):
            return None  # a record of a direct file that was never written
        file, line, text = places[origin.record]
        return Spot(file, line, column, text[column - 1 : column] or " ")

    def _find(self, device: str) -> list[tuple[str, int, str]]:
        """Give the file, line and text of each record that a device was loaded with."""
        given = self._machine.cards if device == "reader" else self._loaded[device]
        records = [record.rstrip() if isinstance(record, str) else "/*" for record in given]
        own = self._settings.get("data" if device == "reader" else device)
        sources = [own] if isinstance(own, Source) else [source for source, role in self._files if role != "listing"]
        decks: dict[str, list[str]] = {}
        for source in sources:
            with suppress(InputError):
                lines = read_images(source, cards=device == "reader").lines
                decks[source.name] = [line.expandtabs().rstrip() for line in lines]
        names = list(decks)
        return [
            (names[place[0]], place[1] + 1, record) if place else (device, at + 1, record)
            for at, (record, place) in enumerate(zip(records, align(records, list(decks.values())), strict=True))
        ]


def _functions_in(text: str) -> list[int]:
    names = set(re.findall(r"[A-Z][A-Z0-9]*(?=\()|\*\*", text.upper().replace(" ", "")))
    return [number for number, name in enumerate(functions.NAMES) if name in names]


TRACING = TracingFortran
