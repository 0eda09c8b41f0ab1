"""The operator of a FORTRAN job, who words each stop and decides whether the job goes on."""

from __future__ import annotations

from dataclasses import dataclass

from simulators.fortran.runtime.errors import RunError
from simulators.fortran.runtime.machine import LOGGED_ERRORS, FortranMachine
from simulators.job import Ending, Operator, Response
from simulators.machine import Action, Stop
from simulators.source_map import SourceMap, Statement

_START = (Action("press", "start"),)
_BAD_ADDRESS = " A subscript out of range, or an argument of the wrong type, is the usual cause."
_BAD_BRANCH = " A GO TO whose variable was never ASSIGNed, or a subprogram passed without EXTERNAL, is the usual cause."


def operator_for(machine: FortranMachine, source_map: SourceMap | None = None, data_name: str = "") -> Operator:
    """`data_name` names the reader's deck in messages.

    A job goes on past a corrected error, as under IBM's library. If the data were at fault it still ends as
    `bad-input`, naming the first bad card, since its results cannot be trusted.
    """
    return _Operator(machine, source_map, data_name).respond


@dataclass(frozen=True, slots=True)
class _Operator:
    machine: FortranMachine
    source_map: SourceMap | None
    data_name: str

    def respond(self, stop: Stop) -> Response:
        machine = self.machine
        here = self._place(stop.address, current=True)
        latest = [error for error in machine.errors if error.instructions == machine.instructions]
        note = " ".join(self._word(error, here) for error in latest) or stop.message
        if stop.cause == "corrected":
            return Response(note, _START)
        if stop.cause == "pause":
            return Response(f"{stop.message} {here}. Pressed START.", _START)
        ending: Ending = "fault"
        if stop.cause == "stop":
            note, ending = f"{stop.message} {here}.{self._tally()}", "done"
        elif stop.cause == "limit":
            note, ending = f"{stop.message} It was {here}.{self._tally()}", "limit"
        elif stop.cause == "program-check":
            code = self.source_map.statements if self.source_map else ()
            astray = code and stop.address < code[0].addresses.start  # the data lie below the code
            hint = _BAD_BRANCH if astray else _BAD_ADDRESS
            note = f"{stop.message.partition(', and there is no new PSW')[0]}, {here}.{hint}"
        elif stop.cause != "error":
            note = f"{stop.message} The program was {here}."
        first = next((error for error in machine.errors if error.bad_data), None)
        if first is None:
            return Response(note, ending=ending)
        if first not in latest:
            note = f"{self._word(first, self._place(first.address))} The job went on to this end: {note}"
        return Response(note, ending="bad-input")

    def _word(self, error: RunError, place: str) -> str:
        text = error.describe(self.data_name, self.machine.readers)
        number = f"Error {error.number}" if error.number else "Error"
        return f"{text}. {number} {place}." if error.unit else f"{number} {place}: {text}."

    def _place(self, address: int, current: bool = False) -> str:
        statement: Statement | None = None
        if source := self.source_map:
            statement = source.statement_at(address) or (source.current(self.machine) if current else None)
        if source is None or statement is None:
            return f"at {self.machine.format_address(address)}"
        text = " ".join(statement.text.split())
        return f"in {statement.unit} statement {statement.number:04}, {source.place(statement.line)} ({text})"

    def _tally(self) -> str:
        counts = self.machine.error_counts
        if not counts:
            return ""
        listed = ", ".join(f"{count:,} of number {number}" for number, count in sorted(counts.items()))
        unlogged = f"; the log has the first {LOGGED_ERRORS} of each" if max(counts.values()) > LOGGED_ERRORS else ""
        return f" Errors corrected: {listed}{unlogged}."
