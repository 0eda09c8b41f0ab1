"""A grid of characters to draw on, and the widget that shows one."""

from __future__ import annotations

from functools import cached_property
from itertools import groupby
from operator import itemgetter

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from anovarium.app import colours


class Canvas:
    """A grid of styled characters, each one cell wide. What falls outside is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.cells = [[(" ", colours.PLAIN)] * width for _ in range(height)]

    def put(self, x: int, y: int, text: str, style: Style = colours.PLAIN) -> int:
        """Write a text, and return the column after it."""
        if 0 <= y < self.height:
            first = max(0, x)
            seen = text[first - x : max(0, self.width - x)]
            self.cells[y][first : first + len(seen)] = [(character, style) for character in seen]
        return x + len(text)

    def shade(self, region: Region, style: Style) -> None:
        for row in self.cells[region.y : region.bottom]:
            row[region.x : region.right] = [(text, old + style) for text, old in row[region.x : region.right]]

    def lamp(self, x: int, y: int, lit: bool, label: str = "", colour: Style = colours.LIT) -> int:
        after = self.put(x, y, "●" if lit else "○", colour if lit else colours.UNLIT)
        return self.put(after + 1, y, label, colour if lit else colours.FAINT) if label else after

    def strip(self, y: int) -> Strip:
        runs = groupby(self.cells[y], itemgetter(1))
        return Strip([Segment("".join(map(itemgetter(0), run)), style) for style, run in runs], self.width)


class Picture(Widget):
    """A widget that shows a canvas, and repaints only the lines that have changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._canvas = Canvas(0, 0)

    def blank(self) -> Canvas:
        return Canvas(*self.size)

    def show_canvas(self, canvas: Canvas) -> None:
        old, self._canvas = self._canvas, canvas
        if (old.width, old.height) != (canvas.width, canvas.height):
            self.refresh()
        elif changed := [y for y, row in enumerate(canvas.cells) if row != old.cells[y]]:
            self.refresh(*(Region(0, y, canvas.width, 1) for y in changed))

    def render_line(self, y: int) -> Strip:
        strip = self._canvas.strip(y) if y < self._canvas.height else Strip([])
        return strip.adjust_cell_length(self.size.width, colours.PLAIN).apply_style(self._ground)

    @cached_property
    def _ground(self) -> Style:
        """Textual works this out afresh each time, which would be for every line."""
        return self.rich_style
