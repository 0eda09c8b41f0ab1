"""The cards, tape and paper of a run, with the geometry for drawing their holes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, TypeAlias

from analysis.tables.table import Table
from anovarium.report.labels import file_name, shortened
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.result import Result
from programs.framework.story import CardLayout
from simulators.catalog import media_forms
from simulators.columns import columns
from simulators.errors import InputError
from simulators.media.forms import MediaForms, TapeFrames
from simulators.media.holes import ROWS, Keypunch, holes
from simulators.media.page import DEVICES, Line, Span, plain
from simulators.media.source import Source

COLUMNS = 80
MOST_MEDIA = 3
CARDS_IN_VIEW = 2  # if the manifest names no kind of card
KINDS_IN_VIEW = 2
CARDS_AT_AN_END = 2
CARDS_DRAWN = 40
FRAMES_A_STRIP = 72
STRIPS_IN_VIEW = 2
STRIPS_DRAWN = 24
LINES_IN_VIEW = 150
MOST_LINES = 800
MOST_UNFOLDED = 48  # lines; of a longer sheet the first half of this are in view
ROWS_IN_VIEW = 20  # at each end of a long table
LABEL_LENGTH = 40


class Card(NamedTuple):
    number: int
    text: str
    holes: str  # an SVG path, in columns and rows
    layout: CardLayout | None = None


class Strip(NamedTuple):
    """A length of tape."""

    marks: str  # a character for each frame
    holes: str  # an SVG path, in frames and channels


@dataclass(frozen=True, slots=True)
class Sheet:
    """A sheet of text. Of a long output the beginning and the end are kept, since the results come last."""

    kind: ClassVar[str] = "sheet"
    title: str
    stock: str  # the device, for the look of the paper
    head: Sequence[Line]
    omitted: int
    tail: Sequence[Line]

    @property
    def width(self) -> int:
        return max((len(plain(line).rstrip()) for line in (*self.head, *self.tail)), default=0)

    @property
    def length(self) -> int:
        return len(self.head) + self.omitted + len(self.tail)

    @property
    def parts(self) -> list[Sheet]:
        """Divide a long sheet into the lines that are in view, and those that are folded."""
        if self.length <= MOST_UNFOLDED or len(self.head) <= MOST_UNFOLDED // 2:
            return [self]
        first, rest = self.head[: MOST_UNFOLDED // 2], self.head[MOST_UNFOLDED // 2 :]
        return [replace(self, head=first, omitted=0, tail=()), replace(self, head=rest)]


@dataclass(frozen=True, slots=True)
class Deck:
    kind: ClassVar[str] = "deck"
    title: str
    stock: str  # for the colour of the cards
    in_view: list[Card]
    kinds: list[Card]  # a card of each further kind that the manifest names
    folded: list[Card]
    text: Sheet


@dataclass(frozen=True, slots=True)
class PaperTape:
    kind: ClassVar[str] = "tape"
    title: str
    frames: int
    frames_drawn: int
    in_view: list[Strip]
    folded: list[Strip]
    text: Sheet


Medium: TypeAlias = Sheet | Deck | PaperTape


def inputs(exhibit: Exhibit, inputs: ExhibitInput, result: Result, layouts: Sequence[CardLayout]) -> list[Medium]:
    """Give the data as the machine took them."""
    if result.machine is None:
        return [_table(f"The data: {file_name(inputs.data.name)}", exhibit.table(inputs))]
    # A table is first punched in the program's own form.
    punched = [each.medium for each in inputs.punched_inputs[:MOST_MEDIA]]
    data = {f"The data: {file_name(source.name)}": source for source in punched or [inputs.data]}
    forms = media_forms(result.machine.name)
    return [each for title, source in data.items() for each in _drawn(title, "data", source, forms, layouts)]


def programs(exhibit: Exhibit, inputs: ExhibitInput) -> list[Medium]:
    """Give the program if it was on cards, unless its source carries a notice, which may forbid passing it on."""
    forms = media_forms(exhibit.manifest.machine) if exhibit.manifest.machine else None
    if forms is None or forms.tape or exhibit.manifest.notice:
        return []
    listing = inputs.listing.items()
    return [each for name, source in listing for each in _drawn(f"The program: {name}", "program", source, forms, ())]


def _drawn(title: str, stock: str, source: Source, forms: MediaForms, layouts: Sequence[CardLayout]) -> list[Medium]:
    """Give a file as cards or tape; or as text, if it is something else, such as what is typed or assembled."""
    if not source.data:
        return []
    with suppress(InputError):
        if forms.tape:
            return [_tape(title, forms.tape(source), forms.read(source))]
        return [_deck(title, stock, forms.read(source), forms.keypunch or "029", layouts)]
    with suppress(InputError):
        return [text_sheet(title, "plain", source.lines())]
    return [text_sheet(title, "plain", [f"A binary file of {len(source.data):,} bytes."])]


def outputs(result: Result, layouts: Sequence[CardLayout]) -> list[Medium]:
    found: list[Medium] = []
    for device, lines in result.pages.items():
        title = DEVICES.get(device, device.capitalize())
        keypunch = media_forms(result.machine.name).keypunch if result.machine else None
        if lines and device == "punch" and keypunch:
            found.append(_deck(title, device, result.output[device], keypunch, layouts))
        elif lines:
            found.append(_sheet(title, device, lines))
    return found


def text_sheet(title: str, stock: str, lines: Iterable[str]) -> Sheet:
    return _sheet(title, stock, [(Span(line),) for line in lines])


def _sheet(title: str, stock: str, lines: Sequence[Line]) -> Sheet:
    filled = [at for at, line in enumerate(lines) if plain(line).strip()]
    lines = lines[filled[0] : filled[-1] + 1] if filled else []
    if len(lines) <= MOST_LINES:
        return Sheet(title, stock, lines, 0, ())
    return Sheet(title, stock, lines[:LINES_IN_VIEW], len(lines) - 2 * LINES_IN_VIEW, lines[-LINES_IN_VIEW:])


def _table(title: str, table: Table) -> Sheet:
    """The columns that have roles, as they were read."""
    count = len(table)
    shown = sorted({*range(count)[:ROWS_IN_VIEW], *range(count)[-ROWS_IN_VIEW:]})
    rows = [[*table.factors, *table.responses]]
    for row in shown:
        labels = [factor.labels[factor.codes[row]] for factor in table.factors.values()]
        values = [f"{each.exact(row):f}" if each.present[row] else "missing" for each in table.responses.values()]
        rows.append(labels + values)
    cells = [[shortened(cell, LABEL_LENGTH) for cell in row] for row in rows]
    lines = [(Span(line),) for line in columns(cells, "<" * len(table.factors) + ">")]
    end = len(lines) if len(shown) == count else 1 + ROWS_IN_VIEW
    return Sheet(title, "table", lines[:end], count - len(shown), lines[end:])


def _deck(title: str, stock: str, images: Sequence[str], keypunch: Keypunch, layouts: Sequence[CardLayout]) -> Deck:
    images = [image.expandtabs()[:COLUMNS] for image in images]
    layouts = [layout for layout in layouts if layout.deck == stock]
    firsts: dict[CardLayout | None, int] = {}
    for number, image in enumerate(images, 1):
        firsts.setdefault(next((layout for layout in layouts if layout.fits(number, image)), None), number)

    def card(number: int, layout: CardLayout | None = None) -> Card:
        return Card(number, images[number - 1].ljust(COLUMNS), card_holes(images[number - 1], keypunch), layout)

    numbers = range(1, len(images) + 1)
    named = [card(firsts[layout], layout) for layout in layouts if layout in firsts][:CARDS_DRAWN]
    in_view = named[:KINDS_IN_VIEW] or [card(number) for number in numbers[:CARDS_IN_VIEW]]
    drawn = {each.number for each in (*named, *in_view)}
    rest = [] if stock == "program" else [number for number in numbers if number not in drawn]
    # Both ends are kept: a deck begins with its control cards, and a punch-out ends with its results.
    if len(rest) > (room := max(CARDS_DRAWN - len(drawn), CARDS_AT_AN_END)):
        rest = rest[: room - CARDS_AT_AN_END] + rest[-CARDS_AT_AN_END:]
    lines = [f"{number:>{len(str(len(images)))}}  {image.rstrip()}" for number, image in enumerate(images, 1)]
    return Deck(title, stock, in_view, named[KINDS_IN_VIEW:], list(map(card, rest)), text_sheet(title, "plain", lines))


def card_holes(image: str, keypunch: Keypunch) -> str:
    """A stroke at each hole, half a row long."""
    return "".join(
        f"M{column} {ROWS.index(row)}v.5" for column, mark in enumerate(image) for row in holes(mark, keypunch)
    )


def _tape(title: str, tape: TapeFrames, lines: Sequence[str]) -> PaperTape:
    drawn = tape.codes[: FRAMES_A_STRIP * STRIPS_DRAWN]
    marks = tape.marks
    strips = [
        Strip(marks[first : first + FRAMES_A_STRIP], tape_holes(drawn[first : first + FRAMES_A_STRIP], tape.channels))
        for first in range(0, len(drawn), FRAMES_A_STRIP)
    ]
    text = text_sheet(title, "plain", lines)
    return PaperTape(title, len(tape.codes), len(drawn), strips[:STRIPS_IN_VIEW], strips[STRIPS_IN_VIEW:], text)


def tape_holes(frames: bytes, channels: Sequence[int]) -> str:
    """A stroke of no length at each hole, which round caps make into a circle."""
    return "".join(
        f"M{frame} {channel}h0"
        for frame, code in enumerate(frames)
        for channel, bit in enumerate(channels)
        if code & bit
    )
