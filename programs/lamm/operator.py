"""The operator, who loads the tapes and answers each stop as the write-up directs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from programs.framework.stops import answer
from programs.lamm.data import DataTape
from programs.lamm.listing import at
from simulators.job import Response
from simulators.lgp30 import loading
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.tapes import Tape
from simulators.lgp30.words import format_address
from simulators.machine import Action, Stop
from simulators.procedures.procedure import Rule

TAB_STOPS = "12"  # our choice: the widest figure takes eleven columns
LOADED = "The library and the program have loaded. Put in a fresh sheet and pressed Start."
FINAL_STOP = at("0663")

_START = (Action("press", "start"),)
_CAUSES = {"overflow": "Overflow", "divide": "Divide check"}


@dataclass(frozen=True, slots=True)
class Operator:
    machine: Lgp30
    data: DataTape
    logarithms: bool
    rules: Sequence[Rule]  # the manifest's
    outgrows_a_word: Callable[[DataTape, bool], bool]

    def begin(self, bootstrap: Tape, programs: Sequence[Tape]) -> None:
        """Fill the bootstrap from the console. The typing that loading makes is not kept."""
        for tape in (bootstrap, *programs, self.data.tape):
            self.machine.mount(tape)
        self.machine.set_switch("paper", "out")
        self.machine.set_switch("tabs", TAB_STOPS)
        for action in loading.hand_fill(loading.bootstrap_of(bootstrap)):
            self.machine.act(action)

    def __call__(self, stop: Stop) -> Response:
        machine = self.machine
        still_loading = machine.switches()["paper"] == "out"
        # The tape in a saved state may be an earlier release's, so neither its length nor its loop's address is known.
        if still_loading and stop.cause == "programmed" and machine.halts == 1:
            return Response("The bootstrap has loaded the input routine. Pressed Start.", _START)
        if still_loading and loading.is_transfer_stop(stop, machine):
            buttons = loading.switch("paper", "in"), loading.button("transfer-control", self.logarithms)
            return Response(LOADED, (*buttons, *_START))
        if still_loading and stop.cause == "programmed" and stop.address == loading.ERROR_STOP:
            cause = "a routine's tape has a bad code word, or a checksum that does not agree"
            return Response(f"The input routine stopped at 0062: {cause}.", (), "bad-input")
        if stop.cause == "programmed" and stop.address == FINAL_STOP:
            return self._finished()
        if response := answer(self.rules, stop, machine):
            return response
        if stop.cause in ("overflow", "divide") and self.outgrows_a_word(self.data, self.logarithms):
            meaning = "a cell's figures are too large for a word. Pressed Start; some will be wrong."
            return Response(f"{_CAUSES[stop.cause]} at {format_address(stop.address)}: {meaning}", _START)
        # The data were checked before the run, so the fault is the program's.
        return Response(f"Lamm's program cannot go on. {stop.message}", (), "fault")

    def _finished(self) -> Response:
        if early := self.machine.early_prints:
            first = format_address(self.machine.cpu.first_early_print)
            return Response(f"{early:,} characters were printed too early and lost, the first at {first}.", (), "fault")
        return Response("Final stop at Lo+0663: the analysis is complete.", (), "done")
