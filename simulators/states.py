"""Write a state as JSON data, and read one that may be damaged or from an earlier release.

A state that gains a key needs only a higher version: an older state is then given the key's value at power-on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeAlias, get_args, get_origin, get_type_hints

from simulators.errors import InputError
from simulators.machine import MAX_COUNT, State

FLAG = bool
COUNT = range(MAX_COUNT)

# For each part of a machine, the attributes that are saved as they are, with the values that each may take.
# The part "cpu" is the CPU itself; any other is its attribute of that name.
Plain: TypeAlias = Mapping[str, Mapping[str, range | type[bool]]]


def save_plain(cpu: object, plain: Plain) -> State:
    return {part: {name: getattr(_part(cpu, part), name) for name in names} for part, names in plain.items()}


def fill_plain(cpu: object, plain: Plain, state: State) -> None:
    for part, names in plain.items():
        for name, allowed in names.items():
            setattr(_part(cpu, part), name, _typed(entry(state, part, dict).get(name), allowed, f"{part}.{name}"))


@contextmanager
def opened(state: State, machine: str, version: int, title: str, at_power_on: Callable[[], State]) -> Iterator[State]:
    """Give a machine's state with all the keys of `version`, and report any `ValueError` within as damage."""
    if not isinstance(state, Mapping) or state.get("machine") != machine:
        raise InputError(f"this is not a saved state of the {title}")
    if is_older(state, version, f"the {title}'s state"):
        state = _completed(state, at_power_on())
    try:
        yield state
    except ValueError as error:
        raise InputError(f"the {title}'s state is damaged: {error}") from None


def is_older(state: State, version: int, subject: str) -> bool:
    """Say whether a state has an earlier version than this one. A later or unknown version is refused."""
    found = state.get("version")
    if type(found) is not int or not 1 <= found <= version:
        earlier = " and earlier" if version > 1 else ""
        raise InputError(f"{subject} has version {found!r}; this release reads version {version}{earlier}")
    return found < version


def entry(table: Any, name: str, kind: Any) -> Any:
    """Read one field of a JSON object, or raise `InputError`.

    `kind` is a type, a range of integers, a dataclass, `list[kind]`, `dict[int, kind]` or `kind | None`.
    """
    return _typed(table.get(name, MISSING) if isinstance(table, Mapping) else MISSING, kind, name)


def record(table: State, kind: type, older: bool = False) -> Any:
    """Read a dataclass from a JSON object. In an `older` state, a missing field takes its default, at any depth."""
    given = {}
    for part in fields(kind):
        has_default = part.default is not MISSING or part.default_factory is not MISSING
        if part.name in table or not (older and has_default):
            given[part.name] = _typed(table.get(part.name, MISSING), _hints(kind)[part.name], part.name, older)
    return kind(**given)


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)


def _typed(value: Any, kind: Any, name: str, older: bool = False) -> Any:
    if isinstance(kind, range):
        require(_typed(value, int, name) in kind, f"{name} is out of range")
        return value
    origin, inner = get_origin(kind) or kind, get_args(kind)
    if origin is UnionType:
        return None if value is None and NoneType in inner else _typed(value, inner[0], name, older)
    require(type(value) is (dict if is_dataclass(origin) else origin), f"{name} is missing or of the wrong type")
    if origin is list and inner:
        if inner[0] in (str, int) and set(map(type, value)) <= {inner[0]}:  # the quick way through a long deck
            return list(value)
        return [_typed(each, inner[0], name, older) for each in value]
    if origin is dict and inner:
        return {int(key): _typed(each, inner[1], name, older) for key, each in value.items()}
    if isinstance(origin, type) and is_dataclass(origin):
        return record(value, origin, older)
    return value


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _completed(state: State, defaults: State) -> State:
    """Add the keys that a state lacks, at any depth."""
    whole = {**defaults, **state}
    for name, default in defaults.items():
        if type(default) is dict and type(state.get(name)) is dict:
            whole[name] = _completed(state[name], default)
    return whole


def _part(cpu: object, part: str) -> object:
    return cpu if part == "cpu" else getattr(cpu, part)
