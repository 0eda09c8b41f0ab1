"""Code a response as the whole numbers that a program takes, exactly, and turn its figures back."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import MAX_PREC, Context, Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.tables.numbers import MAX_DECIMALS, MAX_DIGITS
from analysis.tables.table import Response, Table
from programs.framework.checks import Check
from simulators.options import Settings

Whole: TypeAlias = NDArray[np.int64]

_EXACT = Context(prec=MAX_PREC)


class Limits(NamedTuple):
    """What a program can take."""

    program: str
    digits: int
    spare_digits: int  # so many zeros may be added to each value, so that less is lost where the program cuts
    why_invalid: Callable[[Whole], str]  # any other limit that these values pass, as a clause; empty if none
    shift: bool = True  # whether a constant may be taken off


@dataclass(frozen=True, slots=True)
class Coding:
    """A response, coded as whole numbers. A value is punched as `(value - origin) * 10**power`."""

    response: str
    values: NDArray[Any]  # as punched
    power: int
    origin: Decimal = Decimal(0)
    rounded_to: int | None = None  # decimals, if rounding changed a value
    changed: int = 0

    def formula(self, name: str) -> str:
        """Write the coding as a formula, such as "(y - 100) times 1000"."""
        text = f"{name} {'-' if self.origin > 0 else '+'} {plain(self.origin.copy_abs())}" if self.origin else name
        if self.power and self.origin:
            text = f"({text})"
        return f"{text} {'times' if self.power > 0 else 'over'} {10 ** abs(self.power)}" if self.power else text

    def rounding_notes(self) -> list[str]:
        if self.rounded_to is None:
            return []
        return [
            f"{self.response} was rounded to the nearest {plain(Decimal(f'1e{-self.rounded_to}'))}, which changed "
            f"{self.changed:,} of its {len(self.values):,} values. The cross-check is of the rounded values."
        ]

    def key(self) -> dict[str, Any]:
        return {
            "name": self.response,
            "values": len(self.values),
            "origin": float(self.origin),
            "power": self.power,
            "rounded_to": self.rounded_to,
            "changed": self.changed,
        }

    def mean(self, check: Check) -> Check:
        return rescaled(check, self.power, self.origin)

    def square(self, check: Check) -> Check:
        return rescaled(check, 2 * self.power)


def plain(number: Decimal) -> str:
    """Write a number without an exponent or needless zeros."""
    return f"{number.normalize(_EXACT):f}"


def rescaled(check: Check, power: int, origin: Decimal = Decimal(0)) -> Check:
    """A check with its figures divided by `10**power` and `origin` added. The verdict is that of the machine's own."""
    if not (power or origin):
        return check

    def exact(figure: float | str, origin: Decimal) -> Decimal:
        moved = Decimal(str(figure)).scaleb(-power, _EXACT)
        return _EXACT.add(moved, origin) if origin else moved

    printed = check.printed if check.machine is None or not check.printed else f"{exact(check.printed, origin):f}"
    machine = None if check.machine is None else float(printed or exact(check.machine, origin))
    modern = None if check.modern is None else float(exact(check.modern, origin))
    bound = None if check.bound is None else float(exact(check.bound, Decimal(0)))
    if bound and modern:
        bound += 8 * math.ulp(modern)  # both figures have been rounded to binary again
    return check._replace(machine=machine, modern=modern, bound=bound, printed=printed)


def check_rounding(decimals: int | None) -> None:
    if decimals is not None and not -MAX_DIGITS <= decimals <= MAX_DECIMALS:
        raise DataError(f"--round must be from {-MAX_DIGITS} to {MAX_DECIMALS} decimals, not {decimals}")


def rounded(response: Response, decimals: int | None) -> Coding:
    """The values that are present, in the largest unit that leaves them whole. A tie goes to the even digit."""
    check_rounding(decimals)
    values, power, changed = response.scaled[response.present], response.decimals, 0
    if decimals is not None and decimals < power:
        unit, power = 10 ** (power - decimals), decimals
        values = values.astype(object) if unit > 10**18 else values
        values, rest = values // unit, values % unit
        values = values + ((2 * rest > unit) | ((2 * rest == unit) & (values % 2 == 1)))
        changed = int(np.count_nonzero(rest))
    while values.any() and not (values % 10).any():
        values, power = values // 10, power - 1
    return Coding(response.name, values, power, Decimal(0), decimals if changed else None, changed)


def code(table: Table, response: Response, limits: Limits, settings: Settings) -> Coding:
    """Scale a response to the limits. It is rounded only as `round` and `round_to_fit` allow, or else refused."""
    asked = rounded(response, settings["round"])
    if coding := _fitted(asked, limits):
        return coding
    low, high = (Decimal(f"{value}e{-asked.power}") for value in (asked.values.min(), asked.values.max()))
    advice = "Rounding would not help"
    for decimals in range(asked.power - 1, -max(low.adjusted(), high.adjusted()) - 1, -1):
        if coding := _fitted(rounded(response, decimals), limits):
            if settings["round_to_fit"]:
                return coding
            advice = f"To round them, give --round {decimals} or --round-to-fit"
            break
    raise DataError(
        f"{table.name}, column {response.name!r}: values from {plain(low)} to {plain(high)}, in steps of "
        f"{plain(Decimal(f'1e{-asked.power}'))}, do not fit {limits.program}: "
        f"{_objection(asked.values - list(_origins(asked.values, limits))[-1], limits)}. {advice}"
    )


def _fitted(coding: Coding, limits: Limits) -> Coding | None:
    for origin in dict.fromkeys(_origins(coding.values, limits)):
        values = coding.values - origin
        if _objection(values, limits):
            continue
        values, power = values.astype(np.int64), coding.power
        while power < coding.power + limits.spare_digits and values.any() and not _objection(values * 10, limits):
            values, power = values * 10, power + 1
        return replace(coding, values=values, power=power, origin=Decimal(f"{origin}e{-coding.power}"))
    return None


def _origins(values: NDArray[Any], limits: Limits) -> Iterator[int]:
    """Constants to take off, the plainest first: none; one that leaves every value positive; one in their midst."""
    yield 0
    if not limits.shift:
        return
    low, high = int(values.min()), int(values.max())
    units = [10**power for power in range(limits.digits, -1, -1)]
    yield from (low // unit * unit for unit in units)
    for centre in (low + int((values - low).astype(float).mean()), (low + high) // 2):
        yield from ((centre + unit // 2) // unit * unit for unit in units)


def _objection(values: NDArray[Any], limits: Limits) -> str:
    digits = len(str(max(-int(values.min()), int(values.max()))))
    if digits > limits.digits:
        even = ", even with a constant taken off" if limits.shift else ""
        return f"its limit is {limits.digits} digits a value, and these need {digits}{even}"
    return limits.why_invalid(values.astype(np.int64))
