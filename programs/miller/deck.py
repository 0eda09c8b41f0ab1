"""Read a data deck as one of Miller's programs will, and refuse what it could not get through."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from programs.miller.fields import Card, Field, PlotFormat, read_format
from programs.miller.layouts import (
    COLUMNS,
    FIELD_NAMES,
    FIELD_WIDTH,
    LARGEST_VALUE,
    READER,
    SMALLEST_VALUE,
    TITLE_COLUMN,
    Control,
    Layout,
)
from simulators.errors import InputError
from simulators.fortran.devices import TAPE_COLUMNS
from simulators.media.source import Source

HEADER = ("control", "format", "sequence")
_FORMAT_CARD = re.compile(r" *[(%].*[FEDG] *[0-9]+ *\. *[0-9]", re.IGNORECASE)
_DELIMITER = "/*"


class Plot(NamedTuple):
    """One plot and its card.

    Its classes are counted from 1. One is on its card; the others follow from its place in the deck.
    """

    group: int
    block: int
    treatment: int
    value: Decimal
    card: Card


@dataclass(frozen=True, eq=False, slots=True)
class MillerProblem:
    """What one run of a program reads."""

    layout: Layout
    header: Sequence[Card]  # the control, format and sequence cards
    control: Control
    sequence: tuple[int, int]
    plots: list[Plot]
    first_card: int  # how many cards of the hopper come before it


@dataclass(eq=False, slots=True)
class Deck:
    """A data deck, divided into its problems."""

    problems: list[MillerProblem] = field(default_factory=list)
    hopper: list[str] = field(default_factory=list)  # only the cards that will be read
    tapes: dict[int, list[Card]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read_deck(layout: Layout, data: Source, tape: Source | None = None) -> Deck:
    """Read and check a data deck. `tape` is mounted on whichever units the control cards name."""
    deck = Deck()
    reel = None if tape is None else list(_cards(tape, "record"))
    for cards in _stacks(data):
        deck.problems.append(_problem(layout, cards, reel, deck))
    if tape is not None and not deck.tapes:
        first = deck.problems[0].header[0]
        raise first.error("--tape is given, but the input unit is 5, the card reader", layout.columns("unit"))
    return deck


def _cards(source: Source, noun: str) -> Iterator[Card]:
    width = COLUMNS if noun == "card" else TAPE_COLUMNS
    for number, line in enumerate(source.lines(), 1):
        card = Card(source.name, number, line.expandtabs().rstrip(), noun)
        if len(card.text) > width:
            raise card.error(f"a {noun} has only {width} columns", f"column {len(card.text)}")
        if stray := re.search("[^\0-\xff]", card.text):
            raise card.error(f"{stray[0]!r} has no code in EBCDIC", f"column {stray.start() + 1}")
        if card.text != _DELIMITER:
            yield card


def _stacks(data: Source) -> list[list[Card]]:
    """The cards of each problem. A later one is known by its format card."""
    cards = list(_cards(data, "card"))
    first = next((at for at, card in enumerate(cards) if card.text), None)
    if first is None:
        raise InputError(f"{data.name}: there are no cards; a deck begins with a control card")
    later = (at - 1 for at in range(first + len(HEADER) + 1, len(cards)) if _FORMAT_CARD.match(cards[at].text))
    return [cards[start:stop] for start, stop in pairwise([first, *later, len(cards)])]


def _problem(layout: Layout, cards: list[Card], reel: list[Card] | None, deck: Deck) -> MillerProblem:
    header, rest = cards[: len(HEADER)], cards[len(HEADER) :]
    control = _control(layout, header[0])
    if len(header) < len(HEADER):
        raise header[-1].error(f"too few cards: the {HEADER[len(header)]} card must follow")
    form = read_format(header[1], COLUMNS if control.unit == READER else TAPE_COLUMNS)
    sequence = _sequence(header[2], deck.notes)
    if reel is not None and control.unit != READER:
        _note_unread(rest, "the plots are on the tape", deck.notes)
    records = rest if control.unit == READER else _mount(layout, header[0], control.unit, rest, reel, deck)
    if form.cards == 1:
        records = [record for record in records if record.text]  # a blank card could only be a plot with no label
    needed = control.plots * form.cards
    used, unread = records[:needed], [record for record in records[needed:] if record.text]
    plots = list(_plots(layout, control, form, sequence[0] == 1, used, deck.notes))
    if len(used) < needed:
        last = used[-1] if used else header[-1]
        raise last.error(
            f"too few {last.noun}s: the data end here after {len(plots)} plots, "
            f"and the control card (card {header[0].number}) calls for {control.plots}"
        )
    _check_sizes(layout, header[0], control, plots, bool(unread))
    _note_unread(unread, f"the control card calls for only {control.plots} plots", deck.notes)
    problem = MillerProblem(layout, header, control, sequence, plots, len(deck.hopper))
    deck.hopper += [card.text for card in (header + used if control.unit == READER else header)]
    if control.unit != READER:
        _keep_on_tape(deck, control.unit, records, header[1])
    return problem


def _control(layout: Layout, card: Card) -> Control:
    fields = {name: Field(FIELD_WIDTH * at, FIELD_WIDTH) for at, name in enumerate(layout.fields)}
    numbers = [place.integer(card, f"{FIELD_NAMES[name]} on the control card") for name, place in fields.items()]
    control = layout.control(numbers, card.text[TITLE_COLUMN - 1 :])
    if why_invalid := layout.why_invalid(control):
        name, cause = why_invalid
        if any(place.blanks_count(card) for place in fields.values()):
            cause += ". Blanks are read as zeros, so each number must end in the last of its five columns"
        raise card.error(f"bad control card: {cause}", layout.columns(name))
    return control


def _sequence(card: Card, notes: list[str]) -> tuple[int, int]:
    first, second = (Field(start, 3).integer(card, "a number on the sequence card") for start in (0, 3))
    if first < 1:
        raise card.error(
            "bad sequence card: it must read '  1  2' for label then value, or '  2  1' for value then label; "
            "for this one the program would print THERE IS AN ERROR IN THE CONTROL CARD",
            "columns 1-3",
        )
    if (first, second) not in ((1, 2), (2, 1)):
        notes.append(
            f"{card.place}: the sequence card reads as {first}, {second}. Only the first number counts, "
            f"so the {'label' if first == 1 else 'value'} is taken to come first."
        )
    return first, second


def _mount(layout: Layout, card: Card, unit: int, rest: list[Card], reel: list[Card] | None, deck: Deck) -> list[Card]:
    """The records on a unit: the user's tape, the problem's own cards, or those of an earlier problem."""
    columns = layout.columns("unit")
    if reel is not None:
        return reel
    if not any(each.text for each in rest):
        if unit not in deck.tapes:
            raise card.error(f"the plots are to be read from tape unit {unit}: give the tape with --tape", columns)
        return deck.tapes[unit]
    if unit in deck.tapes:
        raise card.error(f"unit {unit} holds the plots of an earlier problem; name another unit", columns)
    deck.notes.append(f"{card.place} names tape unit {unit}, so the plots' cards were first copied to that tape.")
    return rest


def _keep_on_tape(deck: Deck, unit: int, records: list[Card], format_card: Card) -> None:
    """Every problem that names a unit must find the same records on it."""
    if deck.tapes.setdefault(unit, records)[: len(records)] != records[: len(deck.tapes[unit])]:
        raise format_card.error(f"unit {unit} has blank records, and only some of the formats that read it allow them")


def _plots(
    layout: Layout, control: Control, form: PlotFormat, label_first: bool, records: list[Card], notes: list[str]
) -> Iterator[Plot]:
    label_field, value_field = form.fields if label_first else form.fields[::-1]
    blank, padded = [], []
    for index in range(len(records) // form.cards):
        label_card, card = (records[index * form.cards + place.card] for place in (label_field, value_field))
        label = _label(layout, control, label_field, label_card)
        value = value_field.real(card, "the value")
        if value and not SMALLEST_VALUE <= abs(value) <= LARGEST_VALUE:
            cause = f"the value {value:.3g} is outside {SMALLEST_VALUE:g} to {LARGEST_VALUE:g}, so its square is unsafe"
            raise card.error(cause, value_field.columns)
        if value_field.text(card).isspace():
            blank.append(card)
        elif value_field.blanks_count(card):
            padded.append(card)
        group = index // (control.blocks * control.block_size) + 1
        if layout.lattice:
            yield Plot(group, label, index % control.treatments + 1, value, label_card)
        else:
            yield Plot(group, index // control.block_size + 1, label, value, label_card)
    if blank:
        notes.append(f"{_some(blank)}: a blank value is read as 0 by both analyses; Miller allows no missing plot.")
    if padded:
        notes.append(f"{_some(padded)}: blanks after a digit in {value_field.columns} are read as zeros.")


def _label(layout: Layout, control: Control, place: Field, card: Card) -> int:
    name = f"the {layout.label} number"
    label = place.real(card, name)
    if not 1 <= label <= layout.highest_label(control) or label != int(label):
        highest = layout.highest_label(control) if layout.lattice else control.treatments
        hint = ", since blanks are read as zeros" if place.blanks_count(card) else ""
        raise card.error(f"{name} is {label:g}{hint}; it must be a whole number from 1 to {highest}", place.columns)
    return int(label)


def _check_sizes(layout: Layout, card: Card, control: Control, plots: list[Plot], unread: bool) -> None:
    """Sizes that contradict each other are the card's fault, unless it truly describes plots that are unbalanced."""
    claimed = control.treatments * control.replicates
    if claimed != control.plots and (unread or len(set(Counter(plot.treatment for plot in plots).values())) == 1):
        raise card.error(
            f"bad control card: {control.treatments} treatments in {control.replicates} replicates make {claimed} "
            f"plots, but {control.groups * control.blocks} blocks of {control.block_size} make {control.plots}",
            f"columns 1-{FIELD_WIDTH * (len(layout.fields) - 2)}",
        )


def _note_unread(cards: list[Card], why: str, notes: list[str]) -> None:
    if unread := [card for card in cards if card.text]:
        notes.append(f"{_some(unread)}: not read, since {why}.")


def _some(cards: list[Card]) -> str:
    return cards[0].place + (f" and {len(cards) - 1:,} more" if len(cards) > 1 else "")
