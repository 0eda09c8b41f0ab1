"""The whole machine as JSON data, and back. Users keep these, so a change of layout needs a new VERSION."""

from __future__ import annotations

from typing import Any

from simulators.ibm650 import disks, stops, tapes, volumes
from simulators.ibm650.addresses import ADDRESSES, CORE_END, CORE_START, CORE_WORDS
from simulators.ibm650.cards import COLUMNS, PUNCHABLE
from simulators.ibm650.console import Console
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.devices import FEED
from simulators.ibm650.operations import OPS
from simulators.ibm650.panels import NAMES
from simulators.ibm650.panels.notation import parse_panel
from simulators.ibm650.words import INVALID, WORD, format_word, format_words, parse_word
from simulators.machine import State
from simulators.states import COUNT, FLAG, Plain, entry, fill_plain, opened, require, save_plain

MACHINE = "ibm650"
VERSION = 2

_ADDRESS = range(ADDRESSES)
_INDEX = range(1 - ADDRESSES, ADDRESSES)

PLAIN: Plain = {
    "cpu": {
        "instructions": COUNT,
        "programmed_stops": COUNT,
        "address": _ADDRESS,
        "next_address": _ADDRESS,
        "code": range(100),
        "data": _ADDRESS,
        "following": _ADDRESS,
        "begun": COUNT,
        "half_done": FLAG,
        "ring": range(CORE_WORDS),
        "overflow": FLAG,
        "error_sensed": FLAG,
        "invalid_address": _ADDRESS,
        "read_area": _ADDRESS,
        "core_free_at": COUNT,
    },
    "accumulator": {
        "upper": range(WORD),
        "lower": range(WORD),
        "minus": FLAG,
        "has_remainder": FLAG,
        "remainder_minus": FLAG,
    },
    "clock": {"now": COUNT, "start": COUNT, "ready": COUNT, "hold": COUNT, "free": COUNT},
    "reader": {"stacked": COUNT, "fed": COUNT, "running": FLAG, "end_of_file": FLAG, "free_at": COUNT},
    "punch": {"free_at": COUNT},
    "tapes": {"free_at": COUNT},
    "disks": {"free_at": COUNT},
}
_STOPS = {name: stop for stop, name in stops.NAMES.items()}


def save(cpu: Cpu, console: Console) -> State:
    return {
        "machine": MACHINE,
        "version": VERSION,
        **save_plain(cpu, PLAIN),
        "stop": stops.NAMES[cpu.stop],
        "distributor": format_word(cpu.distributor),
        "invalid_word": format_word(cpu.invalid_word),
        "index": list(cpu.index),
        "drum": format_words(cpu.storage[: cpu.clock.drum_end]),
        "core": format_words(cpu.storage[CORE_START:CORE_END]),
        "switches": console.switches(),
        "cards": list(cpu.reader.cards),
        "punched": list(cpu.punch.cards),
        "listed": list(cpu.punch.listing),
        "wiring": cpu.panel.text,
        "tape_signal": cpu.tapes.signal,
        **{f"tape{number}": _tape_state(unit) for number, unit in enumerate(cpu.tapes.units)},
        **{f"disk{number}": _disk_state(unit) for number, unit in enumerate(cpu.disks.units)},
    }


def rebuild(state: State, old: Cpu) -> tuple[Cpu, Console]:
    """Make new parts from a state, so that a damaged one spoils nothing of the `old` machine."""
    cpu = Cpu()
    console = Console(cpu)
    with opened(state, MACHINE, VERSION, "IBM 650", lambda: save(cpu, console)) as state:
        _fill(cpu, console, state)
        cpu.reader.cards = _cards(state, "cards", old.reader.cards)
        cpu.punch.cards = _cards(state, "punched", old.punch.cards)
        cpu.punch.listing = _items(state, "listed", list[str])
        require(set("".join(cpu.punch.listing)) <= set(PUNCHABLE), "the listing has a character that the 407 lacks")
        _fill_control_unit(cpu, state, old)
        _check_agreement(cpu, console)
    return cpu, console


def _fill(cpu: Cpu, console: Console, state: State) -> None:
    fill_plain(cpu, PLAIN, state)
    switches = {switch: entry(entry(state, "switches", dict), switch, str) for switch in console.switches()}
    panel = parse_panel(entry(state, "wiring", str), "custom" if switches["panel"] not in NAMES else switches["panel"])
    require(panel.name == switches.pop("panel"), "the panel is not the one that is wired")
    console.insert(panel)
    for switch, position in switches.items():
        console.set_switch(switch, position)
    require(entry(state, "stop", str) in _STOPS, "the stop is unknown")
    cpu.stop = _STOPS[state["stop"]]
    cpu.distributor = parse_word(entry(state, "distributor", str))
    cpu.invalid_word = parse_word(entry(state, "invalid_word", str))
    for register, value in enumerate(_items(state, "index", list[int], len(cpu.index))):
        require(value in _INDEX, "an index register is out of range")
        cpu.index[register] = value
    storage = cpu.storage
    for name, first, count in (("drum", 0, cpu.clock.drum_end), ("core", CORE_START, CORE_WORDS)):
        for address, word in enumerate(_items(state, name, list[str], count), first):
            storage[address] = parse_word(word)


def _tape_state(unit: tapes.TapeUnit) -> State:
    flags = {"in_use": unit.in_use, "written": unit.written}
    return {**flags, "records": list(unit.records), "position": unit.position, "free_at": unit.free_at}


def _disk_state(unit: disks.DiskUnit) -> State:
    flags = {"in_use": unit.in_use, "written": unit.written}
    return {**flags, "tracks": volumes.disk_lines(unit.tracks), "arms": list(unit.arms), "free_at": list(unit.free_at)}


def _fill_control_unit(cpu: Cpu, state: State, old: Cpu) -> None:
    cpu.tapes.signal = entry(state, "tape_signal", str)
    require(cpu.tapes.signal in tapes.SIGNALS, "the tape signal is unknown")
    for number, tape in enumerate(cpu.tapes.units):
        saved = entry(state, f"tape{number}", dict)
        volumes.check_reel(records := _items(saved, "records", list[str]))
        tape.mount(records, entry(saved, "position", range(len(records) + 1)))
        tape.in_use, tape.written = entry(saved, "in_use", FLAG), entry(saved, "written", FLAG)
        require(tape.in_use or not records, "a blank tape has records")
        tape.free_at = entry(saved, "free_at", COUNT)
    for number, disk in enumerate(cpu.disks.units):
        saved = entry(state, f"disk{number}", dict)
        disk.tracks = volumes.tracks_of(_items(saved, "tracks", list[str]), old.disks.units[number].tracks)
        disk.in_use, disk.written = entry(saved, "in_use", FLAG), entry(saved, "written", FLAG)
        disk.arms = _items(saved, "arms", list[int], disks.ARMS)
        disk.free_at = _items(saved, "free_at", list[int], disks.ARMS)
        require(all(track in range(disks.TRACKS) for track in disk.arms), "an arm is at no track")
        require(all(time in COUNT for time in disk.free_at), "an arm's time is out of range")


def _check_agreement(cpu: Cpu, console: Console) -> None:
    """Refuse values that are each possible, but that no machine could have together."""
    reader = cpu.reader
    require(reader.stacked <= reader.fed <= min(reader.stacked + FEED, len(reader.cards)), "the feed is impossible")
    require(not reader.running or reader.unread() > FEED, "the reader runs with an empty hopper")
    require(not reader.end_of_file or reader.unread() > 0, "END OF FILE is on with no cards")
    require(not cpu.half_done or cpu.code in OPS, "the instruction in hand has no operation")
    require(not console.manual or cpu.stop != stops.RUNNING, "the machine runs with CONTROL at MANUAL")
    require(stops.cause_of(cpu.stop) != "validity" or cpu.invalid_word >= INVALID, "the invalid word is valid")
    require(cpu.clock.now <= cpu.clock.finished(), "the clock is ahead of the program")


def _items(state: State, name: str, kind: type, count: int | None = None) -> list[Any]:
    items: list[Any] = entry(state, name, kind)
    require(count in (None, len(items)), f"{name} must have {count} items")
    return items


def _cards(state: State, name: str, sound: list[str]) -> list[str]:
    # A step back restores cards that the machine already holds, and a long deck would be slow to check again.
    if (known := sound[: len(entry(state, name, list))]) == state[name]:
        return known
    cards = _items(state, name, list[str])
    unpunchable = "".join(cards).encode(errors="backslashreplace").translate(None, PUNCHABLE.encode())
    require(set(map(len, cards)) <= {COLUMNS} and not unpunchable, f"{name} has a line that is no card")
    return cards
