"""Read the figures back from the printed pages and the punched cards."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Final

from programs.framework.checks import Reading
from programs.miller import figures
from programs.miller.figures import Key

CONTROL_CARD_ERROR: Final = "THERE IS AN ERROR IN THE CONTROL CARD"

_SOURCES: Final = {
    "TOT": "total",
    "REP": "replicates",
    "GRP": "groups",
    **dict.fromkeys(("TRT", "UNAJ TRT"), "treatments"),
    **dict.fromkeys(("BLK(A)", "BLK/REP", "BLK/GRP", "ADJ BLK"), "blocks"),
    "ERROR": "error",
}
_CLOSING: Final = {
    "EXPERIMENT AVE": figures.MEAN,
    **dict.fromkeys(("EFFECTIVE ERROR", "ERROR VAR./UNIT"), figures.EFFECTIVE_ERROR),
    "COEFFICIENT OF VARIATION": figures.VARIATION,
    "ST. ER. ADJ. MEANS": figures.SE_ADJUSTED,
    **dict.fromkeys(("ADJ F RATIO", "ADJUSTED F RATIO"), figures.F_RATIO),
}
_LINE: Final = re.compile(r"([^-0-9*=]*)=?(.*)")
_NUMBER: Final = re.compile(r"-?[0-9]*\.[0-9]+(?:D[ +-][0-9]{2})?|-?[0-9]+")
_PUNCHED_FIELDS: Final = (slice(6, 23), slice(23, 40))


@dataclass(slots=True)
class Output:
    """The printed and punched output of one problem."""

    echo: list[str] = field(default_factory=list)  # of the control, format and sequence cards
    readings: dict[Key, Reading] = field(default_factory=dict)
    strays: list[str] = field(default_factory=list)  # lines with figures that have no place
    refused: bool = False  # the program has printed its one error message

    def add(self, keys: Sequence[Key], texts: Sequence[str], line: str) -> None:
        if len(texts) > len(keys) or any(key in self.readings for key in keys):
            self.strays.append(line.strip())
        else:
            self.readings.update(zip(keys, map(_reading, texts), strict=False))


def read_pages(records: Iterable[str]) -> list[Output]:
    """Read each problem's page from raw printer records. Each run begins a new page."""
    pages: list[list[str]] = []
    for record in records:
        if record.startswith("1") or not pages:
            pages.append([])
        pages[-1].append(record[1:])
    return [read_page(page) for page in pages]


def read_page(lines: Iterable[str]) -> Output:
    written = [line.rstrip() for line in lines if line.strip()]
    output = Output(written[1:4])
    for line in written[4:]:
        parts = _LINE.match(line)
        assert parts
        label, numbers = " ".join(parts[1].split()), _NUMBER.findall(parts[2])
        if label == CONTROL_CARD_ERROR:
            output.refused = True
        elif not numbers:
            continue
        elif label in _SOURCES:
            output.add([Key(_SOURCES[label], quantity) for quantity in ("df", "ss", "ms")], numbers, line)
        elif label in _CLOSING:
            output.add([_CLOSING[label]], numbers, line)
        elif not label and numbers[0].isdigit():
            output.add(figures.means_of(int(numbers[0])), numbers[1:], line)
        else:
            output.strays.append(line.strip())
    return output


def punch_outs(cards: Iterable[str]) -> Iterator[list[str]]:
    """The cards of each run that punched. Its first card has no treatment number."""
    run: list[str] = []
    for card in cards:
        if run and not card[:4].strip():
            yield run
            run = []
        run.append(card)
    if run:
        yield run


def read_cards(cards: Iterable[str], output: Output) -> None:
    """Add the punched figures to a problem's output. Each field is taken for what the report says that it holds."""
    for card in cards:
        label, texts = card[:4].strip(), [card[columns].strip() for columns in _PUNCHED_FIELDS]
        if label and not label.isdigit():
            output.strays.append(card.strip())
            continue
        keys = figures.means_of(int(label)) if label else (figures.SE_UNADJUSTED, figures.SE_ADJUSTED)
        output.add([figures.punched(key) for key in keys], texts, card)


def _reading(text: str) -> Reading:
    if not _NUMBER.fullmatch(text):
        return Reading(None, text)
    return Reading(float(text.replace("D ", "E+").replace("D", "E")), text)
