"""A machine made ready from a job's options: its equipment, switches, panel, tapes and disks."""

from __future__ import annotations

from collections.abc import Iterator

from simulators.errors import blaming
from simulators.ibm650 import panels, tapes
from simulators.ibm650.console import POSITIONS
from simulators.ibm650.machine import DISKS, TAPES, Ibm650
from simulators.ibm650.media import FORMS
from simulators.ibm650.operations import CONTROL_UNIT, LOOK_UP_EQUAL
from simulators.media.source import Source
from simulators.options import Option, Settings

OPTIONS = (
    Option(
        "console", "The storage-entry switches, which hold the first instruction.", "text", "7019511299+", (), "WORD"
    ),
    Option(
        "panel",
        f"The control panel: a wiring file, or one of {', '.join(panels.NAMES)}.",
        "file",
        panels.AT_POWER_ON,
        panels.NAMES,
        "NAME|FILE",
    ),
    Option(
        "load_hub",
        "The column in which a 12 punch makes a load card. Unless given, it is the panel's or the first card's.",
        "integer",
        metavar="COLUMN",
    ),
    Option("lenient_blanks", "Read blank columns as zeros, as SIMH does.", "flag"),
    Option("programmed", "The PROGRAMMED switch: whether operation 01 stops.", "text", "stop", POSITIONS["programmed"]),
    Option("overflow", "The OVERFLOW switch: whether an overflow stops.", "text", "stop", POSITIONS["overflow"]),
    Option("error", "The ERROR switch: whether an invalid digit stops.", "text", "stop", POSITIONS["error"]),
    Option("drum", "The number of words on the drum.", "integer", 2000, POSITIONS["drum"]),
    Option("list_cards", "List the punched cards on the 407, as the panel lays them out.", "flag"),
    *(Option(tape, f"Mount a SIMH tape file at address 801{unit}.", "file") for unit, tape in enumerate(TAPES)),
    *(Option(disk, f"Fill disk unit {unit} from a SIMH disk file.", "file") for unit, disk in enumerate(DISKS)),
)


def equip(settings: Settings) -> Ibm650:
    """Make a machine that has the 652 and operation 63, and stops in empty storage. It has no cards yet."""
    machine = Ibm650()
    for switch, position in ((CONTROL_UNIT, "on"), (LOOK_UP_EQUAL, "on"), ("empty-storage", "stop")):
        machine.set_switch(switch, position)
    for device in ("panel", *TAPES, *DISKS):
        if isinstance(settings[device], Source):
            machine.load(device, FORMS.devices[device](settings[device], []))
    for switch in ("panel", "load-hub", "console", "programmed", "overflow", "error", "drum"):
        if isinstance(setting := settings[switch.replace("-", "_")], str | int):
            with blaming(f"--{switch}"):
                machine.set_switch(switch, str(setting))
    if settings["lenient_blanks"] and machine.switches()["blanks"] == "strict":
        machine.set_switch("blanks", "lenient")
    if settings["list_cards"]:
        machine.set_switch("printer", "on")
    return machine


def remarks(machine: Ibm650, settings: Settings) -> Iterator[str]:
    """Tell of a tape or disk that gave nothing, since neither stops the machine."""
    if (signal := machine.cpu.tapes.signal) not in (tapes.NO_SIGNAL, tapes.END_OF_FILE):
        yield f"The last tape operation raised a signal: {signal}."
    for device, unit in zip(DISKS, machine.cpu.disks.units, strict=True):
        if unit.in_use and not (unit.written or unit.tracks) and settings[device] is None:
            yield f"The program used {device}, which was blank; --{device} fills it from a file."
