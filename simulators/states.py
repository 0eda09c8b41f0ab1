"""What the machines share in saving a state as JSON data, and in checking one that may be damaged."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from simulators.errors import InputError
from simulators.machine import MAX_COUNT, State

FLAG = (False, True)
COUNT = range(MAX_COUNT)

# For each part of a machine, the attributes that are saved as they are, with the values that each may take.
# The part "cpu" is the CPU itself; any other is its attribute of that name.
Plain: TypeAlias = Mapping[str, Mapping[str, range | tuple[bool, bool]]]


def save_plain(cpu: object, plain: Plain) -> State:
    return {part: {name: getattr(_part(cpu, part), name) for name in names} for part, names in plain.items()}


def fill_plain(cpu: object, plain: Plain, state: State) -> None:
    for part, names in plain.items():
        for name, allowed in names.items():
            value = entry(entry(state, part, dict), name, type(allowed[0]))
            require(value in allowed, f"{part}.{name} is out of range")
            setattr(_part(cpu, part), name, value)


@contextmanager
def opened(state: State, machine: str, version: int, title: str) -> Iterator[None]:
    """Refuse another machine's state or another version's, and report any `ValueError` within as damage."""
    if not isinstance(state, Mapping) or state.get("machine") != machine:
        raise InputError(f"this is not a saved state of the {title}")
    if (found := state.get("version")) != version:
        raise InputError(f"the {title}'s state has version {found!r}; this release reads version {version}")
    try:
        yield
    except ValueError as error:
        raise InputError(f"the {title}'s state is damaged: {error}") from None


def entry(table: Mapping[str, Any], name: str, kind: type) -> Any:
    require(type(table.get(name)) is kind, f"{name} is missing or of the wrong type")
    return table[name]


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)


def _part(cpu: object, part: str) -> object:
    return cpu if part == "cpu" else getattr(cpu, part)
