"""The whole machine as JSON data, and back. Users keep these, so a change of layout needs a new VERSION."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from simulators.errors import InputError
from simulators.ibm650 import stops
from simulators.ibm650.addresses import ADDRESSES, CORE_END, CORE_START, CORE_WORDS, DRUM_END
from simulators.ibm650.cards import COLUMNS, PUNCHABLE
from simulators.ibm650.console import Console
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.devices import FEED
from simulators.ibm650.operations import OPS
from simulators.ibm650.words import INVALID, WORD, format_word, format_words, parse_word
from simulators.machine import State

MACHINE = "ibm650"
VERSION = 1

_FLAG = (False, True)
_COUNT = range(2**60)  # leaves the compiled core room to count on
_ADDRESS = range(ADDRESSES)
_INDEX = range(1 - ADDRESSES, ADDRESSES)

# For each part of the machine, the attributes that are saved as they are, with the values that each may take.
_PLAIN: dict[str, dict[str, range | tuple[bool, bool]]] = {
    "cpu": {
        "instructions": _COUNT,
        "programmed_stops": _COUNT,
        "address": _ADDRESS,
        "next_address": _ADDRESS,
        "code": range(100),
        "data": _ADDRESS,
        "following": _ADDRESS,
        "begun": _COUNT,
        "half_done": _FLAG,
        "ring": range(CORE_WORDS),
        "overflow": _FLAG,
        "error_sensed": _FLAG,
        "invalid_address": _ADDRESS,
        "read_area": _ADDRESS,
    },
    "accumulator": {
        "upper": range(WORD),
        "lower": range(WORD),
        "minus": _FLAG,
        "has_remainder": _FLAG,
        "remainder_minus": _FLAG,
    },
    "clock": {"now": _COUNT, "start": _COUNT, "ready": _COUNT, "hold": _COUNT, "free": _COUNT},
    "reader": {"stacked": _COUNT, "fed": _COUNT, "running": _FLAG, "end_of_file": _FLAG, "free_at": _COUNT},
    "punch": {"free_at": _COUNT},
}
_STOPS = {name: stop for stop, name in stops.NAMES.items()}


def save(cpu: Cpu, console: Console) -> State:
    return {
        "machine": MACHINE,
        "version": VERSION,
        **{part: {name: getattr(_part(cpu, part), name) for name in names} for part, names in _PLAIN.items()},
        "stop": stops.NAMES[cpu.stop],
        "distributor": format_word(cpu.distributor),
        "invalid_word": format_word(cpu.invalid_word),
        "index": list(cpu.index),
        "drum": format_words(cpu.storage[:DRUM_END]),
        "core": format_words(cpu.storage[CORE_START:CORE_END]),
        "switches": console.switches(),
        "cards": list(cpu.reader.cards),
        "punched": list(cpu.punch.cards),
    }


def rebuild(state: State, old: Cpu) -> tuple[Cpu, Console]:
    """Make new parts from a state, so that a damaged one spoils nothing of the `old` machine."""
    if not isinstance(state, Mapping) or state.get("machine") != MACHINE:
        raise InputError("this is not a saved state of the IBM 650")
    if state.get("version") != VERSION:
        raise InputError(f"the 650's state has version {state.get('version')!r}; this release reads version {VERSION}")
    cpu = Cpu()
    console = Console(cpu)
    try:
        _fill(cpu, console, state)
        cpu.reader.cards = _cards(state, "cards", old.reader.cards)
        cpu.punch.cards = _cards(state, "punched", old.punch.cards)
        _check_agreement(cpu, console)
    except InputError as error:
        raise InputError(f"the 650's state is damaged: {error}") from None
    return cpu, console


def _part(cpu: Cpu, part: str) -> object:
    return cpu if part == "cpu" else getattr(cpu, part)


def _fill(cpu: Cpu, console: Console, state: State) -> None:
    for part, names in _PLAIN.items():
        for name, allowed in names.items():
            value = _entry(_entry(state, part, dict), name, type(allowed[0]))
            _require(value in allowed, f"{part}.{name} is out of range")
            setattr(_part(cpu, part), name, value)
    for switch in console.switches():
        console.set_switch(switch, _entry(_entry(state, "switches", dict), switch, str))
    _require(_entry(state, "stop", str) in _STOPS, "the stop is unknown")
    cpu.stop = _STOPS[state["stop"]]
    cpu.distributor = parse_word(_entry(state, "distributor", str))
    cpu.invalid_word = parse_word(_entry(state, "invalid_word", str))
    for register, value in enumerate(_items(state, "index", int, len(cpu.index))):
        _require(value in _INDEX, "an index register is out of range")
        cpu.index[register] = value
    storage = cpu.storage
    for name, first, count in (("drum", 0, DRUM_END), ("core", CORE_START, CORE_WORDS)):
        for address, word in enumerate(_items(state, name, str, count), first):
            storage[address] = parse_word(word)


def _check_agreement(cpu: Cpu, console: Console) -> None:
    """Refuse values that are each possible, but that no machine could have together."""
    reader = cpu.reader
    _require(reader.stacked <= reader.fed <= min(reader.stacked + FEED, len(reader.cards)), "the feed is impossible")
    _require(not reader.running or reader.unread() > FEED, "the reader runs with an empty hopper")
    _require(not reader.end_of_file or reader.unread() > 0, "END OF FILE is on with no cards")
    _require(not cpu.half_done or cpu.code in OPS, "the instruction in hand has no operation")
    _require(not console.manual or cpu.stop != stops.RUNNING, "the machine runs with CONTROL at MANUAL")
    _require(stops.cause_of(cpu.stop) != "validity" or cpu.invalid_word >= INVALID, "the invalid word is valid")
    _require(cpu.clock.now <= cpu.clock.finished(), "the clock is ahead of the program")


def _entry(table: Mapping[str, Any], name: str, kind: type) -> Any:
    _require(type(table.get(name)) is kind, f"{name} is missing or of the wrong type")
    return table[name]


def _items(state: State, name: str, kind: type, count: int | None = None) -> list[Any]:
    items = list(_entry(state, name, list))
    _require(set(map(type, items)) <= {kind}, f"{name} has an item of the wrong type")
    _require(count in (None, len(items)), f"{name} must have {count} items")
    return items


def _cards(state: State, name: str, sound: list[str]) -> list[str]:
    # A step back restores cards that the machine already holds, and a long deck would be slow to check again.
    if (known := sound[: len(_entry(state, name, list))]) == state[name]:
        return known
    cards = _items(state, name, str)
    unpunchable = "".join(cards).encode(errors="backslashreplace").translate(None, PUNCHABLE.encode())
    _require(set(map(len, cards)) <= {COLUMNS} and not unpunchable, f"{name} has a line that is no card")
    return cards


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)
