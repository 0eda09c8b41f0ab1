"""A manifest's rules for reading figures off the output, and the table that those figures are checked against."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import NamedTuple

from programs.framework.table_options import as_typed, table_options
from simulators.media.source import Source
from simulators.media.toml_entries import Entry
from simulators.options import Settings, resolve_options
from simulators.prose import unknown

QUANTITIES = ("df", "ss", "ms", "f", "p")
SOURCE, REST = "{source}", "..."
LONGEST = 400  # characters of a line that rules look at

_NUMBER = re.compile(r"([-+]?)([0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[DE]([-+]?[0-9]{1,2}))?([-+]?)")
_BLANK_EXPONENT = re.compile(r"(?<=[0-9.][DE]) (?=[0-9]{2}\b)")  # FORTRAN leaves a blank for a plus
_COLUMNS = re.compile("([1-9][0-9]{0,2})-([1-9][0-9]{0,2})")


class OutputFigure(NamedTuple):
    """A figure that a rule has found."""

    source: str
    quantity: str
    text: str  # as a plain decimal number
    line: int  # of the device's page


class FigureRule(NamedTuple):
    """Which lines of the output have figures, and where in them."""

    device: str  # if empty, the first that has output
    after: str  # a pattern for the line after which the rule begins to look
    before: str  # and for the one at which it leaves off
    words: tuple[str, ...]  # of the template that a line must fit
    columns: Mapping[str, slice]  # for the source and for quantities that are not in the template
    decimals: Mapping[str, int]  # for quantities that have no point
    sources: tuple[str, ...]  # the names of the lines in turn, where they have none that will do
    entry: Entry

    def read(self, lines: Sequence[str]) -> Iterator[OutputFigure]:
        looking, count = not self.after, 0
        for number, whole in enumerate(lines, 1):
            line = whole.expandtabs()[:LONGEST]
            if not looking:
                looking = _fits(line, self.after)
            elif self.before and _fits(line, self.before):
                return
            elif fields := self._parts_of(line):
                if self.sources and count == len(self.sources):
                    return
                source = fields.pop("source", "")
                source = self.sources[count] if self.sources else source
                count += 1
                yield from (OutputFigure(source, name, text, number) for name, text in fields.items() if source)

    def _parts_of(self, line: str) -> dict[str, str] | None:
        """Give the source and the figures of a line, or None if it does not fit."""
        fields = _by_template(self.words, _BLANK_EXPONENT.sub("+", line).split())
        if fields is None:
            return None
        fields |= {name: " ".join(line[columns].split()) for name, columns in self.columns.items()}
        for name in fields.keys() - {"source"}:
            if not (number := _number(fields[name], self.decimals.get(name, 0))):
                return None
            fields[name] = number
        return fields


class CrossCheck(NamedTuple):
    """The sample as a table, and the model that the program fits to it."""

    table: Source
    formula: str
    factors: tuple[str, ...]
    settings: Settings  # on how the table is read
    terms: Mapping[str, str]  # of the lines whose names do not show them
    tolerance: Mapping[str, float]  # by quantity
    relative_tolerance: Mapping[str, float]
    entry: Entry


def read_rule(entry: Entry) -> FigureRule:
    entry.table(("device", "after", "before", "line", "columns", "decimals", "source"))
    words = tuple(entry.at("line").pattern().split()) or (REST,)
    named = [word[1:-1] for word in words if word.startswith("{") and word.endswith("}")]
    for name in named:
        if name not in ("source", *QUANTITIES):
            raise entry.at("line").fault(unknown("figure", name, ("source", *QUANTITIES)))
    if REST in words[:-1]:
        raise entry.at("line").fault(f"{REST} stands for the rest of the line, so it can only come last")
    columns = {name: _columns(each) for name, each in entry.at("columns").table(("source", *QUANTITIES)).items()}
    named += columns
    if twice := [name for name in named if named.count(name) > 1]:
        raise entry.fault(f"the rule has two places for {twice[0]!r}")
    if not set(named) & set(QUANTITIES):
        raise entry.fault("the rule reads no figure; give it a `line` such as '{source} {df} {ss}', or `columns`")
    sources = entry.at("source").texts()
    if "source" not in named and not sources:
        raise entry.fault("the rule must say what its lines are: put {source} in its `line`, or give it a `source`")
    decimals = {}
    for name, each in entry.at("decimals").table([name for name in named if name != "source"]).items():
        decimals[name] = each.integer()
        if abs(decimals[name]) > 40:
            raise each.fault("must be between -40 and 40")
    device, after, before = entry.at("device").text(), entry.at("after").pattern(), entry.at("before").pattern()
    return FigureRule(device, after, before, words, columns, decimals, sources, entry)


def read_cross_check(entry: Entry, file: Callable[[Entry], Source]) -> CrossCheck:
    options = table_options(("response",))
    own = ("table", "formula", "factors", "terms", "tolerance", "relative_tolerance")
    given = entry.table((*own, *(option.name for option in options)), ("table", "formula"))
    with entry.blamed():
        chosen = as_typed(options, {key: each.value for key, each in given.items() if key not in own})
        settings = resolve_options(options, chosen, "check")
    return CrossCheck(
        table=file(entry.at("table")),
        formula=entry.at("formula").text(),
        factors=entry.at("factors").texts(),
        settings=settings,
        terms={line: each.text() for line, each in entry.at("terms").table().items()},
        tolerance=_tolerances(entry.at("tolerance")),
        relative_tolerance=_tolerances(entry.at("relative_tolerance")),
        entry=entry,
    )


def _tolerances(table: Entry) -> dict[str, float]:
    entries = table.table(QUANTITIES[1:])
    for entry in entries.values():
        if type(entry.value) not in (int, float) or not (0 <= entry.value < 1e100 and math.isfinite(entry.value)):
            raise entry.fault("must be a number, 0 or more")
    return {quantity: float(entry.value) for quantity, entry in entries.items()}


def _columns(entry: Entry) -> slice:
    found = _COLUMNS.fullmatch(entry.text())
    if not found or int(found[1]) > int(found[2]):
        raise entry.fault('write the first and last column, counted from 1, as "31-50"')
    return slice(int(found[1]) - 1, int(found[2]))


def _fits(text: str, pattern: str) -> bool:
    return fnmatchcase(" ".join(text.upper().split()), " ".join(pattern.upper().split()))


def _by_template(template: Sequence[str], words: Sequence[str]) -> dict[str, str] | None:
    """Fit a line's words to a template's. The source takes as few words as it can, and `...` takes the rest."""
    open_ended = template[-1] == REST
    template = template[:-1] if open_ended else template
    spare = len(words) - len(template)
    if SOURCE not in template:
        return _word_for_word(template, words) if spare == 0 or (spare > 0 and open_ended) else None
    at = template.index(SOURCE)
    for more in range(0 if open_ended else max(spare, 0), spare + 1):
        source = words[at : at + more + 1]
        if not open_ended and more and _number(source[-1], 0):
            continue  # the line has more figures than the template
        if (fields := _word_for_word(template, [*words[:at], " ".join(source), *words[at + more + 1 :]])) is not None:
            return fields
    return None


def _word_for_word(template: Sequence[str], words: Sequence[str]) -> dict[str, str] | None:
    fields = {}
    for wanted, word in zip(template, words, strict=False):
        if wanted == SOURCE or (wanted.startswith("{") and wanted.endswith("}") and _number(word, 0)):
            fields[wanted[1:-1]] = word
        elif not _fits(word, wanted):
            return None
    return fields


def _number(text: str, decimals: int) -> str:
    """Write a machine's number plainly, with the digits that it has. Its sign may follow it. Empty if it is none."""
    found = _NUMBER.fullmatch(_BLANK_EXPONENT.sub("+", text).replace(" ", "").upper())
    if not found:
        return ""
    sign = "-" if "-" in (found[1], found[4]) else ""
    exponent = int(found[3] or 0) - decimals
    return str(Decimal(f"{sign}{found[2]}E{exponent}"))
