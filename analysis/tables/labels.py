"""Labels: their spelling and their natural order."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.tables.cells import Cells
from analysis.tables.table import Factor

NO_LABEL = frozenset({"", ".", "NA", "#N/A", "<NA>", "NaN", "nan", "NaT"})
# People write these for a lost label, and a spreadsheet writes its errors in their own language: #REF!, #BEZUG!, #NV.
_FAILED = re.compile(r"[Nn]/[Aa]|[Nn]\.[Aa]\.?|#(?:N/?[ADV]|[\u00a1\u00bf]?[^\W\d][\w/]+[!?]|#+)|Err:[0-9]{3}")
_DOUBTFUL = frozenset(
    {"-", "--", "---", "\u2013", "\u2014", "?", "??", "*", "null", "NULL", "na", "missing", "Missing"}
)

_WHOLE = re.compile(r"-?[0-9]+(?:[.,]0{1,2})?")
_DECIMAL = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?")
_COUNTS = re.compile("(?:0|[1-9][0-9]{0,17}+)(?:,(?:0|[1-9][0-9]{0,17}+))*+")
_DIGITS = re.compile("[0-9]+")


def factor_of(name: str, cells: Cells) -> Factor:
    texts = cells.texts
    if _are_counts(texts):
        numbers, codes = np.unique(np.fromiter(map(int, texts), np.int64, len(texts)), return_inverse=True)
        return Factor(name, codes[cells.codes], tuple(map(str, numbers.tolist())))
    if not all(map(str.isdigit, texts)):
        texts = [unicodedata.normalize("NFC", " ".join(text.split())) for text in texts]
        if all(map(_WHOLE.fullmatch, texts)):  # 1.0 is how a column of floats writes 1
            texts = [text.replace(",", ".").partition(".")[0] for text in texts]
    labels = sorted(dict.fromkeys(texts))
    if all(map(_DECIMAL.fullmatch, labels)):
        labels.sort(key=lambda label: float(label.replace(",", ".")))
    else:
        labels.sort(key=lambda label: _DIGITS.sub(_padded, label.casefold()))
    places = dict(zip(labels, range(len(labels)), strict=True))
    return Factor(name, np.fromiter(map(places.__getitem__, texts), np.intp, len(texts))[cells.codes], tuple(labels))


def _are_counts(texts: Sequence[str]) -> bool:
    """Whether all are whole numbers written plainly, as most labels of a large table are. These need no cleaning."""
    joined = ",".join(texts)
    return bool(_COUNTS.fullmatch(joined)) and joined.count(",") == len(texts) - 1


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)


def filled_down(cells: Cells) -> Cells:
    """Give each empty cell the label above it, as a merged cell means."""
    sources = np.where(cells.among(frozenset({""})), 0, np.arange(len(cells.codes)))
    used, codes = np.unique(cells.codes[np.maximum.accumulate(sources)], return_inverse=True)
    return Cells(codes, [cells.texts[code] for code in used.tolist()])


def no_labels(cells: Cells, as_is: bool = False) -> frozenset[str]:
    """Give the texts that are no label in this column."""
    return NO_LABEL if as_is else NO_LABEL.union(filter(_FAILED.fullmatch, cells.texts))


def doubtful_labels(factor: Factor) -> list[str]:
    """Give the labels that may stand for a missing one. Beside a plus, a minus is a treatment."""
    found = sorted(_DOUBTFUL.intersection(factor.labels))
    return [] if found and any(label in ("+", "++") for label in factor.labels) else found


def look_alikes(factor: Factor) -> Iterator[str]:
    """A remark on labels that differ only in case, width or zeros. They stay apart: AA, Aa and aa are genotypes."""
    if _are_counts(factor.labels):
        return
    seen: dict[str, str] = {}
    for label in factor.labels:
        bare = unicodedata.normalize("NFKC", label).casefold().lstrip("0")
        other = seen.setdefault(bare.rstrip("0").rstrip(".") if "." in bare else bare, label)
        if other != label:
            yield f"column {factor.name!r} has both {other!r} and {label!r}, which are taken as different labels"
            return
