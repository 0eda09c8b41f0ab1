"""Remake debugger.svg from the app itself: `python -m docs.images.debugger`, in the checkout."""

from __future__ import annotations

import asyncio
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from rich.segment import Segment

from anovarium.api.debug import open_session
from anovarium.app.application import DebuggerApp
from anovarium.app.workbench import Workbench

COLUMNS, LINES = 140, 45
COMMANDS = ("goto card 73", "break 1810", "reverse", "who 1810")
WIDE, HIGH, MARGIN = 9, 18, 8  # pixels
FONTS = "'DejaVu Sans Mono',Menlo,Consolas,'Liberation Mono',monospace"

# The reader's fonts cannot be trusted to join up lines and blocks, or to have braille, so those are drawn.
STROKES = {
    "─": "m0 9h9", "│": "m4.5 0v18", "╭": "m9 9q-4.5 0-4.5 5v4", "╮": "m0 9q4.5 0 4.5 5v4",
    "╰": "m9 9q-4.5 0-4.5-5v-4", "╯": "m0 9q4.5 0 4.5-5v-4", "━": "m0 9h9", "┃": "m4.5 0v18",
    "┏": "m9 9h-4.5v9", "┓": "m0 9h4.5v9", "┗": "m9 9h-4.5v-9", "┛": "m0 9h4.5v-9",
}  # fmt: skip
BLOCKS = {"▘": "m2 1h5v7h-5z", "▖": "m2 10h5v7h-5z", "▌": "m2 1h5v16h-5z", "◢": "m9 0v18h-9z"} | {
    chr(0x2580 + eighths): f"m0 18h9v-{eighths * HIGH / 8}h-9z" for eighths in range(1, 9)
}
BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


async def screen() -> list[Iterable[Segment]]:
    app = DebuggerApp(open_session("hiaov"))
    async with app.run_test(size=(COLUMNS, LINES)) as pilot:
        bench = app.screen
        assert isinstance(bench, Workbench)
        for command in COMMANDS:
            bench.driver.obey(command)
            while not bench.driver.settled:
                await pilot.pause(0.05)
        await pilot.pause(2)  # for the cross-check
        return list(app.screen._compositor.render_strips())


def shapes(x: int, y: int, text: str, ink: str, bold: bool) -> Iterator[str]:
    strokes, fills, letters, places = "", "", "", []
    for left, character in zip(range(x, x + WIDE * len(text), WIDE), text, strict=True):
        if character in STROKES:
            strokes += f"M{left} {y}{STROKES[character]}"
        elif character in BLOCKS:
            fills += f"M{left} {y}{BLOCKS[character]}"
        elif 0 <= (dots := ord(character) - 0x2800) < 256:
            lit = [dot for bit, dot in enumerate(BRAILLE_DOTS) if dots >> bit & 1]
            fills += "".join(f"M{left + 1 + 4.5 * across} {y + 1 + 4.5 * down}h2v2h-2z" for across, down in lit)
        elif character != " ":
            letters += character
            places.append(str(left))
    if strokes:
        yield f'<path d="{strokes}" fill="none" stroke="{ink}" stroke-width="1.5"/>'
    if fills:
        yield f'<path d="{fills}" fill="{ink}"/>'
    if letters:
        weight = ' font-weight="bold"' * bold
        yield f'<text x="{" ".join(places)}" y="{y + 14}" fill="{ink}"{weight}>{escape(letters)}</text>'


def svg(lines: list[Iterable[Segment]]) -> str:
    ground = "#14171c"
    papers: list[str] = []
    inks: list[str] = []
    for row, line in enumerate(lines):
        x, y = MARGIN, MARGIN + row * HIGH
        for text, style, _ in Segment.simplify(line):
            assert style and style.bgcolor
            ink, paper = ((colour or style.bgcolor).get_truecolor().hex for colour in (style.color, style.bgcolor))
            ink, paper = (paper, ink) if style.reverse else (ink, paper)
            if paper != ground:
                papers.append(f'<path d="M{x} {y}h{WIDE * len(text)}v{HIGH}H{x}z" fill="{paper}"/>')
            inks += shapes(x, y, text, ink, bool(style.bold))
            x += WIDE * len(text)
    width, height = COLUMNS * WIDE + 2 * MARGIN, LINES * HIGH + 2 * MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="15">',
        "<title>HI-AOV on the IBM 650, stopped at a breakpoint in Anovarium's debugger</title>",
        f'<rect width="{width}" height="{height}" rx="8" fill="{ground}"/>',
        '<g shape-rendering="crispEdges">', *papers, "</g>", *inks, "</svg>\n",
    ])  # fmt: skip


if __name__ == "__main__":
    Path(__file__).with_suffix(".svg").write_text(svg(asyncio.run(screen())), "utf-8")
