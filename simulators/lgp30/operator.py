"""The operator of anyone's tapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from simulators.job import Ending, Response
from simulators.lgp30.codes import STOP_CODE
from simulators.lgp30.console import passing_buttons
from simulators.lgp30.loading import ERROR_STOP, GO_ON, INPUT_ROUTINE, Bootstrap, hand_fill, is_transfer_stop, switch
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.tapes import Tape
from simulators.lgp30.words import address_of, format_address
from simulators.machine import Action, Stop

_BACK_TO_INPUT_ROUTINE = (
    switch("mode", "one-operation"), Action("press", "clear-counter"), switch("mode", "normal"), GO_ON,
)  # fmt: skip


def typing(entries: Sequence[str]) -> tuple[Action, ...]:
    """Type each line when the program asks, and press Start Computer after it unless it ends with `'` already."""
    keys = "".join(entry if entry.endswith("'") else f"{entry}'" for entry in entries)
    return switch("manual", "down"), Action("load", "keyboard", (keys,))


@dataclass(frozen=True, slots=True)
class Operator:
    machine: Lgp30
    tapes: Sequence[Tape]  # in the order in which they pass the reader; the first is a bootstrap tape
    has_input_routine: bool  # that tape loads one, which reads the others
    start_frame: int | None  # where the word begins that we punched for --start
    settings: tuple[Action, ...]  # the buttons that the program wants, which would upset loading
    typed: Sequence[str]
    restarts: int

    def __call__(self, stop: Stop) -> Response:
        if self.program_asks(stop) and self.typed and not self.machine.cpu.flexowriter.keys:
            return Response("", typing(self.typed))
        if stop.cause in ("reader", "keyboard"):
            return self._input_lacking(stop)
        if stop.cause == "programmed":
            return self._loading_stop(stop) or self._programmed_stop(stop)
        if stop.cause not in ("overflow", "divide"):
            return self._end(f"{stop.message} {self._last_word()}", "fault")
        if self.machine.starts < self.restarts:
            return self._restart(f"{stop.message} Start pressed.")
        return self._end(
            f"{stop.message} {self._last_word()} To press Start, give {self._one_more_restart()}.", "fault"
        )

    def program_asks(self, stop: Stop) -> bool:
        """Whether the program, and not the input routine, waits for input that the tapes do not hold."""
        return stop.cause in ("reader", "keyboard") and not self._in_input_routine(stop)

    def _in_input_routine(self, stop: Stop) -> bool:
        return self.has_input_routine and stop.address in INPUT_ROUTINE

    def _loading_stop(self, stop: Stop) -> Response | None:
        machine = self.machine
        position = machine.tape_position
        if machine.halts == 1 and position <= len(self.tapes[0].codes):
            if self.has_input_routine:
                return Response(self._remarks(), (switch("paper", "in"), GO_ON) if self._echoes() else (GO_ON,))
            if position == self.start_frame:
                return Response("", (*hand_fill(Bootstrap(0, transfers=True)), *self.settings))
        if not self._in_input_routine(stop):
            return None
        if is_transfer_stop(stop, machine):
            if self.start_frame is not None and position <= self.start_frame:
                return Response("", _BACK_TO_INPUT_ROUTINE)
            if not address_of(machine.cpu.accumulator):
                return Response(f"Loaded as far as {self._place_of_last_word()}; back to the input routine.", (GO_ON,))
            start = format_address(address_of(machine.cpu.accumulator))
            return Response(f"Loaded; the program starts at {start}.", (*self.settings, switch("paper", "in"), GO_ON))
        if stop.address == ERROR_STOP:
            cause = "the input routine stopped at 0062: this is a bad code word, or a checksum that does not agree."
            return self._end(f"{self._place_of_last_word()}: {cause}", "bad-input")
        return None

    def _remarks(self) -> str:
        """What was passed over on the tapes. It is logged before they are loaded, or else when the run ends."""
        return " ".join(remark for tape in self.tapes for remark in tape.remarks)

    def _echoes(self) -> bool:
        return switch("paper", "in") not in self.settings

    def _programmed_stop(self, stop: Stop) -> Response:
        machine = self.machine
        note = f"Programmed stop {machine.disassemble(stop.address).text} at {format_address(stop.address)}"
        if machine.cpu.flexowriter.missed:
            note += ", too late for the Flexowriter's last start signal"
        if machine.starts < self.restarts:
            return self._restart(f"{note}; Start pressed.")
        if unread := machine.tape.count(STOP_CODE, machine.tape_position):
            note += f", with {unread:,} of the words on tape unread"
        buttons = passing_buttons(machine.cpu.instruction)
        if unread or buttons:
            note += f"; {self._one_more_restart()} goes on from it"
        if buttons:
            note += f", and --break-points {buttons[0]} passes it every time"
        return self._end(f"{note}.", "done")

    def _restart(self, note: str) -> Response:
        return Response(note, (*self.settings, Action("press", "start")))

    def _one_more_restart(self) -> str:
        return f"--restarts {self.machine.starts + 1}"

    def _input_lacking(self, stop: Stop) -> Response:
        machine = self.machine
        order = f"the I order at {format_address(stop.address)}"
        if machine.cpu.flexowriter.keys:
            return self._end(f"Stopped: {order} asked for input after the last entry typed.", "done")
        if stop.cause == "keyboard":
            return self._end(f"No P00 order started the reader, so {order} waits for typing; give --typed.", "fault")
        end = self.tapes[-1].place(len(self.tapes[-1].codes))
        if machine.tape[-1] != STOP_CODE:
            cause = "in a word that has no stop code (')"
        elif self._in_input_routine(stop):
            cause = "before a word such as .0000300' started the program; add one, or give --start"
        else:
            cause = f"and {order} waits for more; give a data tape, or --typed"
        return self._end(f"{end}: the tape has run out {cause}.", "bad-input")

    def _end(self, note: str, ending: Ending) -> Response:
        if early := self.machine.early_prints:
            note += (
                f" Program fault: {early:,} of its P orders came too early, while the Flexowriter was busy, and "
                f"typed nothing; the first was at {format_address(self.machine.cpu.first_early_print)}."
            )
        if self._remarks() and not (self.has_input_routine and self.machine.halts):
            note += f" {self._remarks()}"
        return Response(note, (), ending)

    def _last_word(self) -> str:
        return f"The last word read was at {self._place_of_last_word()}."

    def _place_of_last_word(self) -> str:
        machine = self.machine
        read = machine.tape[: max(0, machine.tape_position - 1)]
        frame = len(read) - len(read.rpartition(bytes([STOP_CODE]))[2].lstrip(bytes(range(0, 64, 4))))
        for tape in self.tapes:
            if frame < len(tape.codes):
                return tape.place(frame)
            frame -= len(tape.codes)
        return f"frame {frame + 1} of a tape loaded later"
