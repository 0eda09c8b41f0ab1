"""Why the machine stands still, what the write-up says to do, and which key goes on."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from anovarium.app.machine_view import view_of
from anovarium.display.keys import BY_HAND, key_name
from simulators.debug import status_text
from simulators.debug.session import Session

Tone: TypeAlias = Literal["calm", "mark", "done", "fault"]

_LABELS: dict[str, tuple[str, Tone]] = {
    "breakpoint": ("BREAKPOINT", "mark"),
    "watchpoint": ("WATCHPOINT", "mark"),
    "done": ("FINISHED", "done"),
    "bad-input": ("BAD INPUT", "fault"),
    "fault": ("FAULT", "fault"),
    "limit": ("LIMIT", "fault"),
}


class Explanation(NamedTuple):
    label: str  # a word or two
    tone: Tone
    text: str
    way_on: str = ""


def awaits_typing(session: Session) -> bool:
    stop = session.stop
    return stop is not None and stop.cause in view_of(session.machine.name).typing_stops


def explain_halt(session: Session) -> Explanation:
    stop, halt = session.stop, session.halt
    reasons = [] if halt.reason == "interrupted" else status_text.reason_lines(session)
    press = f"g presses {key_name(stop.key)}" if stop and stop.key else ""
    if stop and awaits_typing(session) and (session.ending or not session.attended):
        return Explanation("WAITING", "mark", stop.message, "t types on the Flexowriter.")
    if stop and stop.cause in BY_HAND:
        return Explanation("STOPPED", "mark", stop.message, press and f"{press}.")
    text = " ".join([*reasons, *(line for line in status_text.stop_lines(session) if not line.startswith("Key: "))])
    if session.ending:
        if session.ending == "done" and session.target.spec.kind == "exhibit":
            press = ""  # its write-up ends here
        ways = ["b steps back", "r runs back"] if session.timeline.history else []
        if press:
            ways.append(press)
        return Explanation(*_LABELS[session.ending], text, f"{'; '.join(ways)}." if ways else "")
    label, tone = _LABELS.get(halt.reason) or (("STOPPED", "mark") if stop else ("PAUSED", "calm"))
    if stop and not session.attended:
        return Explanation(label, tone, text, f"{press or 'Use the console'}; a calls the operator back.")
    way_on = "Space lets the operator answer." if stop else "Space runs; s steps."
    return Explanation(label, tone, text or f"Before {session.job.place().rstrip(',')}.", way_on)


def explain_run(session: Session) -> Explanation:
    log = session.timeline.entries[: session.timeline.logged]
    notes = [entry.note for entry in log[-1:] if entry.cause not in BY_HAND]
    return Explanation("RUNNING", "calm", f"At the last stop: {notes[0]}" if notes else "", "Space pauses.")
