"""The emendations of an exhibit, at the places where the panes mark them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from anovarium.api.debug import emendations, exhibit_of
from programs.framework.emendations import Emendation
from simulators.debug.session import Session

# As in "listing, statements 0030, 0032" or "listing, statements 0050 to 0080".
_STATEMENTS = re.compile(r"listing, statements? ([0-9].*)")
_RUN = re.compile(r"([0-9]{4})(?: to ([0-9]{4}))?")


class Evidence(NamedTuple):
    words: Mapping[int, Emendation]  # by address
    lines: Mapping[int, Emendation]  # of FORTRAN source, counted from 1


def evidence_of(session: Session) -> Evidence:
    spec, source = session.target.spec, session.job.source
    if spec.kind != "exhibit" or not source:
        return Evidence(emendations(session), {})
    exhibit = exhibit_of(spec)
    # The listing numbers every card that is neither a comment nor a continuation.
    first_cards = [line for line, card in enumerate(source.lines, 1) if card[:1] != "C" and card[5:6] in (" ", "0")]
    lines = {}
    for emendation in exhibit.emendations():
        named = _STATEMENTS.match(emendation.place)
        if named and exhibit.unemended(emendation) != spec.listing:
            for first, last in _RUN.findall(named[1]):
                for line in first_cards[int(first) - 1 : int(last or first)]:
                    # One that names the very statement says more than one that covers many.
                    if not (last and line in lines):
                        lines[line] = emendation
    return Evidence(emendations(session), lines)


def described(emendation: Emendation | None) -> str:
    if not emendation:
        return ""
    return f"† {emendation.place}: scanned as {emendation.scanned}, read as {emendation.reading}. {emendation.evidence}"
