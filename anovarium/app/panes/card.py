"""One punched card, with its holes."""

from __future__ import annotations

from anovarium.app import colours
from anovarium.app.canvas import Canvas, Picture
from simulators.media.holes import ROWS, Keypunch, holes

COLUMNS = 80
_TALL, _SHORT = len(ROWS) + 1, len(ROWS) // 2 + 1
_ROWS_LEFT_FOR_LIST = 4


class CardPicture(Picture):
    """A picture of a card. Where there is little room, two rows of holes share a line."""

    _shown: object = None

    def show_card(self, image: str | None, keypunch: Keypunch | None, width: int, height: int) -> None:
        lines = next((lines for lines in (_TALL, _SHORT) if height >= lines + _ROWS_LEFT_FOR_LIST), 0)
        lines = 0 if image is None else lines
        if (image, width, lines) == self._shown:
            return
        self._shown = image, width, lines
        if lines != self.size.height or not lines:
            self.styles.height = lines
        if image is not None:
            self.show_canvas(draw_card(image, keypunch or "029", width, lines))


def draw_card(image: str, keypunch: Keypunch, width: int, lines: int) -> Canvas:
    canvas = Canvas(width, lines)
    margin = max(0, min(2, (width - COLUMNS) // 2))
    left = max(0, (width - COLUMNS) // 2)
    for y in range(lines):
        canvas.put(left - margin, y, " " * (COLUMNS + 2 * margin), colours.CARD)
    if margin:
        for y in range(lines):  # edges in the card's own colour, which are seen only where there is none
            for x in (left - margin, left + COLUMNS + margin - 1):
                canvas.put(x, y, "│", colours.CARD + colours.CARD_EDGE)
        canvas.put(left - margin, 0, "◢", colours.CARD_EDGE)
    for column, character in enumerate(image[:COLUMNS].ljust(COLUMNS)):
        x, punched = left + column, holes(character, keypunch)
        canvas.put(x, 0, character if punched else " ", colours.CARD)
        if lines == _TALL:
            for y, row in enumerate(ROWS, 1):
                if row in punched:
                    canvas.put(x, y, "▮", colours.CARD)
                elif row < 10:
                    canvas.put(x, y, str(row), colours.CARD_PRINT)
        else:
            for y, (upper, lower) in enumerate(zip(ROWS[::2], ROWS[1::2], strict=True), 1):
                canvas.put(x, y, " ▘▖▌"[(upper in punched) + 2 * (lower in punched)], colours.CARD)
    return canvas
