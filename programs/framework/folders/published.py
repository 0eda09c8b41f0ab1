"""Published output beside a run's, line by line. It may be the raw output, or the page as people read it."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from programs.framework.result import Figure, Result
from simulators.catalog import media_forms
from simulators.errors import InputError
from simulators.media.page import DEVICES, plain
from simulators.media.source import Source
from simulators.media.toml_entries import Entry

CONSOLE = "console"  # stands for the device of a machine that has none: what the operator reads off it at the end
MOST_EXTRA = 200  # lines of output that the file lacks are listed; a runaway program may make a million
MOST_ALIGNED = 3000  # lines that are searched for the best alignment; any more are compared by their places


class Misprint(NamedTuple):
    """Some text of the published page, and what the program really gives in its place."""

    name: str
    printed: str
    correct: str
    line: int  # of the published file, or 0 for every line that has the text

    def is_in(self, number: int, text: str) -> bool:
        return self.line in (0, number) and self.printed in text


class PageLine(NamedTuple):
    """A line that is not blank."""

    number: int
    text: str
    key: str  # what is compared: the text as it should be, in the spacing that counts
    misprint: str = ""


class View(NamedTuple):
    """One form of a run's output."""

    device: str
    form: str  # "raw" or "page"
    lines: Sequence[str]


def views(result: Result) -> list[View]:
    """Give each device's output, raw and as a page, and then all the pages one after another."""
    if not result.output:
        return [View(CONSOLE, "page", result.message.splitlines())]
    pages = [View(device, "page", [plain(line) for line in page]) for device, page in result.pages.items()]
    found = [*pages, *(View(device, "raw", lines) for device, lines in result.output.items())]
    if len(filled := [page for page in pages if page.lines]) > 1:
        found.append(View("all", "page", [line for page in filled for line in page.lines]))
    return found


@dataclass(frozen=True)
class Published:
    """A file of published output."""

    source: Source
    excerpt: bool = False  # the run may give lines that the file leaves out
    any_spacing: bool = False  # one blank between words is as good as several
    misprints: tuple[Misprint, ...] = ()

    @cached_property
    def lines(self) -> list[PageLine]:
        return self._page_lines(enumerate(self.source.lines(), 1), self.misprints)

    def figures(self, result: Result) -> list[Figure]:
        """Compare the file with that form of the output which it is most like. Each line is a figure."""
        forms = self._forms(result.machine.name if result.machine else "")
        trials = []
        for view in views(result):
            computed = self._page_lines(enumerate(view.lines, 1))
            for lines in forms if view.device == "punch" and view.form == "raw" else forms[:1]:
                figures = list(self._compared(lines, computed))
                if all(figure.status != "failed" for figure in figures):
                    return figures
                trials.append(figures)
        return max(trials, key=_likeness)

    def _forms(self, machine: str) -> list[list[PageLine]]:
        """Give the lines as they are written and, if they can be read as the machine's cards, as their images too."""
        forms = media_forms(machine)
        if not forms.shown_card:
            return [self.lines]
        corrected = "".join(f"{_corrected(line.number, line.text, self.misprints)[0]}\n" for line in self.lines)
        try:
            images = forms.read(Source.of_text(self.source.name, corrected))
        except InputError:
            return [self.lines]
        written = [line for line in self.lines if not line.text.lstrip().startswith("#")]
        if len(images) != len(written):
            return [self.lines]
        keys = (line.key for line in self._page_lines(enumerate(images)))
        return [self.lines, [line._replace(key=key) for line, key in zip(written, keys, strict=False)]]

    def _page_lines(self, numbered: Iterable[tuple[int, str]], misprints: Sequence[Misprint] = ()) -> list[PageLine]:
        """Leave out blank lines, our own headings, trailing blanks and the margin that all lines have."""
        lines = []
        for number, text in numbered:
            text = text.replace("\f", "").rstrip()
            if text and text not in DEVICES.values():
                correct, misprint = _corrected(number, text, misprints)
                lines.append(PageLine(number, text.expandtabs(), correct.expandtabs().rstrip(), misprint))
        if self.any_spacing:
            return [line._replace(key=" ".join(line.key.split())) for line in lines]
        margin = 0 if self.excerpt else min((len(line.key) - len(line.key.lstrip()) for line in lines), default=0)
        return [line._replace(key=line.key[margin:]) for line in lines]

    def _compared(self, published: Sequence[PageLine], computed: Sequence[PageLine]) -> Iterator[Figure]:
        name = self.source.name
        extra = 0
        for old, new in _aligned(published, computed):
            if old is None and new and not self.excerpt:
                extra += 1
                if extra <= MOST_EXTRA:
                    yield Figure(name, f"output line {new.number}", "", new.text, "failed", "the file has no such line")
            elif old and new and old.key == new.key:
                figure = Figure(name, f"line {old.number}", old.text, new.text, "reproduced")
                yield figure._replace(status="misprint", note=old.misprint) if old.misprint else figure
            elif old:
                yield Figure(name, f"line {old.number}", old.text, new.text if new else "", "failed")
        if extra > MOST_EXTRA:
            yield Figure(name, "further output", "", f"{extra - MOST_EXTRA:,} more lines", "failed")


def read_published(parts: Sequence[tuple[Entry, Source]], misprints: Sequence[Entry]) -> list[Published]:
    """Read the published parts of a manifest. A misprint that quotes the page must be found on one of them."""
    quoted = []
    lines: list[tuple[int, str]] = []
    for entry, source in parts:
        with entry.at("file").blamed():
            lines += enumerate(source.lines(), 1)
    for entry in misprints:
        if entry.at("printed").value is None and entry.at("correct").value is None:
            continue
        entry.table(required=("printed", "correct"))
        texts = (entry.at(key).text() for key in ("name", "printed", "correct"))
        misprint = Misprint(next(texts), next(texts), next(texts), entry.at("line").integer())
        if not misprint.printed or not any(misprint.is_in(number, text) for number, text in lines):
            where = f"line {misprint.line} of " if misprint.line else ""
            raise entry.at("printed").fault(f"{misprint.printed!r} is not in {where}any published file")
        quoted.append(misprint)
    found = []
    for entry, source in parts:
        any_spacing = entry.at("spacing").text(("exact", "any"), "spacing") == "any"
        found.append(Published(source, entry.at("excerpt").flag(), any_spacing, tuple(quoted)))
    return found


def _corrected(number: int, text: str, misprints: Sequence[Misprint]) -> tuple[str, str]:
    """Give a line as it should have been printed, and the names of its misprints.

    All are corrected at once, since the correction of one may be the text of another, as when two figures are swapped.
    """
    here = {misprint.printed: misprint for misprint in misprints if misprint.is_in(number, text)}
    if not here:
        return text, ""
    printed = re.compile("|".join(map(re.escape, sorted(here, key=len, reverse=True))))
    names = dict.fromkeys(here[found].name or "misprint" for found in printed.findall(text))
    return printed.sub(lambda found: here[found[0]].correct, text), "; ".join(names)


def _aligned(old: Sequence[PageLine], new: Sequence[PageLine]) -> Iterator[tuple[PageLine | None, PageLine | None]]:
    """Pair the lines, so that one which is missing or added does not put all the rest out."""
    old_keys, new_keys = [line.key for line in old], [line.key for line in new]
    if places := _places(old_keys, new_keys):
        by_place = dict(zip(places, old, strict=True))
        yield from ((by_place.get(at), line) for at, line in enumerate(new))
        return
    matcher = difflib.SequenceMatcher(None, old_keys[:MOST_ALIGNED], new_keys[:MOST_ALIGNED])
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        yield from zip_longest(old[old_start:old_end], new[new_start:new_end])
    yield from zip_longest(old[MOST_ALIGNED:], new[MOST_ALIGNED:])


def _places(old: Sequence[str], new: Sequence[str]) -> list[int]:
    """Find every old line among the new ones, in order. If one is not there, give none."""
    rest = enumerate(new)
    places = [next((at for at, key in rest if key == wanted), -1) for wanted in old]
    return [] if -1 in places else places


def _likeness(figures: Sequence[Figure]) -> tuple[int, int]:
    """Count the lines that agree and, to part forms that have as many, the characters."""
    agreeing = sum(figure.status != "failed" for figure in figures)
    pairs = (pair for each in figures for pair in zip(each.published, each.computed, strict=False))
    return agreeing, sum(old == new != " " for old, new in pairs)
