"""The owner of a live page's session. It runs in the browser's worker, takes requests, and answers with views."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from time import monotonic
from typing import Literal

from anovarium.api.debug import checks_of
from anovarium.display.captions import passed_over
from anovarium.display.keys import BY_HAND, START_KEYS, key_name
from anovarium.display.pacing import Pacer
from anovarium.display.portrait import dial_turned, portrait_of
from anovarium.live import views
from anovarium.live.link import Link, Touch
from anovarium.live.loading import job_view, load
from anovarium.live.views import View
from anovarium.report.run import tally
from anovarium.report.text import duration
from programs.framework.checks import Check, weak_notes
from simulators.debug import status_text
from simulators.errors import InputError

SLICE = 0.04  # seconds of running, after which a request is heard
FRAME = 0.05  # seconds between frames
_SLOW_VIEWS = 0.7  # seconds between looks at storage and at the cross-check, while running
_BY_HAND = "You have worked the console. The check still expects the settings of the write-up."


class Player:
    """An exhibit on a live page. Each request is a method here, and but for `why` each is soon answered.

    A long move is a generator, which `tick` takes a step further. `opening` is the instruction count at which the
    sample is joined, and `length` that at which it ends.
    """

    def __init__(self, target: str, opening: int, length: int) -> None:
        self._target, self._opening, self._sample_length = target, opening, length
        self._answer: View = {}
        self._pacer: Pacer | None = None
        self._deadline = self._frame_due = self._slow_due = 0.0
        self._load(Link())
        self._requests: dict[str, Callable[..., None]] = {
            each.__name__: each
            for each in (
                self.open, self.change, self.run, self.pause, self.step, self.back, self.finish, self.seek,
                self.press, self.set, self.turn, self.link, self.card, self.why, self.tick,
            )
        }  # fmt: skip

    def serve(self, request: str) -> str:
        """Obey a JSON list of a method's name and its arguments, and give the views that have changed."""
        name, *arguments = json.loads(request)
        self._deadline = monotonic() + SLICE
        try:
            self._requests[name](*arguments)
        except InputError as error:
            self._answer["refusal"] = {"request": name, "text": str(error)}
            if name == "tick":
                self.pause()
        if name != "tick" or not self._task or monotonic() >= self._frame_due:
            self._describe()
        self._answer["rest"] = None if not self._task else self._pacer.rest() if self._pacer else 0
        self._answer["seeking"] = self._activity == "seeking"
        answer, self._answer = self._answer, {}
        return json.dumps(answer)

    def first_views(self) -> View:
        """Give the views with which the page is drawn while the runtime loads."""
        self._session.goto(self._opening)
        self._describe()
        return self._answer

    # Requests

    def open(self, fragment: str) -> None:
        """Go to the moment of a link. An empty one gives the sample, where the page opens."""
        link = Link.parse(fragment)
        if link.data is None and self._link == Link():  # the sample is there already, and its past is worth keeping
            self._answer["job"] = self._job
        else:
            self._load(link)
        self._begin("seeking", self._replay(link))

    def change(self, data: str, roles: dict[str, str] | None) -> None:
        self._load(Link(data=data, roles=roles))
        self.finish()

    def run(self) -> None:
        self._go_on()
        self._begin("running", self._paced())

    def pause(self) -> None:
        self._begin("idle", None)

    def step(self) -> None:
        self._go_on()
        self.pause()
        self._session.step()

    def back(self) -> None:
        self.pause()
        self._session.back()

    def finish(self) -> None:
        self._go_on()
        self._begin("finishing", self._travel(None))

    def seek(self, instructions: int) -> None:
        self._begin("seeking", self._travel(instructions))

    def press(self, key: str) -> None:
        self._touch("press", key)
        if key in START_KEYS and not self._session.stop:
            self.run()

    def set(self, switch: str, position: str) -> None:
        self._touch("set", switch, position)

    def turn(self, knob: str) -> None:
        """Turn a switch, or one dial of a row such as `console 3`, to its next position."""
        switch, _, place = knob.partition(" ")
        machine = self._session.machine
        setting = machine.switches()[switch]
        if place:
            self.set(switch, dial_turned(setting, int(place), 1))
        else:
            positions = portrait_of(machine.name).switches[switch]
            self.set(switch, positions[(positions.index(setting) + 1) % len(positions)])

    def link(self) -> None:
        at = self._session.machine.instructions
        self._answer["link"] = self._link._replace(at=at, touches=self._touches_until(at)).fragment()

    def card(self, lines: list[str]) -> None:
        """Punch the last of some lines of the data, to be looked at."""
        self._answer["card"] = views.keypunch_view(self._session.machine, lines, self._story)

    def why(self, problem: int, variable: str, source: str, quantity: str) -> None:
        from anovarium.live.reasons import named_check, why_view

        self.pause()
        check = named_check(self._checks, problem, variable, source, quantity)
        self._answer["why"] = why_view(self._session, check, is_table=self._link.roles is not None)

    def tick(self) -> None:
        if self._task and not next(self._task, False):
            self.pause()

    # Moves. Each yields True for as long as it has more to do.

    def _paced(self) -> Iterator[bool]:
        if self._session.is_over:  # so Run plays it again
            yield from self._travel(self._start)
        self._pacer = Pacer(self._session, "authentic")
        while not self._pacer.advance():
            yield True

    def _travel(self, goal: int | None) -> Iterator[bool]:
        session = self._session
        if goal is not None and goal <= session.machine.instructions:
            session.goto(goal)
            return
        while session.run(None if goal is None else goal - session.machine.instructions).reason == "interrupted":
            yield True

    def _replay(self, link: Link) -> Iterator[bool]:
        for touch in link.touches:
            yield from self._travel(touch.at)
            self._touch(touch.verb, touch.target, touch.position)
        yield from self._travel(self._start if link.at is None else link.at)

    def _begin(self, activity: str, task: Iterator[bool] | None) -> None:
        self._activity, self._task = activity, task
        self._pacer = None

    def _load(self, link: Link) -> None:
        loaded = load(self._target, link)
        self._link = Link(data=link.data, roles=loaded.roles)
        self._session, self._notes = loaded.session, loaded.notes
        self._session.notify = self._notes.append
        self._session.poll = self._interrupt
        self._start, self._length = (self._opening, self._sample_length) if link.data is None else (0, 0)
        self._shown: dict[str, object] = {}
        self._checks: list[Check] = []
        self._answer["job"] = self._job = job_view(loaded)
        self._story = loaded.story
        self.pause()

    def _interrupt(self) -> bool:
        return self._task is not None and not self._session.searching and monotonic() >= self._deadline

    def _touch(self, verb: Literal["press", "set"], target: str, position: str = "") -> None:
        at = self._session.machine.instructions
        self._session.do(verb, target, *([position] if verb == "set" else []))
        self._link = self._link._replace(touches=(*self._touches_until(at), Touch(at, verb, target, position)))
        self._shown.clear()

    def _touches_until(self, at: int) -> tuple[Touch, ...]:
        return tuple(touch for touch in self._link.touches if touch.at <= at)

    def _go_on(self) -> None:
        """Press the key that goes on, if the visitor has stopped the machine from its console."""
        stop = self._session.stop
        if stop and stop.cause in BY_HAND and stop.key:
            self._touch("press", stop.key)

    # Views

    def _describe(self) -> None:
        session, machine, answer = self._session, self._session.machine, self._answer
        stop = session.stop
        over = not self._task and session.is_over and not (stop and stop.cause in BY_HAND)
        done = over and session.ending == "done"
        self._length = machine.instructions if done else max(self._length, machine.instructions)
        output = views.output_view(machine)
        if self._is_new("output", output):
            answer["output"] = output
        if not self._task or (self._activity != "seeking" and monotonic() >= self._slow_due):
            began = monotonic()
            answer["words"] = views.words_in_use(machine)
            if self._is_new("results", (output, dict(machine.lines_out()), over)):
                answer["results"] = self._results(over)
            self._slow_due = monotonic() + max(_SLOW_VIEWS, 5 * (monotonic() - began))
        clock = self._pacer.clock() if self._pacer else machine.seconds
        notes = [*self._notes, *(weak_notes(self._checks) if over else ())]
        answer["frame"] = {
            "activity": "over" if over else self._activity,
            "status": self._status(over),
            "instructions": machine.instructions,
            "length": self._length,
            "clock": duration(clock),
            "answered": done and self._link == Link(),
            "digest": machine.digest() if over else "",
            "notes": [*notes, _BY_HAND] if self._touches_until(machine.instructions) else notes,
            "panel": views.panel_view(machine, self._task is not None),
            "storage": views.storage_view(machine, clock),
            "reader": views.reader_view(machine),
        }
        self._frame_due = monotonic() + FRAME

    def _results(self, over: bool) -> View:
        self._checks = []
        try:
            self._checks = checks_of(self._session.target.spec, self._session.machine, over)
        except ImportError as error:  # a library that has no build for the browser, such as the readers of workbooks
            return views.unchecked_view(f"The cross-check cannot run in a browser, since it needs {error.name}.")
        except InputError as error:
            return views.unchecked_view(f"These data cannot be cross-checked: {error}")
        return views.results_view(self._checks, not over, dict(self._story.names))

    def _is_new(self, name: str, view: object) -> bool:
        new, self._shown[name] = self._shown.get(name) != view, view
        return new

    def _status(self, over: bool) -> str:
        """Say what the machine is doing. While it runs the words seldom change, since a screen reader speaks them."""
        session, machine, stop = self._session, self._session.machine, self._session.stop
        if self._pacer and self._pacer.behind:
            return f"Running, but this browser cannot keep the real pace of the {machine.title}."
        if self._activity == "running":
            notes = [entry.note for entry in session.log[-1:] if entry.cause not in BY_HAND]
            return " At the last stop: ".join([f"Running at the {machine.title}'s own pace.", *notes])
        if self._task:
            return "Running at full speed." if self._activity == "finishing" else "Going to that moment."
        if over:
            ending = "Finished." if session.ending == "done" else status_text.stop_lines(session)[0]
            return f"{ending} {tally(self._checks)}" if self._checks else ending
        if session.ending == "limit":
            return f"Stopped after {machine.instructions:,} instructions: the program may be in an endless loop."
        if stop and stop.cause in BY_HAND:
            return stop.message + (f" Run presses {key_name(stop.key)}." if stop.key else "")
        if machine.instructions == self._start:
            return f"Ready: press Run. {passed_over(machine.seconds) if self._start else ''}".strip()
        return f"Paused after instruction {machine.instructions:,}, before {session.job.place().rstrip(',')}."
