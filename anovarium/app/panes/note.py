"""A few lines at the foot of a pane, about the row under its cursor."""

from textual.content import Content
from textual.widgets import Static

from anovarium.report.text import printable


class Note(Static):
    text = ""

    def say(self, text: str) -> None:
        """Show a text; with none, the note takes no room."""
        if text != self.text:
            self.text = text
            self.update(Content(printable(text)))
            self.display = bool(text)
