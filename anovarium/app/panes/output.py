"""What the machine has made: punched cards, a typed page or a printed one. Each line leads to its moment."""

from __future__ import annotations

from textual.app import ComposeResult

from anovarium.app import colours
from anovarium.app.frame import OutputRow
from anovarium.app.machine_view import view_of
from anovarium.app.panes.card import CardPicture
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.catalog import media_forms

_TITLES = {"punch": "Punch stacker", "printer": "Printer", "typewriter": "Flexowriter"}
_BAR_LINES = 3


class OutputPane(ListPane):
    NAME = "Output"
    HELP = "Enter goes back to the moment at which a card or line was made."
    HINT = "Enter goes to its moment · ← → pan"
    EMPTY = "Nothing yet. o runs to the next card or line."

    def __init__(self) -> None:
        super().__init__()
        self._card = CardPicture()

    def compose(self) -> ComposeResult:
        yield self.rows
        yield self._card

    @property
    def _chosen(self) -> OutputRow | None:
        """Skipped paper stands for the line after it."""
        return next((row for row in self.frame.output[self.rows.cursor : self.rows.cursor + 3] if row.number), None)

    def draw(self) -> None:
        output, machine = self.frame.output, self.frame.machine.name
        self.rows.fill(len(output), view_of(machine).output_width)
        self.follow(len(output), len(output) - 1)
        forms = media_forms(machine)
        self.set_class(not forms.shown_card, "paper")
        chosen = self._chosen
        image = str(chosen.content) if chosen and chosen.device == "punch" else None
        self._card.show_card(image, forms.keypunch, *self.size)

    def line(self, row: int) -> Pieces:
        device, number, content = self.frame.output[row]
        margin = f"{number or '':>4} "
        if not isinstance(content, str):
            spans = [(span.text, colours.PAPER + colours.RED_RIBBON if span.red else colours.PAPER) for span in content]
            return [(margin, colours.PAPER + colours.PAPER_MARGIN), *spans]
        if shown_card := media_forms(self.frame.machine.name).shown_card:
            text = shown_card(content) if device == "punch" else content
            return [(margin, colours.FAINT), (text, colours.LIT if row == self.rows.cursor else colours.PLAIN)]
        paper = colours.CARD if device == "punch" else colours.PAPER_BAR if row // _BAR_LINES % 2 else colours.PAPER
        return [(margin, paper + colours.PAPER_MARGIN), (content, paper)]

    def heading(self) -> str:
        counts = self.frame.machine.lines_out()
        shown = [device for device, count in counts.items() if count] or list(counts)[:1]
        return " · ".join(
            f"{_TITLES.get(device, device.capitalize())} · {counts[device]:,} {'card' if device == 'punch' else 'line'}"
            + ("s" if counts[device] != 1 else "")
            for device in shown
        )

    def action_choose(self) -> None:
        if chosen := self._chosen:
            self.want(f"goto {chosen.device} {chosen.number}")
