"""The cross-check, which fills in as the machine gives its figures."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import dataclass
from functools import partial

from textual.app import ComposeResult
from textual.message import Message

from anovarium.api.debug import checks_of
from anovarium.app import colours
from anovarium.app.canvas import Canvas, Picture
from anovarium.app.frame import Frame
from anovarium.app.panes.rows import ListPane, Pieces
from anovarium.app.threads import in_thread
from anovarium.report.text import number
from programs.framework.checks import VERDICTS, Check, is_pending
from programs.framework.figure_places import full_name
from simulators.errors import InputError

_SIGNS = {
    "exact": ("=", colours.GOOD),
    "arithmetic": ("≈", colours.GOOD),
    "defect": ("!", colours.DOUBT),
    "mismatch": ("✗", colours.BAD),
}
_REST = 3  # while the machine runs, so many times as long as a check took passes before the next
_MAX_REST = 1.0
_FIGURE, _VERDICT = 13, 13


class CheckPane(ListPane):
    """The cross-check of the output so far.

    A long deck takes a while to check, so a thread does it, on a frame's copy of the machine.
    """

    NAME = "Check"
    HELP = "Each figure beside its modern value. Enter shows the bound and the reason."
    HINT = "Enter explains · y why"

    @dataclass
    class Checked(Message):
        checks: list[Check]
        over: bool  # the job has ended, so a figure that is missing will never come
        trouble: str = ""

    def __init__(self) -> None:
        super().__init__()
        self.checks: list[Check] = []
        self.given: list[int] = []  # the rows whose figures the machine has given
        self.over = False
        self._trouble = ""
        self._header = Picture(id="columns")
        self._explaining = False
        self._asked: object = None
        self._counts: Counter[str] = Counter()
        self._news: int | None = None  # the row to bring into sight
        self._variable_width = 0
        self._checking = False
        self._latest: Frame | None = None

    def compose(self) -> ComposeResult:
        yield self._header
        yield from super().compose()

    def consider(self, frame: Frame) -> None:
        """Check a frame again if its output has changed.

        Unlike `show`, this is for every frame, since the tab carries the count.
        """
        self._latest = frame
        over = frame.ending is not None and frame.explanation.tone in ("done", "fault")
        state = frame.output, frame.machine.switches(), over
        if state != self._asked and not self._checking:
            self._asked, self._checking = state, True
            in_thread(self, "check", partial(self._check, frame, over))

    def _check(self, frame: Frame, over: bool) -> None:
        began = time.monotonic()
        try:
            checked = self.Checked(checks_of(frame.target.spec, frame.machine, over), over)
        except InputError as error:
            checked = self.Checked([], over, str(error))
        if frame.activity != "idle":
            time.sleep(min(_MAX_REST, _REST * (time.monotonic() - began)))
        self.post_message(checked)

    def on_check_pane_checked(self, checked: Checked) -> None:
        self.checks, self.over, self._trouble, self._checking = checked.checks, checked.over, checked.trouble, False
        self._variable_width = max((len(_subject(check)) for check in self.checks), default=0)
        before = set(self.given)
        self.given = [row for row, check in enumerate(self.checks) if self.over or not is_pending(check)]
        self._counts = Counter(self.checks[row].verdict for row in self.given)
        self._counts["weak"] = sum(self.checks[row].weak for row in self.given)
        wrong = [row for row in self.given if self.over and not self.checks[row].ok]
        fresh = [row for row in self.given if row not in before] or self.given or [0]
        if wrong or before != set(self.given):
            self._news = wrong[0] if wrong else fresh[-1]
        self.redraw()
        if self._latest:
            self.consider(self._latest)

    def draw(self) -> None:
        canvas = Canvas(self.size.width, 1)
        canvas.put(0, 0, self._trouble or self._cells("Figure", "Machine", "Modern") + "Verdict", colours.FAINT)
        self._header.show_canvas(canvas)
        self.rows.fill(len(self.checks))
        if self._news is not None:
            self.rows.go(self._news)
            self._news = None
        self.note.say(self._reason(self.checks[self.rows.cursor]) if self._explaining and self.checks else "")

    def line(self, row: int) -> Pieces:
        check = self.checks[row]
        name = f"{_subject(check):<{self._variable_width}} {check.source} {check.quantity}".lstrip()
        modern = number(check.modern, 10)
        if is_pending(check) and not self.over:
            return [(self._cells(name, "·", modern) + "  to come", colours.FAINT)]
        sign, style = _SIGNS[check.verdict]
        if check.weak and check.ok:
            sign, style = "?", colours.DOUBT
        cells = self._cells(name, check.printed or number(check.machine, 10), modern)
        return [(cells, colours.PLAIN), (f"{sign} {check.verdict}", style)]

    def tab(self) -> str:
        return f"Check {len(self.given):,}/{len(self.checks):,}"

    def heading(self) -> str:
        return f"Cross-check · {len(self.given):,} of {len(self.checks):,} figures"

    def footing(self) -> str:
        return " · ".join(filter(None, [self._tally(), super().footing()]))

    def outcome(self) -> str:
        """The verdicts on a job that has ended, once they are known."""
        return self._tally() if self.over and not self._checking else ""

    @property
    def passed(self) -> bool:
        return all(check.ok for check in self.checks)

    def _tally(self) -> str:
        return ", ".join(f"{self._counts[name]:,} {name}" for name in (*VERDICTS, "weak") if self._counts[name])

    def figure(self) -> str:
        return f"check {full_name(self.checks[self.rows.cursor])}" if self.checks else ""

    def action_choose(self) -> None:
        self._explaining = not self._explaining
        self.redraw()

    def _reason(self, check: Check) -> str:
        if is_pending(check) and not self.over:
            return "The machine has not yet given this figure."
        reason = check.reason or "equal to the modern value, to the digits printed"
        weak = " (weak: over 1% of the figure)" if check.weak else ""
        return f"{check.source} {check.quantity}, bound {number(check.bound, 2)}{weak}: {reason}"

    def _cells(self, name: str, machine: str, modern: str) -> str:
        room = max(8, min(48, self.size.width - 2 * (_FIGURE + 1) - _VERDICT - 3))
        if len(name) > room:
            name = f"{name[: room // 2]}…{name[len(name) - (room - 1) // 2 :]}"
        return f"{name:<{room}} {machine:>{_FIGURE}} {modern:>{_FIGURE}}  "


def _subject(check: Check) -> str:
    return check.variable if check.problem == 1 else f"{check.problem}:{check.variable}"
