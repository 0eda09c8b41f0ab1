"""Hold what an archive recorded against a fresh run, which may be a later release's on another computer.

What the machine did must be the same exactly. What numpy did may differ in its last digits. Wording is not compared,
and anything that the later release adds is passed over. Each function yields the differences, first one first.
"""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

CLOSE = 1e-9  # a modern value beside a machine's, relative to its size
CLOSE_FITTED = 1e-6  # any other, which may come from an iteration or a distribution's tail
NOISE = 1e-13  # what rounding leaves of a true zero, relative to the largest figure of its kind

_DECIMAL = re.compile(r"(?<![\w.])-?[0-9]*\.([0-9]+)(?![\w.])")
_PASSING = ("exact", "arithmetic")  # which of the two may hang on the last digit of the modern value

Record = Mapping[str, Any]


def lines(recorded: Sequence[str], fresh: Sequence[str], other: str = "a fresh run") -> Iterator[str]:
    for number, (old, new) in enumerate(zip_longest(recorded, fresh), 1):
        if old != new:
            yield f"line {number} is {_quoted(old)}, and {other} has {_quoted(new)}"


def figures(recorded: Sequence[str], fresh: Sequence[str]) -> Iterator[str]:
    """For a page that numpy made: its decimals must all come again, in order, give or take one in the last place."""
    coming = (float(found[0]) for line in fresh for found in _DECIMAL.finditer(line))
    for number, line in enumerate(recorded, 1):
        for found in _DECIMAL.finditer(line):
            slack = 1.001 * 10.0 ** -len(found[1]) + CLOSE * abs(float(found[0]))
            if not any(abs(value - float(found[0])) <= slack for value in coming):
                yield f"a fresh run does not give the {found[0]} of line {number}"
                return


def result(recorded: Record, fresh: Record) -> Iterator[str]:
    for name in ("exhibit", "ending", "ok"):
        yield from _same(name, recorded[name], fresh[name])
    for name in ("name", "cycles", "instructions") if fresh["machine"] else ():
        yield from _same(f"machine.{name}", recorded["machine"][name], fresh["machine"][name])
    yield from _same("the list of devices", sorted(recorded["output"]), sorted(fresh["output"]))
    for device in recorded["output"].keys() & fresh["output"].keys():
        compare = lines if fresh["machine"] else figures
        yield from (f"{device}: {each}" for each in compare(recorded["output"][device], fresh["output"][device]))
    yield from stops(recorded["log"], fresh["log"])
    yield from checks(recorded["checks"], fresh["checks"])
    floor = NOISE * max(map(abs, floats(fresh["details"])), default=0.0)
    yield from _numbers("details", recorded["details"], fresh["details"], floor)


def stops(recorded: Sequence[Record], fresh: Sequence[Record]) -> Iterator[str]:
    for number, (old, new) in enumerate(zip(recorded, fresh, strict=False), 1):
        for name in ("instructions", "cycles", "address"):
            yield from _same(f"stop {number}: {name}", str(old[name]), str(new[name]))
    yield from _same("the number of stops", len(recorded), len(fresh))


def checks(recorded: Sequence[Record], fresh: Sequence[Record]) -> Iterator[str]:
    olds, news = _by_figure(recorded), _by_figure(fresh)
    floor = NOISE * max((abs(_number(check["modern"]) or 0.0) for check in fresh), default=0.0)
    for figure, old in olds.items():
        if (new := news.get(figure)) is None:
            yield f"a fresh run has no check of {figure}"
            continue
        yield from _same(f"{figure}: the machine's value", _number(old["machine"]), _number(new["machine"]))
        # Where sums cancel, numpy's own error is large beside the figure, but still small beside its bound.
        slack = max(floor, 1e-3 * (_number(new["bound"]) or 0.0))
        if not _close(_number(old["modern"]), _number(new["modern"]), CLOSE, slack):
            yield from _same(f"{figure}: the modern value", old["modern"], new["modern"])
        if (old["verdict"] in _PASSING) != (new["verdict"] in _PASSING):
            yield from _same(f"{figure}: the verdict", old["verdict"], new["verdict"])
    for figure, new in news.items():
        if figure not in olds and (not olds or new["verdict"] not in _PASSING):
            yield f"it lacks the check of {figure}, whose verdict in a fresh run is {new['verdict']}"


def rows(data: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def floats(value: Any) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from floats(item)


def _numbers(place: str, old: Any, new: Any, floor: float) -> Iterator[str]:
    """Every float that was recorded must come again in its place. Counts, such as of iterations, need not."""
    if isinstance(old, float):
        if not (isinstance(new, int | float) and _close(old, new, CLOSE_FITTED, floor)):
            yield from _same(place, old, new)
    elif isinstance(old, dict):
        for name, item in old.items():
            yield from _numbers(f"{place}.{name}", item, new.get(name) if isinstance(new, dict) else None, floor)
    elif isinstance(old, list):
        for at, (item, again) in enumerate(zip_longest(old, new if isinstance(new, list) else ())):
            yield from _numbers(f"{place}[{at}]", item, again, floor)


def _by_figure(records: Iterable[Record]) -> dict[str, Record]:
    seen: Counter[str] = Counter()
    named = {}
    for record in records:
        words = [str(record[name]) for name in ("variable", "source", "quantity")]
        name = " ".join([f"problem {record['problem']},", *filter(None, words)])
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = record
    return named


def _number(value: Any) -> float | None:
    return None if value in (None, "") else float(value)


def _close(old: float | None, new: float | None, relative: float, floor: float) -> bool:
    return old == new or (
        old is not None and new is not None and math.isclose(old, new, rel_tol=relative, abs_tol=floor)
    )


def _same(what: str, old: object, new: object) -> Iterator[str]:
    if old != new:
        yield f"{what} is {str(old)[:80]}, and a fresh run has {str(new)[:80]}"


def _quoted(line: object) -> str:
    return "nothing" if line is None else repr(line)[:140]
