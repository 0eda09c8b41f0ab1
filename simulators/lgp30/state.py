"""The whole machine as JSON data, and back. Users keep these, so a change of layout needs a new VERSION."""

from __future__ import annotations

from simulators.errors import InputError
from simulators.lgp30 import codes, stops
from simulators.lgp30.console import Console
from simulators.lgp30.cpu import MANUAL_INPUT, Cpu
from simulators.lgp30.instructions import left_in_r
from simulators.lgp30.words import DRUM_WORDS, STORED, WORD
from simulators.machine import State
from simulators.states import COUNT, FLAG, Plain, entry, fill_plain, opened, require, save_plain

MACHINE = "lgp30"
VERSION = 2

_CODES = bytes(range(64))
_CODE_OF_STROKE = _CODES * 4

_PLAIN: Plain = {
    "cpu": {
        **dict.fromkeys(("accumulator", "instruction", "r"), range(WORD + 1)),
        **dict.fromkeys(("counter", "address", "first_early_print"), range(DRUM_WORDS)),
        **dict.fromkeys(("now", "instructions", "halts", "starts"), COUNT),
        **dict.fromkeys(("in_input", "input_ended"), FLAG),
    },
    "flexowriter": {
        **dict.fromkeys(("position", "keyed", "free_at", "lost_signals", "early_prints"), COUNT),
        **dict.fromkeys(("reading", "lamp", "upper", "red", "signal", "missed"), FLAG),
    },
}


def save(cpu: Cpu, console: Console) -> State:
    return {
        "machine": MACHINE,
        "version": VERSION,
        **save_plain(cpu, _PLAIN),
        "stop": stops.NAMES[cpu.stop],
        "drum": list(cpu.drum),
        "switches": console.switches(),
        "tape": cpu.flexowriter.tape.hex(),
        "keys": cpu.flexowriter.keys.hex(),
        "strokes": bytes(cpu.flexowriter.strokes).hex(),
    }


def rebuild(state: State) -> tuple[Cpu, Console]:
    """Make new parts from a state, so that a damaged one spoils nothing."""
    cpu = Cpu()
    console = Console(cpu)
    with opened(state, MACHINE, VERSION, "LGP-30", lambda: save(cpu, console)) as state:
        _fill(cpu, console, state)
        if state["version"] == 1:
            _supply_r(cpu)
        _check_agreement(cpu)
    return cpu, console


def _fill(cpu: Cpu, console: Console, state: State) -> None:
    fill_plain(cpu, _PLAIN, state)
    for switch in console.switches():
        console.place_switch(switch, entry(entry(state, "switches", dict), switch, str))
    require(entry(state, "stop", str) in stops.NAMES, "the stop is unknown")
    cpu.stop = stops.NAMES.index(state["stop"])

    words, drum = entry(state, "drum", list), cpu.drum
    require(len(words) == DRUM_WORDS, f"drum must have {DRUM_WORDS} words")
    require(all(type(word) is int and word == word & STORED for word in words), "drum has an impossible word")
    for address, word in enumerate(words):
        drum[address] = word

    flexowriter = cpu.flexowriter
    flexowriter.tape, flexowriter.keys, strokes = (_bytes(state, name) for name in ("tape", "keys", "strokes"))
    require(not (flexowriter.tape + flexowriter.keys).translate(None, _CODES), "a code has more than six bits")
    flexowriter.strokes = list(strokes)
    flexowriter.lines = strokes.translate(_CODE_OF_STROKE).count(codes.CARRIAGE_RETURN)


def _supply_r(cpu: Cpu) -> None:
    """Work out the instruction register, which version 1 did not keep apart from the instruction."""
    just_filled = cpu.stop == stops.CONSOLE and cpu.instruction == cpu.accumulator
    cpu.r = cpu.instruction if just_filled or cpu.mode == MANUAL_INPUT else left_in_r(cpu)


def _check_agreement(cpu: Cpu) -> None:
    """Refuse values that are each possible, but that no machine could have together."""
    flexowriter = cpu.flexowriter
    require(flexowriter.position <= len(flexowriter.tape), "the reader is past the end of its tape")
    require(flexowriter.keyed <= len(flexowriter.keys), "more was typed than was given")
    waits = cpu.stop in (stops.READER, stops.KEYBOARD)
    require(cpu.stop == stops.RUNNING or cpu.in_input == waits, "the stop and the I order disagree")
    require(cpu.in_input or not cpu.input_ended, "an input has ended that never began")
    require(cpu.mode != MANUAL_INPUT or cpu.stop == stops.CONSOLE, "the machine runs in Manual Input")


def _bytes(state: State, name: str) -> bytes:
    text = entry(state, name, str)
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise InputError(f"{name} is not hexadecimal") from None
