"""The whole machine as JSON data, and back. Users keep these, so a change of layout needs a new VERSION."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from simulators.errors import InputError
from simulators.lgp30 import codes, stops
from simulators.lgp30.console import Console
from simulators.lgp30.cpu import MANUAL_INPUT, Cpu
from simulators.lgp30.words import DRUM_WORDS, STORED, WORD
from simulators.machine import State

MACHINE = "lgp30"
VERSION = 1

_FLAG = (False, True)
_COUNT = range(2**60)  # leaves the compiled core room to count on
_CODES = bytes(range(64))
_CODE_OF_STROKE = _CODES * 4

# For each part of the machine, the attributes that are saved as they are, with the values that each may take.
_PLAIN: dict[str, dict[str, range | tuple[bool, bool]]] = {
    "cpu": {
        **dict.fromkeys(("accumulator", "instruction"), range(WORD + 1)),
        **dict.fromkeys(("counter", "address", "first_early_print"), range(DRUM_WORDS)),
        **dict.fromkeys(("now", "instructions", "halts", "starts"), _COUNT),
        **dict.fromkeys(("in_input", "input_ended"), _FLAG),
    },
    "flexowriter": {
        **dict.fromkeys(("position", "keyed", "free_at", "lost_signals", "early_prints"), _COUNT),
        **dict.fromkeys(("reading", "lamp", "upper", "red", "signal", "missed"), _FLAG),
    },
}


def save(cpu: Cpu, console: Console) -> State:
    return {
        "machine": MACHINE,
        "version": VERSION,
        **{part: {name: getattr(_part(cpu, part), name) for name in names} for part, names in _PLAIN.items()},
        "stop": stops.NAMES[cpu.stop],
        "drum": list(cpu.drum),
        "switches": console.switches(),
        "tape": cpu.flexowriter.tape.hex(),
        "keys": cpu.flexowriter.keys.hex(),
        "strokes": bytes(cpu.flexowriter.strokes).hex(),
    }


def rebuild(state: State) -> tuple[Cpu, Console]:
    """Make new parts from a state, so that a damaged one spoils nothing."""
    if not isinstance(state, Mapping) or state.get("machine") != MACHINE:
        raise InputError("this is not a saved state of the LGP-30")
    if (version := state.get("version")) != VERSION:
        raise InputError(f"the LGP-30's state has version {version!r}; this release reads version {VERSION}")
    cpu = Cpu()
    console = Console(cpu)
    try:
        _fill(cpu, console, state)
        _check_agreement(cpu)
    except InputError as error:
        raise InputError(f"the LGP-30's state is damaged: {error}") from None
    return cpu, console


def _part(cpu: Cpu, part: str) -> object:
    return cpu if part == "cpu" else cpu.flexowriter


def _fill(cpu: Cpu, console: Console, state: State) -> None:
    for part, names in _PLAIN.items():
        for name, allowed in names.items():
            value = _entry(_entry(state, part, dict), name, type(allowed[0]))
            _require(value in allowed, f"{part}.{name} is out of range")
            setattr(_part(cpu, part), name, value)
    for switch in console.switches():
        console.place_switch(switch, _entry(_entry(state, "switches", dict), switch, str))
    _require(_entry(state, "stop", str) in stops.NAMES, "the stop is unknown")
    cpu.stop = stops.NAMES.index(state["stop"])

    words, drum = _entry(state, "drum", list), cpu.drum
    _require(len(words) == DRUM_WORDS, f"drum must have {DRUM_WORDS} words")
    _require(all(type(word) is int and word == word & STORED for word in words), "drum has an impossible word")
    for address, word in enumerate(words):
        drum[address] = word

    flexowriter = cpu.flexowriter
    flexowriter.tape, flexowriter.keys, strokes = (_bytes(state, name) for name in ("tape", "keys", "strokes"))
    _require(not (flexowriter.tape + flexowriter.keys).translate(None, _CODES), "a code has more than six bits")
    flexowriter.strokes = list(strokes)
    flexowriter.lines = strokes.translate(_CODE_OF_STROKE).count(codes.CARRIAGE_RETURN)


def _check_agreement(cpu: Cpu) -> None:
    """Refuse values that are each possible, but that no machine could have together."""
    flexowriter = cpu.flexowriter
    _require(flexowriter.position <= len(flexowriter.tape), "the reader is past the end of its tape")
    _require(flexowriter.keyed <= len(flexowriter.keys), "more was typed than was given")
    waits = cpu.stop in (stops.READER, stops.KEYBOARD)
    _require(cpu.stop == stops.RUNNING or cpu.in_input == waits, "the stop and the I order disagree")
    _require(cpu.in_input or not cpu.input_ended, "an input has ended that never began")
    _require(cpu.mode != MANUAL_INPUT or cpu.stop == stops.CONSOLE, "the machine runs in Manual Input")


def _entry(table: Mapping[str, Any], name: str, kind: type) -> Any:
    _require(type(table.get(name)) is kind, f"{name} is missing or of the wrong type")
    return table[name]


def _bytes(state: State, name: str) -> bytes:
    text = _entry(state, name, str)
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise InputError(f"{name} is not hexadecimal") from None


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)
