"""The way from the LGP-30's flow of data to the typed page, and back to the files of its tapes."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from simulators.errors import InputError
from simulators.flow import kinds
from simulators.flow.graph import ALL, Origin
from simulators.flow.tracing import Figure, JobFile, Role, Spot, Tracing
from simulators.job import Job
from simulators.lgp30 import codes
from simulators.lgp30.flow import Flow
from simulators.lgp30.loading import INPUT_ROUTINE, input_routine_tape
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operator import Operator
from simulators.lgp30.paper import STROKE_MARKS
from simulators.lgp30.tapes import Tape, encode, read_entries, read_tape
from simulators.media.source import Source

# A number, in decimal or in the machine's hexadecimal, with its sign on either side.
_NUMBER = re.compile(r"(?:(?<![0-9a-zA-Z])[-+])?(?:[0-9fgjkqwl]+(?:\.[0-9]*)?|\.[0-9]+)(?:-(?![0-9.]))?")


class _Mounted:
    """A file's tape, and where it begins in the reader."""

    def __init__(self, start: int, tape: Tape, role: Role) -> None:
        self.start, self.tape, self.role = start, tape, role

    @cached_property
    def _offsets(self) -> tuple[list[int], list[int]]:
        return self.tape.offsets(), [0, *(found.end() for found in re.finditer("\n", self.tape.text))]

    def place(self, frame: int) -> tuple[int, int]:
        """Give a frame's line and column. An image of a tape is one line."""
        frame = self.tape.uncut(frame - self.start)
        if not self.tape.text:
            return 1, frame + 1
        offsets, lines = self._offsets
        line = bisect_right(lines, offsets[frame])
        return line, offsets[frame] - lines[line - 1] + 1


class TracingLgp30(Tracing):
    fractional = True
    recorder: Flow

    def __init__(self, job: Job, files: Sequence[JobFile], settings: Mapping[str, object], control: bool) -> None:
        assert isinstance(job.machine, Lgp30)
        self._machine, self._files, self._settings = job.machine, files, settings
        usual = getattr(job.operator, "usual", job.operator)  # a procedure may stand before the usual operator
        self._operator = usual if isinstance(usual, Operator) else None
        has_loader = self._machine.tape.startswith(input_routine_tape().codes)
        has_loader |= bool(self._operator and self._operator.has_input_routine)
        self.recorder = Flow(self._machine.cpu, control, INPUT_ROUTINE.stop if has_loader else 0)
        self._flexowriter = self._machine.cpu.flexowriter
        self._first_length = len(self._machine.tape)
        self._mounted: list[_Mounted] = []

    def figure(self, device: str, line: int, column: int, last: int | None = None) -> Figure | None:
        strokes, traced = self._strokes_of(line), self.recorder.strokes
        text = "".join(" " if at < 0 else STROKE_MARKS[self._flexowriter.strokes[at]] for at in strokes)
        field = range(column - 1, last) if last else None
        for found in () if field else _NUMBER.finditer(text):
            sites = {traced[at][3] for at in strokes[found.start() : found.end()] if at in traced}
            start = found.start()
            # The blanks that stand for a figure's leading zeros are typed by the same order as its digits.
            while start and text[start - 1] == " " and traced.get(strokes[start - 1], (0, 0, 0, None))[3] in sites:
                start -= 1
            in_word = text[found.start() - 1 : found.start()].isalpha() or text[found.end() : found.end() + 1].isalpha()
            is_number = re.search("[0-9]", found[0]) if not in_word else re.fullmatch("[-+.0-9]{2,}|[02-9]", found[0])
            if start < column <= found.end() and (is_number or self._is_computed(strokes[found.start()])):
                field = range(start, found.end())
        if not field:
            return None
        made = [traced[at] for at in strokes[field.start : field.stop] if at in traced]
        digits = [
            traced[strokes[at]] for at in field if at < len(text) and text[at].isalnum() and strokes[at] in traced
        ]
        roots = [(node, bits) for node, bits, _, _ in digits]
        when = max((each[2] for each in made), default=0)
        return Figure(range(field.start + 1, field.stop + 1), roots, when, spelt=True)

    def _is_computed(self, stroke: int) -> bool:
        """Say whether the program worked out a stroke's P order, as it does for a hexadecimal digit."""
        graph, node = self.recorder.graph, self.recorder.strokes.get(stroke, (0,))[0]
        return graph.kind(node) > kinds.CONSTANT and not graph.has(node, kinds.LOADING)

    def _strokes_of(self, line: int) -> list[int]:
        """Give the stroke that shows in each column of a line."""
        cells: list[int] = []
        column, left = 0, line - 1
        for at, stroke in enumerate(self._flexowriter.strokes):
            mark = STROKE_MARKS[stroke]
            if mark == "\n":
                if not left:
                    break
                left -= 1
            elif left or mark == "\0":
                continue
            elif mark == "\b" and column and STROKE_MARKS[self._flexowriter.strokes[cells[column - 1]]] == "\t":
                cells.insert(column, -1)
            elif mark == "\b":
                column = max(0, column - 1)
            elif mark == "\t" or column == len(cells):
                cells.append(at)
                column = len(cells)
            else:
                cells[column] = cells[column] if mark in " _" else at
                column += 1
        return cells

    def stored(self, addresses: range) -> Figure:
        return Figure(range(0), [(self.recorder.node_at(at), ALL) for at in addresses], self._machine.instructions)

    def sort_origins(self) -> None:
        """A word of the user's program is data unless it came in by an I order that also loaded instructions."""
        graph = self.recorder.graph
        self._mounted = sorted(self._find_tapes(), key=lambda each: each.start)
        loaders = {graph.site_of(node) for node, origin in graph.origins.items() if origin.obeyed}
        for node, origin in graph.origins.items():
            mounted = self._tape_at(origin.columns[0] - 1) if origin.device == "reader" else None
            loaded = graph.site_of(node) in loaders or graph.has(node, kinds.LOADING)
            unfiled = "listing" if origin.record < self._first_length else "program"  # ours, or loaded in the debugger
            role = "data" if origin.device == "keyboard" else mounted.role if mounted else unfiled
            origin.is_data = role == "data" or (role == "program" and not loaded)

    def _find_tapes(self) -> Iterator[_Mounted]:
        roles = {source.name: role for source, role in self._files}
        start = 0
        for tape in self._operator.tapes if self._operator else ():
            if tape.name in roles and self._machine.tape.startswith(tape.codes, start):
                yield _Mounted(start, tape, roles.pop(tape.name))
            start += len(tape.codes)
        for source, role in self._files:
            with suppress(InputError):  # it is no tape
                if source.name in roles and source != self._settings.get("typed"):
                    tape = read_tape(source)
                    # An exhibit may leave off what follows the last stop code.
                    frames = tape.codes[: tape.codes.rfind(codes.STOP_CODE) + 1]
                    if frames and (start := self._machine.tape.rfind(frames)) >= 0:
                        yield _Mounted(start, tape, role)

    def _tape_at(self, frame: int) -> _Mounted | None:
        return next((each for each in self._mounted[::-1] if 0 <= frame - each.start < len(each.tape.codes)), None)

    @cached_property
    def _typed(self) -> list[tuple[str, int, int]]:
        """Give the file, line and column of each key that the operator struck."""
        typed = self._settings.get("typed")
        if not isinstance(typed, Source):
            return []
        entries = (entry if entry.endswith("'") else f"{entry}'" for entry in read_entries(typed))
        return [(typed.name, line, at + 1) for line, entry in enumerate(entries, 1) for at in range(len(encode(entry)))]

    def spot(self, origin: Origin, column: int) -> Spot | None:
        frame = column - 1
        if origin.device == "keyboard":
            place = self._typed[frame] if frame < len(self._typed) else ("keyboard", 1, column)
            return Spot(*place, codes.LOWER[self._flexowriter.keys[frame]])
        mark = codes.LOWER[self._flexowriter.tape[frame]]
        if mounted := self._tape_at(frame):
            return Spot(mounted.tape.name, *mounted.place(frame), mark)
        return Spot("reader", 1, column, mark) if origin.is_data else None


TRACING = TracingLgp30
