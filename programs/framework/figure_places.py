"""Find where in the output a cross-checked figure stands.

An exhibit need not say. Its cross-check reads the figure from the output, so the place is that at which a changed
digit changes the reading.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from programs.framework.checks import Check, is_pending
from programs.framework.exhibit import ExhibitInput, MachineExhibit
from simulators.debug.target import OutputPlace
from simulators.errors import InputError
from simulators.machine import Machine

_MOST_NAMED = 12
_ZONED = ("0123456789", "!JKLMNOPQR", "?ABCDEFGHI")  # a card's digits: plain, and under a sign's punch
_ANOTHER = str.maketrans("".join(_ZONED), "".join(row[1:] + row[-2] for row in _ZONED))
_WORD = 10  # columns


class _Digits(NamedTuple):
    device: str
    line: int  # these three count from 0
    first: int
    last: int


def full_name(check: Check) -> str:
    problem = f"{check.problem}:" if check.problem > 1 else ""
    return " ".join(filter(None, [f"{problem}{check.variable}", check.source, check.quantity]))


def named(checks: Sequence[Check], name: str) -> Check:
    """Find the check that is called `SOURCE QUANTITY`, with `VARIABLE` or `PROBLEM:VARIABLE` before if need be."""
    wanted = name.casefold().split()
    found = [check for check in checks if full_name(check).casefold().split() == wanted] or [
        check for check in checks if f"{check.source} {check.quantity}".casefold().split() == wanted
    ]
    if len(found) == 1:
        return found[0]
    near = (
        found or [check for check in checks if set(wanted[:-1]) <= set(full_name(check).casefold().split())] or checks
    )
    offer = "; ".join(map(full_name, near[:_MOST_NAMED])) + ("; ..." if near[_MOST_NAMED:] else "")
    fault = (
        f"{len(found)} figures are called {name!r}, so name the variable too"
        if found
        else f"no figure is called {name[:80]!r}"
    )
    raise InputError(f"{fault}; choose from: {offer}")


def place_of(exhibit: MachineExhibit, inputs: ExhibitInput, machine: Machine, reported: Check) -> OutputPlace:
    """Give the place of a check, as the exhibit reports it."""
    name = full_name(reported)
    if is_pending(reported):
        raise InputError(f"the machine has not given {name}")
    output = machine.output()
    checks = exhibit.cross_check(inputs, machine)
    relabel = inputs.punched_inputs[0].relabel if inputs.punched_inputs else lambda check: check
    check = next((each for each in checks if _key(relabel(each) or each) == _key(reported)), reported)

    def reading(changed: Sequence[_Digits]) -> str:
        """Give the figure as it is read once some digits have been changed; empty if it is no longer found."""
        lines = {device: list(made) for device, made in output.items()}
        for device, line, _, at in changed:
            text = lines[device][line]
            lines[device][line] = text[:at] + text[at : at + 1].translate(_ANOTHER) + text[at + 1 :]
        altered = copy(machine)
        altered.output = lambda: lines  # type: ignore[method-assign]
        return next((each.printed for each in exhibit.cross_check(inputs, altered) if _key(each) == _key(check)), "")

    def search(candidates: Sequence[_Digits]) -> _Digits | None:
        if not candidates or (printed := reading(candidates)) == check.printed:
            return None
        if len(candidates) == 1:
            return candidates[0] if printed else None
        return search(candidates[len(candidates) // 2 :]) or search(candidates[: len(candidates) // 2])

    if not (found := search(list(_alike(output, check.printed)))):
        raise InputError(f"{name} is not one field of the output; name a place in it by its line and column")
    device, line, first, last = found
    word_end = last + _WORD - 1 - last % _WORD
    text = output[device][line]
    # On a card of bare digits, a figure may take two words or a part of one.
    if text[last + 1 : last + 2].isdigit() and reading([found._replace(last=word_end)]) in (check.printed, ""):
        return OutputPlace(device, line + 1, first - first % _WORD + 1, last + 1, name)
    if last == word_end and last - first >= _WORD and text[first:last].isdigit() and " " not in text:
        return OutputPlace(device, line + 1, first - first % _WORD + 1, last + 1, name)
    return OutputPlace(device, line + 1, last + 1, None, name)


def _key(check: Check) -> tuple[str, str, str, int]:
    return check.variable, check.source, check.quantity, check.problem


def _alike(output: dict[str, list[str]], printed: str) -> Iterator[_Digits]:
    """Give each place that has the digits of a figure."""
    digits = re.sub("[^0-9]", "", re.split("[DEe]", printed)[0])
    if not digits:
        return
    *leading, last = list(digits.lstrip("0") or "0")
    pattern = re.compile("(?=(" + r"\.?".join([*leading, f"[{''.join(row[int(last)] for row in _ZONED)}]"]) + "))")
    for device, lines in output.items():
        for line, text in enumerate(lines):
            yield from (_Digits(device, line, found.start(1), found.end(1) - 1) for found in pattern.finditer(text))
