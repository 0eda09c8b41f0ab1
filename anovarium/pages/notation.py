"""Write figures that are to be compared in one notation, and mark where they differ."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from difflib import SequenceMatcher

from markupsafe import Markup

from anovarium.report.labels import legible
from anovarium.report.text import number

MORE_DECIMALS = 6  # that a modern value may have beyond the figure beside it
NOISE = 1e-11  # what binary arithmetic leaves of a true zero

_NUMBER = re.compile(r"[-+]?[0-9]*(?:\.(?P<decimals>[0-9]*))?(?P<exponent>[eE][-+]?[0-9]+)?")


def beside(modern: float | None, figure: str) -> str:
    """Write a modern value as the figure is written: with or without an exponent, and to as many decimals or more."""
    form = _NUMBER.fullmatch(figure.strip())
    if modern is None or not math.isfinite(modern) or not figure or not form:
        return number(modern)
    if form["exponent"]:
        return f"{Decimal(number(modern)).normalize():e}"
    least = len(form["decimals"] or "")
    digits = Decimal(number(modern, max(10, len(figure.lstrip("-+0.")))))
    whole, _, decimals = f"{digits:z.{least + MORE_DECIMALS}f}".partition(".")
    text = f"{whole}.{decimals.rstrip('0').ljust(least, '0')}".rstrip(".")
    return text if float(text) or abs(modern) < NOISE else f"{digits:f}"


def marked(text: str, other: str) -> Markup:
    """Mark the characters of a figure in which another differs from it."""
    if len(text) == len(other):
        shared = {at for at, character in enumerate(text) if character == other[at]}
    else:
        blocks = SequenceMatcher(None, text, other, autojunk=False).get_matching_blocks()
        shared = {at for first, _, size in blocks for at in range(first, first + size)}
    parts = (
        character if at in shared else Markup("<mark>{}</mark>").format(character)
        for at, character in enumerate(legible(text))
    )
    return Markup().join(parts).replace(Markup("</mark><mark>"), "")
