"""A reply that the Log pane cannot show. It lies over the panes until the next action."""

from __future__ import annotations

from textual.content import Content
from textual.widgets import Static

from anovarium.app.driver import LogLines
from anovarium.app.panes.log import lines_of, wrapped
from anovarium.report.text import printable

_LINES_KEPT_CLEAR = 12  # for the bars, a long banner and the top of a pane


class Reply(Static):
    def show(self, said: LogLines, log_key: int) -> None:
        width, height = self.app.size
        lines = [part for line in lines_of(said) for part in wrapped(printable(line), width - 1)]
        room = max(2, height - _LINES_KEPT_CLEAR)
        if len(lines) > room:
            lines[room - 1 :] = [f"… {len(lines) - room + 1:,} more lines are in the Log, pane {log_key}."]
        self.set_class(said.voice == "error", "error")
        self.update(Content("\n".join(lines)))
        self.display = True
