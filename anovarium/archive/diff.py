"""Compare what an archive recorded with a fresh run, which may be a later release's on another computer.

What the machine did must be the same exactly. What numpy did may differ in its last digits. Wording is not compared,
and anything that the later release adds is passed over. Each function yields the differences, first one first.

Corrections select differences by their places, so the wording of a place must not change.
"""

import csv
import io
import math
import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from anovarium.corrections import Kind

CLOSE = 1e-9  # a modern value beside a machine's, relative to its size
CLOSE_FITTED = 1e-6  # any other, which may come from an iteration or a distribution's tail
NOISE = 1e-13  # what rounding leaves of a true zero, relative to the largest figure of its kind

_DECIMAL = re.compile(r"(?<![\w.])-?[0-9]*\.([0-9]+)(?![\w.])")
_PASSING = ("exact", "arithmetic")  # which of the two may hang on the last digit of the modern value

Record = Mapping[str, Any]


class Difference(NamedTuple):
    """A value that a fresh run does not give as it was recorded. None stands for a value that is absent."""

    place: str
    old: Any
    new: Any
    kind: Kind | None  # the weakest kind of correction that could explain it, if any could

    def described(self, other: str = "a fresh run") -> str:
        return f"{self.place} is {shown(self.old)}, and {other} has {shown(self.new)}"


def shown(value: object) -> str:
    """Give a value as a message quotes it."""
    return "nothing" if value is None else repr(value)[:140]


def lines(medium: str, recorded: Sequence[str], fresh: Sequence[str]) -> Iterator[Difference]:
    """Compare two media line by line."""
    for number, (old, new) in enumerate(zip_longest(recorded, fresh), 1):
        yield from _same(f"{medium}: line {number}", old, new, "output")


def figures(medium: str, recorded: Sequence[str], fresh: Sequence[str]) -> Iterator[Difference]:
    """Compare two pages that numpy made. The decimals must all come again in order, to one in the last place."""
    if (lost := _first_lost_figure(recorded, fresh)) is None:
        return
    # The order is lost from here on, so each later line must have its figures on some line of the fresh page.
    fresh_figures = set(map(_decimals, fresh))
    for at in range(lost, len(recorded)):
        decimals = _decimals(recorded[at])
        if at == lost or (decimals and decimals not in fresh_figures):
            yield Difference(f"{medium}: line {at + 1}", recorded[at], fresh[at] if at < len(fresh) else None, "output")


def result(recorded: Record, fresh: Record) -> Iterator[Difference]:
    """Compare two results, as JSON."""
    yield from _same("exhibit", recorded["exhibit"], fresh["exhibit"], None)
    yield from _same("ending", recorded["ending"], fresh["ending"], "output")
    # It follows from the ending and the verdicts, so it may change only with them.
    if recorded["ok"] != (recorded["ending"] == "done" and all(map(_passes, recorded["checks"]))):
        yield from _same("ok", recorded["ok"], fresh["ok"], None)
    if fresh["machine"]:
        old, new = recorded["machine"], fresh["machine"]
        yield from _same("machine.name", old["name"], new["name"], None)
        yield from _same("machine.cycles", old["cycles"], new["cycles"], "time")
        yield from _same("machine.seconds", old["seconds"], new["seconds"], "time")
        for part in ("computing_seconds", "io_seconds"):
            if part in old:  # the first release did not record them
                yield from _same(f"machine.{part}", old[part], new[part], "time")
        yield from _same("machine.instructions", old["instructions"], new["instructions"], "code")
    compare = lines if fresh["machine"] else figures
    for device in {**recorded["output"], **fresh["output"]}:
        yield from compare(device, recorded["output"].get(device, []), fresh["output"].get(device, []))
    if not fresh["machine"]:
        yield from _same("the list of devices", sorted(recorded["output"]), sorted(fresh["output"]), "output")
    yield from stops(recorded["log"], fresh["log"])
    yield from checks(recorded["checks"], fresh["checks"])
    floor = NOISE * max(map(abs, floats(fresh["details"])), default=0.0)
    yield from _numbers("details", recorded["details"], fresh["details"], floor)


def stops(recorded: Sequence[Record], fresh: Sequence[Record]) -> Iterator[Difference]:
    """Compare two operators' logs."""
    for number, (old, new) in enumerate(zip(recorded, fresh, strict=False), 1):
        yield from _same(f"stop {number}: instructions", int(old["instructions"]), int(new["instructions"]), "code")
        yield from _same(f"stop {number}: cycles", int(old["cycles"]), int(new["cycles"]), "time")
        yield from _same(f"stop {number}: address", old["address"], new["address"], "code")
    yield from _same("the number of stops", len(recorded), len(fresh), "output")


def checks(recorded: Sequence[Record], fresh: Sequence[Record]) -> Iterator[Difference]:
    """Compare two cross-checks. A check whose label has gone is known again by the machine's value."""
    olds, news = _by_figure(recorded), _by_figure(fresh)
    floor = NOISE * max((abs(_number(check["modern"]) or 0.0) for check in fresh), default=0.0)
    added = {figure: new for figure, new in news.items() if figure not in olds}
    labels_by_value: dict[float | None, deque[str]] = defaultdict(deque)
    for figure, new in added.items():
        labels_by_value[_number(new["machine"])].append(figure)
    for figure, old in olds.items():
        if figure in news:
            yield from _check(figure, old, news[figure], floor)
        elif labels := labels_by_value[_number(old["machine"])]:
            label = labels.popleft()
            yield Difference(f"{figure}: the label", figure, label, "checks")
            yield from _check(figure, old, added.pop(label), floor)
        elif (value := _number(old["machine"])) is not None:
            yield Difference(f"{figure}: the machine's value", value, None, "output")
        else:
            yield Difference(f"{figure}: the verdict", old["verdict"], None, "checks")
    for figure, new in added.items():
        if not olds or not _passes(new):
            yield Difference(f"{figure}: the verdict", None, new["verdict"], "checks")


def mismatches(records: Iterable[Record]) -> set[str]:
    """Name the checks whose verdict is `mismatch`."""
    return {figure for figure, check in _by_figure(records).items() if check["verdict"] == "mismatch"}


def rows(data: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def floats(value: Any) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from floats(item)


def _first_lost_figure(recorded: Sequence[str], fresh: Sequence[str]) -> int | None:
    """Find the index of the first line with a decimal that does not come again in its turn."""
    coming = (float(found[0]) for line in fresh for found in _DECIMAL.finditer(line))
    for at, line in enumerate(recorded):
        for found in _DECIMAL.finditer(line):
            slack = 1.001 * 10.0 ** -len(found[1]) + CLOSE * abs(float(found[0]))
            if not any(abs(value - float(found[0])) <= slack for value in coming):
                return at
    return None


def _decimals(line: str) -> tuple[str, ...]:
    return tuple(found[0] for found in _DECIMAL.finditer(line))


def _check(figure: str, old: Record, new: Record, floor: float) -> Iterator[Difference]:
    yield from _same(f"{figure}: the machine's value", _number(old["machine"]), _number(new["machine"]), "output")
    # Where sums cancel, numpy's own error is large beside the figure, but still small beside its bound.
    slack = max(floor, 1e-3 * (_number(new["bound"]) or 0.0))
    modern = _number(old["modern"]), _number(new["modern"])
    if not _close(*modern, CLOSE, slack):
        yield Difference(f"{figure}: the modern value", *modern, "checks")
    if _passes(old) != _passes(new):
        yield Difference(f"{figure}: the verdict", old["verdict"], new["verdict"], "checks")


def _passes(check: Record) -> bool:
    return check["verdict"] in _PASSING


def _numbers(place: str, old: Any, new: Any, floor: float) -> Iterator[Difference]:
    """Look for every recorded float in its place. Counts, such as of iterations, need not come again."""
    if isinstance(old, float):
        if not (isinstance(new, int | float) and _close(old, new, CLOSE_FITTED, floor)):
            yield Difference(place, old, new, "time" if place.endswith(".seconds") else "output")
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


def _same(place: str, old: object, new: object, kind: Kind | None) -> Iterator[Difference]:
    if old != new:
        yield Difference(place, old, new, kind)
