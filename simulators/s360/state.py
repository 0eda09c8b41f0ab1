"""The CPU and its storage as JSON data, and back. Users keep these, so a change of layout needs a new VERSION."""

from __future__ import annotations

import sys
from array import array
from base64 import b64decode, b64encode
from collections.abc import Mapping
from typing import Any

from librt.vecs import vec
from mypy_extensions import i32

from simulators.machine import PAUSES, State, Stop
from simulators.s360.cpu import MAX_STORAGE, WAIT_STATE, Cpu
from simulators.s360.timing import PRECISIONS
from simulators.states import COUNT, Plain, entry, fill_plain, opened, require, save_plain

MACHINE = "s360"
VERSION = 1

POSITIONS = {
    "storage": ("32", "64", "128", "256"),
    "precision": tuple(map(str, PRECISIONS)),
    "registers": ("high-speed", "core"),
}
# Where the switches stand in an older state that lacks them.
_AT_POWER_ON = {"storage": "256", "precision": "14", "registers": "high-speed"}

# Storage is saved in blocks, under their addresses, and a block of zeros is left out.
_BLOCK = 1024
_BLANK = bytes(_BLOCK)
_BLOCKS = {f"{start:06X}": start for start in range(0, MAX_STORAGE, _BLOCK)}

_ADDRESS = range(2**24)
_PLAIN: Plain = {
    "cpu": {
        "status": range(2**32),
        "length": range(0, 8, 2),
        "condition": range(4),
        "program_mask": range(16),
        "next_address": _ADDRESS,
        "address": _ADDRESS,
        "instructions": COUNT,
        "ticks": COUNT,
    },
}


def new_cpu(image: bytes | bytearray = b"") -> Cpu:
    """A CPU whose storage begins with these bytes. It is still to be configured."""
    words = array("i", image.ljust(MAX_STORAGE + 4, b"\0"))
    if sys.byteorder == "little":
        words.byteswap()
    return Cpu(vec[i32](words))


def image_of(cpu: Cpu) -> bytes:
    words = array("i", bytes(memoryview(cpu.words)))
    if sys.byteorder == "little":
        words.byteswap()
    return words.tobytes()


def save(cpu: Cpu, switches: Mapping[str, str], stop: Stop | None) -> State:
    image = image_of(cpu)
    return {
        "machine": MACHINE,
        "version": VERSION,
        **save_plain(cpu, _PLAIN),
        "general": list(cpu.general),
        "floating": [f"{number % 2**64:016X}" for number in list(cpu.floating)[::2]],
        "storage": {
            name: b64encode(image[start : start + _BLOCK]).decode()
            for name, start in _BLOCKS.items()
            if not image.startswith(_BLANK, start)
        },
        "switches": dict(switches),
        "stop": stop._asdict() if stop else None,
    }


def rebuild(state: State) -> tuple[Cpu, dict[str, str], Stop | None]:
    """Make new parts from a state, so that a damaged one spoils nothing. A subclass's entries are passed over."""
    with opened(state, MACHINE, VERSION, "System/360", _at_power_on) as state:
        switches = {name: entry(entry(state, "switches", dict), name, str) for name in POSITIONS}
        require(all(switches[name] in POSITIONS[name] for name in POSITIONS), "a switch is in no known position")
        cpu = new_cpu(_image(entry(state, "storage", dict), int(switches["storage"]) * 1024))
        _fill(cpu, state)
        stop = _stop(state)
        require(stop is not None or not cpu.status & WAIT_STATE, "the machine runs in the wait state")
    return cpu, switches, stop


def _at_power_on() -> State:
    return save(new_cpu(), _AT_POWER_ON, None)


def _image(blocks: Mapping[str, Any], size: int) -> bytearray:
    image = bytearray(size)
    for name in blocks:
        require(_BLOCKS.get(name, size) < size, f"storage has no block {name!r}")
        block = b64decode(entry(blocks, name, str), validate=True)
        require(len(block) == _BLOCK, f"block {name} is of the wrong length")
        image[_BLOCKS[name] : _BLOCKS[name] + _BLOCK] = block
    return image


def _fill(cpu: Cpu, state: State) -> None:
    fill_plain(cpu, _PLAIN, state)
    general, floating = entry(state, "general", list), entry(state, "floating", list)
    require(len(general) == 16 and len(floating) == 4, "there must be 16 general registers and 4 floating ones")
    for register, value in enumerate(general):
        require(type(value) is int and -(2**31) <= value < 2**31, f"general register {register} holds no word")
        cpu.general[register] = value
    for place, digits in enumerate(floating):
        require(type(digits) is str and len(digits) == 16, f"floating register {2 * place} holds no doubleword")
        cpu.floating[2 * place] = int.from_bytes(bytes.fromhex(digits), signed=True)


def _stop(state: State) -> Stop | None:
    if state.get("stop", "") is None:
        return None
    saved = entry(state, "stop", dict)
    stop = Stop(*(entry(saved, name, int if name == "address" else str) for name in Stop._fields))
    require(stop.cause not in PAUSES and stop.address in _ADDRESS, "the stop is impossible")
    return stop
