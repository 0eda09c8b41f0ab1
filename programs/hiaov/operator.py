"""The operator, who loads the deck and answers each stop as the thesis's chapter II directs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from programs.framework.stops import answer
from programs.hiaov.console import LOADING, Console
from programs.hiaov.data import DataDeck
from simulators.ibm650.machine import Ibm650
from simulators.job import Response
from simulators.machine import Action, Stop
from simulators.procedures.procedure import Rule

# The console is to be changed once six cards have loaded. With nine in the hopper the reader waits just there,
# because three stay in its feed.
FIRST_HANDFUL = 9

# The program register at the stops for the console.
WRONG_CONSOLE = "0180001206"
CONSOLE_UNLIKE_DUMP = "0180001303"

START = Action("press", "program-start")


@dataclass(frozen=True, slots=True)
class Operator:
    machine: Ibm650
    program: Sequence[str]  # card images; for a restart, without the transfer card
    deck: DataDeck
    console: Console  # as asked for; a restart goes on with the dump's
    rules: Sequence[Rule]  # the manifest's, for the stops whose answers do not depend on the job

    def begin(self, program_switch: str, error_switch: str) -> None:
        """The section "Starting the Program"."""
        switches = {"console": LOADING, "address": "1400", "programmed": program_switch, "error": error_switch}
        for switch, position in (switches | {"overflow": "stop", "control": "run"}).items():
            self.machine.set_switch(switch, position)
        self.machine.load("reader", self.program[:FIRST_HANDFUL])
        for key in ("computer-reset", "program-start", "read-start"):
            self.machine.press(key)

    def __call__(self, stop: Stop) -> Response:
        if stop.cause == "reader":
            return self._reader_waits()
        if stop.cause == "programmed" and (response := self._programmed_stop(stop)):
            return response
        # The data were checked before the run, so the fault is the program's.
        return Response(f"HI-AOV cannot go on; the last card read was {self._last_card()}. {stop.message}", (), "fault")

    def _reader_waits(self) -> Response:
        if len(self.machine.cards) <= FIRST_HANDFUL:
            # With the program switch at RUN a console unlike the dump's is an endless loop, and not a stop.
            console = self._final_console() if self.machine.switches()["programmed"] == "run" else self.console
            rest = (*self.program[FIRST_HANDFUL:], *(card.image for card in self.deck.cards))
            return Response(
                f"Six cards have loaded. Changed the console to {console} and put the other cards in the hopper.",
                (
                    _set_console(console),
                    Action("load", "reader", rest),
                    Action("press", "read-start"),
                    Action("press", "end-of-file"),
                ),
            )
        if self._cards_left():
            return Response("", (Action("press", "read-start"), Action("press", "end-of-file")))
        if self.deck.problems[-1].finished:
            return Response("All the cards have been read.", (), "done")
        return Response("The deck ends at a memory dump, from which the problem can be restarted.", (), "done")

    def _programmed_stop(self, stop: Stop) -> Response | None:
        word = self.machine.registers()["program"]
        console = self._final_console()
        if word in (WRONG_CONSOLE, CONSOLE_UNLIKE_DUMP) and self.machine.switches()["console"] != console.word:
            fault = "is not acceptable" if word == WRONG_CONSOLE else "differs from the dump's"
            note = f"Stop {word}: the console {fault}. Set it to {console} and pressed PROGRAM START."
            return Response(note, (_set_console(console), START))
        return answer(self.rules, stop, self.machine, self._last_card)

    def _final_console(self) -> Console:
        return self.deck.restart.console if self.deck.restart else self.console

    def _cards_left(self) -> int:
        return len(self.program) + len(self.deck.cards) - self.machine.cards_read

    def _last_card(self) -> str:
        at = self.machine.cards_read - len(self.program) - 1
        if 0 <= at < len(self.deck.cards):
            return self.deck.cards[at].place
        return f"card {self.machine.cards_read} of the program deck"


def _set_console(console: Console) -> Action:
    return Action("set", "console", (console.word,))
