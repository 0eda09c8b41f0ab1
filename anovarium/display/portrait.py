"""What there is to see of a machine. A machine offers it as `machines.NAME.PORTRAIT`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import MappingProxyType
from typing import NamedTuple

from simulators.machine import Machine
from simulators.media.forms import TapeFrames

_SWEEP = 32  # degrees between two positions of a knob


class Drum(NamedTuple):
    """A drum as it is drawn. Places round it are counted in the word times at which they pass the head."""

    numbers: list[int]  # of the word at each place, within its band or track
    labelled: int  # every so many places
    instruction: int | None  # the place of the next one, if it is on the drum
    operand: int | None


class Panel(NamedTuple):
    """How a console stands, by the names of the parts of its drawing."""

    lamps: Sequence[str] = ()  # those that are lit, and the buttons that are down
    texts: Mapping[str, str] = MappingProxyType({})
    knobs: Mapping[str, int] = MappingProxyType({})  # degrees clockwise from upright
    traces: Mapping[str, str] = MappingProxyType({})  # SVG paths, in bits across and levels down


class TapeInReader(NamedTuple):
    """The length of tape that is drawn, and how far it has been read."""

    frames: TapeFrames  # those near the reader
    position: int  # of the next to be read, among them
    read: int  # of the whole tape
    total: int


class Portrait(NamedTuple):
    """The parts of a machine that can be drawn. Any may be left out."""

    captions: tuple[str, ...] = ()  # for the kiosk and the tour: on the console, on storage, and then any others
    panel: Callable[[Machine, bool], Panel] | None = None  # given whether the machine is computing
    switches: Mapping[str, Sequence[str]] = MappingProxyType({})  # those that are drawn, with their positions
    dials: tuple[str, ...] = ()  # switches that have a knob for each digit
    drum: Callable[[Machine], Drum] | None = None
    tape: Callable[[Machine], TapeInReader] | None = None


@cache
def portrait_of(machine: str) -> Portrait:
    name = f"anovarium.display.machines.{machine}"
    portrait: Portrait = import_module(name).PORTRAIT if find_spec(name) else Portrait()
    return portrait


def knob_angle(positions: Sequence[str], position: str) -> int:
    return _SWEEP * positions.index(position) - _SWEEP * (len(positions) - 1) // 2


def dial_turned(setting: str, place: int, turn: int) -> str:
    """Give the setting of a row of dials after one of them, a digit or a sign, is turned."""
    mark = {"+": "-", "-": "+"}.get(setting[place]) or str((int(setting[place]) + turn) % 10)
    return setting[:place] + mark + setting[place + 1 :]
