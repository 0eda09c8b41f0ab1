"""The instructions, with their marks, and the evidence for those that are emended."""

from __future__ import annotations

from bisect import bisect_left
from typing import ClassVar

from textual.binding import Binding, BindingType

from anovarium.app import colours
from anovarium.app.evidence import described
from anovarium.app.machine_view import view_of
from anovarium.app.panes.pane import toggled
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.debug.variables import describe_statement

_STATEMENTS_AROUND = 40
_BYTES_AHEAD = 512
_ROOM_FOR_HEXADECIMAL = 40


class CodePane(ListPane):
    NAME = "Code"
    HELP = "Enter sets or clears a breakpoint; u runs until the cursor; h asks who wrote the word."
    HINT = "Enter break · u until · h who"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("u", "until", show=False), Binding("h", "who", show=False)]

    def __init__(self) -> None:
        super().__init__()
        self._addresses: list[int] = []

    @property
    def address(self) -> int:
        return self._addresses[self.rows.cursor]

    def draw(self) -> None:
        machine = self.frame.machine
        here = machine.instructions, machine.next_address
        if here != self._followed or self._aim is not None:
            self._view(machine.next_address if self._aim is None else self._aim)
            self._followed, self._aim = here, None
        elif machine.word_length > 1 and not self.frame.job.source:
            address = self.address
            self._addresses = self._listing(self._addresses[0])  # a deposit may have changed the lengths
            self._view(address)
        else:
            self.rows.fill(len(self._addresses))
            self._show_evidence()

    def _view(self, address: int) -> None:
        row = bisect_left(self._addresses, address)
        if self._addresses[row : row + 1] != [address]:
            self._addresses = self._listing(address)
            row = bisect_left(self._addresses, address)
        self.rows.fill(len(self._addresses))
        self.rows.go(row)
        self._show_evidence()

    def line(self, row: int) -> Pieces:
        frame, address = self.frame, self._addresses[row]
        machine, source = frame.machine, frame.job.source
        instruction, is_next = machine.disassemble(address), address == machine.next_address
        statement = source.statement_at(address) if source else None
        begins = statement is not None and statement.addresses.start == address
        code = instruction.code.ljust(view_of(machine.name).code_width)
        if machine.word_length > 1 and self.size.width < _ROOM_FOR_HEXADECIMAL:
            code = ""
        pieces = [
            ("●" if frame.break_at(address) else " ", colours.BAD),
            ("▶" if is_next else " ", colours.LIT),
            (machine.format_address(address), colours.BLUE if begins else colours.FAINT),
            (
                "†" if address in frame.evidence.words else "┌" if begins else " ",
                colours.BLUE if begins else colours.DOUBT,
            ),
            (f" {code} " if code else " ", colours.PLAIN if machine.word_length == 1 else colours.FAINT),
            ("" if instruction.text == instruction.code else instruction.text, colours.BLUE),
        ]
        return [pieces[0], *((text, colours.NEXT) for text, _ in pieces[1:])] if is_next else pieces

    def heading(self) -> str:
        source = self.frame.job.source
        statement = source.statement_at(self.address) if source else None
        return f"Code · {describe_statement(statement).partition(',')[0]}" if statement else "Code"

    def action_choose(self) -> None:
        self.want(toggled("break", range(self.address, self.address + 1), self._place()))

    def action_until(self) -> None:
        self.want(f"until {self._place()}")

    def action_who(self) -> None:
        self.want(f"who [{self._place()}]")

    def _place(self) -> str:
        return self.frame.machine.format_address(self.address)

    def _listing(self, address: int) -> list[int]:
        machine, source = self.frame.machine, self.frame.job.source
        if machine.word_length == 1:
            extra = view_of(machine.name).register_addresses
            return sorted({address, *extra, *(each for part in machine.storage for each in part)})
        # Instructions differ in length, so they can be read only onwards from a place where one is known to begin.
        spans = [range(address, min(address + _BYTES_AHEAD, machine.storage[-1].stop))]
        if source and (statement := source.statement_at(address)):
            at = source.statements.index(statement)
            nearby = source.statements[max(0, at - _STATEMENTS_AROUND) : at + _STATEMENTS_AROUND]
            spans = [each.addresses for each in nearby]
        found = {address}
        for span in spans:
            place = span.start
            while place < span.stop:
                found.add(place)
                place += machine.disassemble(place).length
        return sorted(found)

    def _show_evidence(self) -> None:
        # While the machine runs, the note would only flicker.
        resting = self.frame.activity == "idle"
        self.note.say(described(self.frame.evidence.words.get(self.address)) if resting else "")
