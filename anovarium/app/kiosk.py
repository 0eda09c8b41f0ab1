"""A workbench that plays its job at authentic pace, with captions, until a visitor takes it over."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from textual.app import ComposeResult
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from anovarium.api.debug import exhibit_of
from anovarium.app.workbench import Workbench
from anovarium.display import captions
from anovarium.display.pacing import pass_over_loading
from simulators.debug.session import Session

_INVITATION = "Do touch. Space pauses, s takes one step, and b takes one back, which the real machine never could."


class Schedule(NamedTuple):
    """The kiosk's timings, in seconds."""

    caption: float = 12
    lead_in: float = 30  # of the machine's time, shown before its first output
    ending: float = 20  # for which a finished job stays
    least_turn: float = 60  # so that a quick job's captions can be read
    idle: float = 90  # after a visitor's last touch
    tick: float = 0.25


class KioskWorkbench(Workbench):
    @dataclass
    class Joined(Message):
        seconds: float  # of the run that were passed over

    class TurnOver(Message):
        """The exhibit has been played and seen."""

    def __init__(self, session: Session, schedule: Schedule, clock: Callable[[], float] = time.monotonic) -> None:
        self.caption = Static(id="caption")
        super().__init__(session, kiosk=True)
        spec = session.target.spec
        exhibit = spec.kind == "exhibit"
        self._story = [*captions.story(exhibit_of(spec).manifest), _INVITATION] if exhibit else [session.target.title]
        self._schedule, self._clock = schedule, clock
        self._began = clock()
        self.ended: float | None = None
        self._playing = False
        self._showing = ""
        self.taken_over = spec.kind == "blank"  # which has nothing to play

    def compose(self) -> ComposeResult:
        for part in super().compose():
            if part is self.banner:
                yield self.caption
            yield part

    def on_mount(self) -> None:
        self.set_interval(self._schedule.tick, self._tick)
        self._say(self._story[0])
        self.driver.set_speed(lambda _: "authentic")
        self.driver.call(self._pass_over_loading)

    def _pass_over_loading(self, session: Session) -> None:
        """Join the run shortly before its output. This runs on the driver's thread."""
        self.post_message(self.Joined(pass_over_loading(session, self._schedule.lead_in)))

    def on_kiosk_workbench_joined(self, joined: Joined) -> None:
        if joined.seconds:
            self._story.insert(1, captions.passed_over(joined.seconds))
        if not self.taken_over:
            self._playing = True
            self.driver.run()

    def _tick(self) -> None:
        now, schedule = self._clock(), self._schedule
        turn = int((now - self._began) / schedule.caption)
        self._say(self._story[turn % len(self._story)])
        if self.taken_over or not self._playing:
            return
        if self.driver.settled:
            self.ended = now if self.ended is None else self.ended
        leaving = None if self.ended is None else max(self.ended + schedule.ending, self._began + schedule.least_turn)
        closing = leaving is not None and now >= leaving - schedule.ending
        if closing and self.check_pane and self.check_pane.over:
            self._story = [captions.closing(self.check_pane.checks, self.frame.machine.seconds)]
        if self.has_class("alone"):
            # A small screen has room for one pane, so the chief ones take turns.
            names = ["Check"] if closing else ["Console", "Output" if self.frame.output else "Reader", "Tape"]
            panes = [pane for pane in self.arrangement.panes if pane.NAME in names]
            if panes and panes[turn % len(panes)] is not self.arrangement.chosen:
                self.choose(panes[turn % len(panes)])
        if leaving is not None and now >= leaving:
            self._playing = False
            self.post_message(self.TurnOver())

    def _say(self, text: str) -> None:
        if text != self._showing:
            self._showing = text
            self.caption.update(Content(text))
