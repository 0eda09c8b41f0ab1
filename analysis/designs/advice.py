"""What to tell a user whose trial has outgrown its design: the general model that would suit it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TypeAlias

Columns: TypeAlias = Sequence[str]  # those that one term crosses; an empty name is a role that was not given

LIBERAL = "the test is then too liberal, and the errors of differences are too small"


def model_advice(response: str, treatments: Columns, random: Sequence[Columns]) -> str:
    """Give the command for a factorial of fixed treatments, with a random intercept for each of the other terms."""
    terms = ["*".join(map(_quoted, treatments))]
    terms += dict.fromkeys(f"(1|{':'.join(map(_quoted, filter(None, term)))})" for term in random if any(term))
    formula = f"{_quoted(response)} ~ {' + '.join(terms)}"
    return f"anovarium analyze model TABLE --formula {_typed(formula)} --factors {_typed(','.join(treatments))}"


def subsample_note(response: str, treatment: str, layout: Columns) -> str:
    """Warn that values of one treatment in one block may come from one plot. `layout` goes from the outermost in."""
    outer = [layout[:end] for end in range(1, len(layout) + 1)]
    advice = model_advice(response, [treatment], [*outer, [*layout, treatment]])
    return (
        f"Some levels of {treatment} occur more than once in a {layout[-1]}, and each value is counted as a plot. If "
        f"they are subsamples of one plot, {LIBERAL}. For subsampling, use: {advice}"
    )


def site_note(response: str, treatment: str, site: str, block: str) -> str:
    """Warn that the interaction of treatments with replicates, which may be sites, is part of the error."""
    advice = model_advice(response, [treatment], [[site], [site, block], [site, treatment]])
    return (
        f"The interaction of {treatment} with {site} is pooled with the error. If the levels of {site} are sites or "
        f"seasons, {LIBERAL}. For a series of sites, use: {advice}"
    )


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z][A-Za-z0-9_.]*", name) else f"`{name}`"


def _typed(text: str) -> str:
    """Quote an argument for a shell, in which back quotes and dollar signs act even between double quotes."""
    if re.fullmatch(r"[\w.,]+", text):
        return text
    if re.search(r'[`$"\\!]', text):
        return "'" + text.replace("'", "'\\''") + "'"
    return f'"{text}"'
