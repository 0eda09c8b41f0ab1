"""The cards printed in the thesis's Tables IV and VI, beside those of a fresh run. A figure here is a whole card."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from programs.framework.result import Figure
from programs.hiaov.columns import digits_of
from programs.hiaov.dump import find_dumps
from simulators.ibm650.decks import word_form

# Table IV prints the first ten cards of the dump, its last five, and then three within-D cards.
DUMP_CARDS = (*range(10), *range(-5, 0))
LINES = ("total", *"ABCDE", *(f"coefficients of {source}" for source in "ABCD"))

# A search for a misreading compares much the same cards many thousand times.
_word_form = lru_cache(maxsize=1024)(word_form)


def dump_cards(published: Sequence[str], plus: Sequence[str]) -> Iterator[Figure]:
    """Compare the dump in Table IV with the sample's punch-out, made with the console's sign at plus."""
    dumps = find_dumps(plus)
    dump = [plus[at] for at in dumps[0]] if dumps else []
    for at, card in zip(DUMP_CARDS, published, strict=False):
        label = f"dump card {at + 1}" if at >= 0 else f"dump card {-at} from the end"
        yield _figure("Table IV", label, card, dump[at] if -len(dump) <= at < len(dump) else None)


def within_d_cards(published: Sequence[str], minus: Sequence[str]) -> Iterator[Figure]:
    """Compare the last cards of Table IV with the sample's punch-out, made with the console's sign at minus."""
    by_class_and_variable = {(image[:20], image[76:78]): image for image in minus}
    for card in published[len(DUMP_CARDS) :]:
        computed = by_class_and_variable.get((card[:20], card[76:78]))
        yield _figure("Table IV", f"{_variable(card)}, within D", card, computed)


def table_vi(published: Sequence[str], punched: Sequence[str]) -> Iterator[Figure]:
    dumps = find_dumps(punched)
    final = punched[dumps[-1].stop :] if dumps else punched
    for at, card in enumerate(published):
        label = f"{_variable(card)}, {LINES[at % len(LINES)]}"
        yield _figure("Table VI", label, card, final[at] if at < len(final) else None)
    for at, image in enumerate(final[len(published) :], len(published) + 1):
        yield Figure("Table VI", f"card {at}", "", word_form(image), "failed", "the table has no such card")


def _variable(image: str) -> str:
    return f"variable {int(digits_of(image)[76:78])}"


def _figure(table: str, label: str, published: str, computed: str | None) -> Figure:
    expected, found = _word_form(published), _word_form(computed) if computed else ""
    return Figure(table, label, expected, found, "reproduced" if found == expected else "failed")
