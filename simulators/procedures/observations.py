"""What an operator can see at a stop: the things that a rule's `where` tests, and that a note quotes."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from functools import lru_cache

from simulators.errors import InputError
from simulators.job import PhaseStart
from simulators.machine import Machine, Stop
from simulators.procedures.procedure import Rule
from simulators.prose import unknown

_FIELD = re.compile(r"\{([^{}:]*)(?::([1-9][0-9]{0,2})-([1-9][0-9]{0,2}))?\}")


def observe(name: str, machine: Machine, stop: Stop, start: PhaseStart, last_read: Callable[[], str]) -> str:
    """Give one observation as text, or raise `InputError` if the machine has no such thing.

    Lines read and made are counted from the `start` of the phase.
    """
    kind, _, which = name.partition(" ")
    if name == "address":
        return machine.format_address(stop.address)
    if name in ("cause", "key", "message"):
        return str(getattr(stop, name))
    if name == "last read":
        return last_read()
    if kind == "word" and which:
        return machine.examine(machine.parse_address(which))
    seen = dict(machine.registers())
    if name not in seen:
        seen |= {f"switch {switch}": position for switch, position in machine.switches().items()}
        for device, count in machine.lines_out().items():
            seen[f"lines {device}"] = str(count - start.lines_out.get(device, 0))
        for device, (taken, given) in machine.lines_in().items():
            seen[f"read {device}"] = str(max(0, taken - start.lines_in.get(device, 0)))
            seen[f"unread {device}"] = str(given - taken)
    if name not in seen:
        others = ["address", "cause", "key", "message", "last read", "word ADDRESS"]
        raise InputError(unknown("observation", name, [*others, *seen]))
    return seen[name]


def matches(rule: Rule, stop: Stop, look: Callable[[str], str]) -> bool:
    if rule.causes and stop.cause not in rule.causes:
        return False
    return all(agrees(look(name), patterns) for name, patterns in rule.where.items())


def fits(text: str, patterns: Sequence[str]) -> bool:
    """Say whether a text fits one of some shell patterns. Letter case and trailing blanks make no difference."""
    return any(fnmatchcase(text.rstrip().upper(), pattern.upper()) for pattern in patterns)


@lru_cache(maxsize=1024)  # a stop at every card shows the same few things again and again
def agrees(seen: str, patterns: tuple[str, ...]) -> bool:
    """Say whether an observation fits one of the patterns, and none of those that begin with `not`."""
    barred = [pattern.removeprefix("not ") for pattern in patterns if pattern.startswith("not ")]
    wanted = [pattern for pattern in patterns if not pattern.startswith("not ")]
    return (not wanted or fits(seen, wanted)) and not fits(seen, barred)


def filled(note: str, look: Callable[[str], str]) -> str:
    """Put an observation for each `{name}` in a note, and some of its characters for `{name:3-6}`."""
    return _FIELD.sub(lambda field: look(field[1])[int(field[2] or 1) - 1 : int(field[3] or 0) or None], note)
