"""A grid of characters to draw on, and the widget that shows one."""

from __future__ import annotations

from itertools import groupby

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from anovarium.app import ink


class Canvas:
    """For characters that are one cell wide. What falls outside is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._cells = [[(" ", ink.PLAIN)] * width for _ in range(height)]

    def put(self, x: int, y: int, text: str, style: Style = ink.PLAIN) -> int:
        """The result is the column after the text."""
        if 0 <= y < self.height:
            first = max(0, x)
            seen = text[first - x : max(0, self.width - x)]
            self._cells[y][first : first + len(seen)] = [(character, style) for character in seen]
        return x + len(text)

    def shade(self, region: Region, style: Style) -> None:
        for row in self._cells[region.y : region.bottom]:
            row[region.x : region.right] = [(text, old + style) for text, old in row[region.x : region.right]]

    def lamp(self, x: int, y: int, lit: bool, label: str = "", colour: Style = ink.LIT) -> int:
        after = self.put(x, y, "●" if lit else "○", colour if lit else ink.UNLIT)
        return self.put(after + 1, y, label, colour if lit else ink.FAINT) if label else after

    def strips(self) -> list[Strip]:
        return [
            Strip(
                [Segment("".join(cell[0] for cell in run), style) for style, run in groupby(row, lambda cell: cell[1])],
                self.width,
            )
            for row in self._cells
        ]


class Picture(Widget):
    """It repaints only the lines that have changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._strips: list[Strip] = []

    def blank(self) -> Canvas:
        return Canvas(*self.size)

    def hang(self, canvas: Canvas) -> None:
        old, self._strips = self._strips, canvas.strips()
        if len(old) != len(self._strips):
            self.refresh()
        elif changed := [y for y, strip in enumerate(self._strips) if strip != old[y]]:
            self.refresh(*(Region(0, y, canvas.width, 1) for y in changed))

    def render_line(self, y: int) -> Strip:
        strip = self._strips[y] if y < len(self._strips) else Strip([])
        return strip.adjust_cell_length(self.size.width, ink.PLAIN).apply_style(self.rich_style)
