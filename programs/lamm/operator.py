"""The operator, who loads the tapes and answers each stop as the write-up directs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from programs.lamm.crosscheck import outgrows_a_word
from programs.lamm.data import DataTape
from programs.lamm.listing import ORIGIN, at
from simulators.job import Response
from simulators.lgp30 import loading
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.tapes import Tape
from simulators.lgp30.words import format_address
from simulators.machine import Action, Stop

TAB_STOPS = "12"  # our choice: the widest figure takes eleven columns
LOADED = "The library and the program have loaded. Put in a fresh sheet and pressed Start."
FINAL_STOP = at("0663")

_START = (Action("press", "start"),)
_LEVEL_0_OVERFLOW = "the level 0 sum of squares has reached 2^30. Pressed Start; that line will be wrong."
# The stops after which the run is worth going on with.
_KNOWN_STOPS = {
    ("overflow", at("0124")): _LEVEL_0_OVERFLOW,
    ("overflow", at("0507")): _LEVEL_0_OVERFLOW,
    ("divide", at("0221")): "level 0 has under two degrees of freedom. Pressed Start; its mean square means nothing.",
    ("divide", at("0332")): "a cell above level 0 has one observation. Pressed Start; no figure suffers.",
    ("programmed", at("0429")): "a sum of squares has reached 2^29. Pressed Start; it will be typed modulo 2^29.",
}
_CAUSES = {"overflow": "Overflow", "divide": "Divide check", "programmed": "Error stop"}


@dataclass(frozen=True, slots=True)
class Operator:
    machine: Lgp30
    data: DataTape
    logarithms: bool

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
        if meaning := _KNOWN_STOPS.get((stop.cause, stop.address)):
            return Response(f"{_CAUSES[stop.cause]} at Lo+{format_address(stop.address - ORIGIN)}: {meaning}", _START)
        if stop.cause in ("overflow", "divide") and outgrows_a_word(self.data, self.logarithms):
            meaning = "a cell's figures are too large for a word. Pressed Start; some will be wrong."
            return Response(f"{_CAUSES[stop.cause]} at {format_address(stop.address)}: {meaning}", _START)
        # The data were checked before the run, so the fault is the program's.
        return Response(f"Lamm's program cannot go on. {stop.message}", (), "fault")

    def _finished(self) -> Response:
        if early := self.machine.early_prints:
            first = format_address(self.machine.cpu.first_early_print)
            return Response(f"{early:,} characters were printed too early and lost, the first at {first}.", (), "fault")
        return Response("Final stop at Lo+0663: the analysis is complete.", (), "done")
