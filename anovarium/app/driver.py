"""The one thread that owns a session. Others send it requests, and read the frames that it leaves."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from typing import Literal, TypeAlias

from textual.message import Message

from anovarium.app.evidence import evidence_of
from anovarium.app.frame import Activity, Frame, output_rows, still_copy
from anovarium.app.stop_advice import Explanation, awaits_typing, explain_halt, explain_run
from anovarium.display.keys import BY_HAND, START_KEYS
from anovarium.display.pacing import Pacer, Speed
from simulators.debug import interpreter, status_text
from simulators.debug.session import Session
from simulators.errors import InputError

FRAME_SECONDS = 1 / 12
_FRAME_SHARE = 0.2  # of the thread's time, at most: a long deck or page is slow to copy
_LEAST_SPELL = 0.03  # seconds of running between frames
_KEY_PAUSE = 0.06  # seconds for which a run at full speed leaves the interpreter to the screen after a key
_MOVES = {name: command for command in interpreter.GROUPS["Moving"] for name in (command.name, *command.aliases)}
_WORKING = Explanation("WORKING", "calm", "A long command is under way.", "Escape interrupts it.")
_NOT_WAITING = "It is kept until the program waits for typing. With MANUAL down, the program waits and reads no tape."

Voice: TypeAlias = Literal["command", "reply", "move", "operator", "error"]


@dataclass
class LogLines(Message):
    """Lines for the log."""

    lines: list[str]
    voice: Voice


@dataclass
class Completed(Message):
    line: str
    choices: list[str]


class FrameReady(Message):
    """The message that there is a new frame. The driver says so when it should not wait for the screen's timer."""


class QuitRequested(Message):
    """The user has given the command to quit."""


class Driver:
    """The owner of a session, which runs it in a thread of its own.

    Any thread may call the public methods. They return at once, and the requests are served in order.
    """

    def __init__(self, session: Session, tell: Callable[[Message], object], speed: Speed = "full") -> None:
        self._session = session
        self._tell = tell
        self._speed = speed
        self._requests: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._pacer: Pacer | None = None  # while running
        self._serving = False
        self._closed = False
        self._next_frame = self._spell_end = self._quiet_until = 0.0
        # Each count is raised by one thread only, so they need no lock.
        self._sent = self._served = 0
        self._interrupt_through = 0
        self._work, self._evidence = session.target, evidence_of(session)
        self.frame = self._new_frame("idle")
        session.poll = self._poll
        session.notify = lambda notice: tell(LogLines([notice], "reply"))

    @property
    def settled(self) -> bool:
        """Whether every request has been served, and the machine is at rest."""
        return self._served == self._sent and self.frame.activity == "idle"

    # Requests

    def obey(self, line: str, echo: bool = True) -> None:
        """Send a debugger command.

        Without `echo`, the log gets neither the line nor the account of where a move ended.
        """
        self._send(lambda: self._obey(line, echo))

    def operate(self, line_for: Callable[[Session], str]) -> None:
        """Obey a line that depends on how things stand when its turn comes."""
        self._send(lambda: self._obey(line_for(self._session), echo=False))

    def type(self, text: str) -> None:
        """Type on the Flexowriter. A program that was waiting for it goes on."""
        self._send(lambda: self._type(text))

    def complete(self, line: str) -> None:
        self._send(lambda: self._tell(Completed(line, interpreter.complete(self._session, line))))

    def run(self) -> None:
        self._send(self._run)

    def run_or_pause(self) -> None:
        if self.frame.activity == "working":
            self.pause()
        else:
            self._send(lambda: self._pause() if self._pacer else self._run())

    def pause(self) -> None:
        """End a run, and interrupt any command that was sent before."""
        self._interrupt_through = self._sent
        self._send(self._pause)

    def set_speed(self, choose: Callable[[Speed], Speed]) -> None:
        self._send(lambda: self._set_speed(choose(self._speed)))

    def call(self, target: Callable[[Session], object]) -> None:
        self._send(lambda: target(self._session))

    def make_way(self) -> None:
        """Rest a run at full speed for a moment, because a key has come.

        The screen would take twice as long over it beside a run at full speed.
        """
        if self._speed == "full":
            self._quiet_until = time.monotonic() + _KEY_PAUSE

    def close(self) -> None:
        self._closed = True
        self._send(self._pause)

    def _send(self, request: Callable[[], object]) -> None:
        self._sent += 1
        self._requests.put(request)

    # The thread

    def serve(self) -> None:
        self._session.give_notices()
        while not self._closed:
            request = None
            rest = max(self._pacer.rest(), self._quiet_until - time.monotonic()) if self._pacer else None
            with suppress(Empty):
                request = self._requests.get(timeout=rest)
            if request:
                self._serve(request)
            elif self._pacer:
                self._advance(self._pacer)

    def _serve(self, request: Callable[[], object]) -> None:
        self._serving = True
        self._next_frame = time.monotonic() + 2 * FRAME_SECONDS  # a quick command is not shown as work
        try:
            request()
        except InputError as error:
            self._tell(LogLines([str(error)], "error"))
        self._serving = False
        self._publish()
        self._served += 1
        self._tell(FrameReady())
        if self._pacer:
            self._pacer.make_way()

    def _advance(self, pacer: Pacer) -> None:
        session, timeline = self._session, self._session.timeline
        logged = timeline.logged
        self._spell_end = max(self._next_frame, time.monotonic() + _LEAST_SPELL)
        halt = pacer.advance()
        if session.trace:
            self._tell(LogLines(status_text.trace_lines(session.machine, session.trace), "reply"))
            session.trace.clear()
        answered = [entry for entry in timeline.entries[logged : timeline.logged] if entry.cause not in BY_HAND]
        if answered and not (timeline.ended and awaits_typing(session)):
            self._tell(LogLines([f"Operator, at {entry.address}: {entry.note}" for entry in answered], "operator"))
        if halt:
            self._pacer = None
            if halt.hit:
                self._tell(LogLines(status_text.reason_lines(session), "move"))
            if not self._serving:
                self._publish()
                self._tell(FrameReady())
        elif self._speed == "slow" or time.monotonic() >= self._next_frame:
            self._publish()
            if self._speed == "full":
                self._tell(FrameReady())
                pacer.make_way()

    def _poll(self) -> bool:
        """The session calls this between slices. True interrupts it."""
        if not self._serving:
            due = not self._quiet_until <= time.monotonic() < self._spell_end
            # A run is taken up again after each frame and each request. Looking ahead for the end is not cut short.
            return self._closed or (not self._session.searching and (due or not self._requests.empty()))
        due = time.monotonic() >= self._next_frame
        if due and self._session.searching:
            self.frame = replace(self.frame, activity="working", explanation=_WORKING)
            self._next_frame = time.monotonic() + FRAME_SECONDS
        elif due:
            self._publish()
        return self._closed or self._served < self._interrupt_through

    def _obey(self, line: str, echo: bool) -> None:
        session = self._session
        if echo:
            self._tell(LogLines([line], "command"))
        name, *arguments = line.partition("#")[0].lower().split() or [""]
        move = _MOVES.get(name)
        if move and move.name == "continue" and not arguments:
            self._run()
            return
        moves = bool(move) and name != "limit"
        # A move's account goes only to the log, which may be hidden, so its notices are sent apart from it.
        reply = interpreter.obey(session, line) if moves else interpreter.execute(session, line)
        lines = reply.lines
        if reply.quit:
            self._tell(QuitRequested())
        elif reply.status:
            self._tell(LogLines(lines, "error"))
            return
        if moves or session.target is not self._work:
            self._pacer = None
        if name == "press" and "-".join(arguments) in START_KEYS and not session.stop:
            self._run()
        if moves and not echo:
            lines = lines[: len(lines) - len("\n".join(status_text.halt_lines(session)).split("\n"))]
        if lines and (echo or name != "press"):
            self._tell(LogLines(lines, "move" if moves else "reply"))

    def _type(self, text: str) -> None:
        waiting = awaits_typing(self._session)
        self._session.do("load", "keyboard", text)
        if waiting:
            self._tell(LogLines([f"Typed: {text}"], "move"))
            self._run()
        else:
            self._tell(LogLines([f"Typed ahead: {text}", _NOT_WAITING], "reply"))

    def _run(self) -> None:
        self._pacer = self._pacer or Pacer(self._session, self._speed)
        if self._speed == "step":
            self._advance(self._pacer)

    def _pause(self) -> None:
        self._pacer = None

    def _set_speed(self, speed: Speed) -> None:
        self._speed = speed
        self._pacer = Pacer(self._session, speed) if self._pacer and speed != "step" else None

    def _publish(self) -> None:
        began = time.monotonic()
        self.frame = self._new_frame("working" if self._serving else "running" if self._pacer else "idle")
        interval = FRAME_SECONDS * (2 if self._speed == "full" else 1)  # nobody can follow full speed
        self._next_frame = began + max(interval, (time.monotonic() - began) / _FRAME_SHARE)

    def _new_frame(self, activity: Activity) -> Frame:
        session = self._session
        if session.target is not self._work:
            self._work, self._evidence = session.target, evidence_of(session)
        job = still_copy(session.job)
        explain = explain_run if activity == "running" else explain_halt
        return Frame(
            target=session.target,
            job=job,
            output=list(output_rows(job.machine)),
            evidence=self._evidence,
            marks=tuple(session.marks.values()),
            stop=session.stop,
            ending=session.ending if activity == "idle" else None,
            attended=session.attended,
            activity=activity,
            speed=self._speed,
            clock=self._pacer.clock() if self._pacer and activity == "running" else job.machine.seconds,
            explanation=_WORKING if activity == "working" else explain(session),
        )
