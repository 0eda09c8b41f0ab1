"""The operator's console, the keys and panel of the 533, and the choice of equipment."""

from __future__ import annotations

from typing import NamedTuple

from simulators.errors import InputError
from simulators.ibm650 import panels, stops, tapes
from simulators.ibm650.addresses import ANYWHERE, CORE, DRUM, SWITCHES, parse_address
from simulators.ibm650.cards import BLANKS, COLUMNS
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.operations import CONTROL_UNIT, LOOK_UP_EQUAL
from simulators.ibm650.wiring import AS_WIRED, Panel
from simulators.ibm650.words import INVALID, MINUS, digits_of, format_word, parse_word

KEYS = (
    "program-start",
    "program-stop",
    "transfer",
    "program-reset",
    "accumulator-reset",
    "computer-reset",
    "error-reset",
    "error-sense-reset",
    "read-start",
    "end-of-file",
)

# The switches with named positions. The first is where each stands at power-on.
POSITIONS = {
    "programmed": ("stop", "run"),
    "half-cycle": ("run", "half"),
    "control": ("run", "address-stop", "manual"),
    "display": ("lower", "upper", "distributor", "program", "read-out", "read-in"),
    "overflow": ("stop", "sense"),
    "error": ("stop", "sense"),
    "blanks": BLANKS,
    "printer": ("off", "on"),
    "empty-storage": ("run", "stop"),
    "drum": ("2000", "4000"),
    CONTROL_UNIT: ("off", "on"),
    LOOK_UP_EQUAL: ("off", "on"),
}
_EQUIPMENT = ("drum", CONTROL_UNIT, LOOK_UP_EQUAL)

# A blank address register selects nothing, which any invalid address stands for.
_BLANK = 9999


class Lights(NamedTuple):
    """What the console shows. `biquinary` gives the lamps of a digit."""

    display: str  # a written word
    operation: str  # two digits; blank when an instruction is to be fetched
    address: str  # four digits
    operating: dict[str, bool]
    checking: dict[str, bool]


def biquinary(digit: str) -> tuple[int, int] | None:
    """The two lamps lit for a digit: 0 or 5, and 0 to 4. An invalid digit or a blank has no such pair."""
    return (int(digit) // 5 * 5, int(digit) % 5) if digit.isdigit() else None


class Console:
    """The switches, keys and lights of one machine."""

    def __init__(self, cpu: Cpu) -> None:
        self._cpu = cpu
        self._positions = {switch: positions[0] for switch, positions in POSITIONS.items()}

    @property
    def manual(self) -> bool:
        return self._positions["control"] == "manual"

    def switches(self) -> dict[str, str]:
        word = self._cpu.storage[SWITCHES]
        return {
            "console": digits_of(word) + ("-" if word & MINUS else "+"),
            "address": f"{self._cpu.selected_address:04}",
            "panel": self._cpu.panel.name,
            **self._positions,
            "load-hub": str(self._cpu.reader.load_hub or "panel"),
            "file-protect": " ".join(map(str, sorted(self._cpu.tapes.protected))) or "none",
        }

    def set_switch(self, switch: str, position: str) -> None:
        cpu = self._cpu
        if switch == "console":
            cpu.storage[SWITCHES] = _storage_entry(position)
        elif switch == "address":
            cpu.selected_address = parse_address(position)
        elif switch == "load-hub":
            cpu.reader.load_hub = _column(position)
        elif switch == "panel":
            name = position.strip()
            own = name == cpu.panel.name and name not in panels.NAMES
            self.insert(cpu.panel if own else panels.shipped(name.lower()))
        elif switch == "file-protect":
            cpu.tapes.protected = _tape_units(position)
        elif switch in POSITIONS:
            chosen = "-".join(position.lower().split())
            if chosen not in POSITIONS[switch]:
                raise InputError(f"the {switch} switch has no position {position!r}: {_choice(POSITIONS[switch])}")
            if switch in _EQUIPMENT and chosen != self._positions[switch]:
                self._equip(self._positions | {switch: chosen})
            self._positions[switch] = chosen
            self._connect()
        else:
            raise InputError(f"the 650 has no switch {switch!r}: {_choice(tuple(self.switches()))}")

    def insert(self, panel: Panel) -> None:
        """Change the control panel. The load hub and the reading of blanks are wired on it, and so change too."""
        self._cpu.panel = panel
        self._cpu.reader.load_hub = AS_WIRED
        self.set_switch("blanks", panel.blanks)

    def press(self, key: str) -> None:
        cpu = self._cpu
        match key:
            case "program-start":
                self._start()
            case "program-stop":
                if cpu.stop in (stops.RUNNING, stops.READER):
                    cpu.stop = stops.PROGRAM_STOP
            case "transfer":
                if self.manual:
                    self.transfer(cpu.selected_address)
            case "program-reset":
                self._reset_program()
            case "accumulator-reset":
                cpu.reset_accumulator()
            case "computer-reset":  # storage, the cards, the index registers and the ring all stay
                self._reset_program()
                cpu.reset_accumulator()
            case "error-reset":
                cpu.error_sensed = False  # [P]
                if stops.cause_of(cpu.stop) in ("address", "validity"):  # the stops that have a checking light
                    self._stand_by()
            case "error-sense-reset":
                cpu.error_sensed = False
            case "read-start":
                cpu.reader.press_start()
            case "end-of-file":
                cpu.reader.press_end_of_file()
            case _:
                raise InputError(f"the 650 has no key {key!r}: {_choice(KEYS)}")
        if cpu.stop == stops.READER and cpu.reader.is_ready():
            self._go()

    def transfer(self, address: int) -> None:
        """Drop the instruction in hand and any stop, and take the next instruction from an address."""
        self._cpu.next_address = address
        self._cpu.half_done = False
        self._go()

    def lights(self) -> Lights:
        cpu = self._cpu
        cause = stops.cause_of(cpu.stop)
        # An error in the second half cycle leaves the operation and its data address showing.
        in_fetch = cpu.stop in (stops.INSTRUCTION_ADDRESS, stops.INSTRUCTION_VALIDITY, stops.EMPTY_STORAGE)
        data_half = cpu.half_done or (cpu.stop >= stops.FIRST_ERROR and not in_fetch)
        operating = {
            "data-address": data_half,
            "instruction-address": not data_half,
            "program": stops.RUNNING < cpu.stop < stops.FIRST_ERROR and cpu.stop not in (stops.OVERFLOW, stops.READER),
            "accumulator": cpu.stop == stops.RUNNING and cpu.clock.hold > cpu.clock.ready,
            "input-output": cause in ("reader", "tape"),
            "overflow": cpu.overflow,
        }
        checking = {
            "program-register": cpu.stop == stops.INSTRUCTION_VALIDITY,
            "storage-selection": cause == "address",
            "distributor": cpu.stop == stops.DATA_VALIDITY,
            # These three report failures of the hardware, which an emulator does not have.
            "accumulator": False,
            "clocking": False,
            "storage-unit": False,
            "error-sense": cpu.error_sensed,
        }
        shown = {
            "lower": cpu.accumulator.lower_word(),
            "upper": cpu.accumulator.upper_word(),
            "program": cpu.program(),
        }.get(self._positions["display"], cpu.distributor)
        operation, address = (f"{cpu.code:02}", cpu.data) if data_half else ("  ", cpu.next_address)
        return Lights(format_word(shown), operation, f"{address:04}", operating, checking)

    def _equip(self, positions: dict[str, str]) -> None:
        cpu, drum_end = self._cpu, int(positions["drum"])
        for address in range(drum_end, cpu.clock.drum_end):
            cpu.storage[address] = 0
        cpu.equip(drum_end, positions[CONTROL_UNIT] == "on", positions[LOOK_UP_EQUAL] == "on")

    def _connect(self) -> None:
        """Pass the switches' positions on to the CPU and the reader."""
        cpu, positions = self._cpu, self._positions
        cpu.stop_on_halt = positions["programmed"] == "stop"
        cpu.stop_on_overflow = positions["overflow"] == "stop"
        cpu.stop_on_error = positions["error"] == "stop"
        cpu.half_cycle = positions["half-cycle"] == "half"
        cpu.address_stop = positions["control"] == "address-stop"
        cpu.stop_on_empty = positions["empty-storage"] == "stop"
        cpu.reader.blanks = BLANKS.index(positions["blanks"])
        cpu.punch.listed = positions["printer"] == "on"
        if self.manual and cpu.stop == stops.RUNNING:
            cpu.stop = stops.MANUAL

    def _start(self) -> None:
        if self.manual:
            self._read_in_or_out()
        elif self._cpu.stop < stops.FIRST_ERROR and self._cpu.stop != stops.READER:
            self._go()

    def _read_in_or_out(self) -> None:
        """Read a word into or out of storage from the console.

        Both go through the distributor [2E]. An address that cannot be used lights STORAGE SELECTION [R].
        """
        cpu, display = self._cpu, self._positions["display"]
        place = cpu.place_of(cpu.selected_address) & ANYWHERE
        if display == "read-out" and place:
            cpu.distributor = cpu.word_at(cpu.selected_address)
        elif display == "read-in" and place & (DRUM | CORE):
            cpu.distributor = cpu.storage[cpu.selected_address] = cpu.storage[SWITCHES]
        elif display in ("read-out", "read-in"):
            self.transfer(cpu.selected_address)
            cpu.stop = stops.INSTRUCTION_ADDRESS

    def _reset_program(self) -> None:
        self._cpu.reset_program()
        if self.manual:
            self._cpu.next_address = _BLANK
        self._stand_by()

    def _go(self) -> None:
        self._cpu.stop = stops.MANUAL if self.manual else stops.RUNNING

    def _stand_by(self) -> None:
        self._cpu.stop = stops.MANUAL if self.manual else stops.PROGRAM_STOP


def _storage_entry(position: str) -> int:
    word = parse_word(position.replace(" ", ""))
    if word >= INVALID:
        raise InputError(f"the console switches cannot be set to {position!r}: each shows a digit")
    return word


def _column(position: str) -> int:
    if position.strip().lower() == "panel":
        return AS_WIRED
    if position.strip() not in map(str, range(1, COLUMNS + 1)):
        raise InputError(f"the load hub must be wired to a column from 1 to {COLUMNS}, not {position!r}")
    return int(position)


def _tape_units(position: str) -> frozenset[int]:
    units = [] if position.strip().lower() == "none" else position.replace(",", " ").split()
    if not set(units) <= set(map(str, range(tapes.UNITS))):
        raise InputError(f"file-protect takes tape units from 0 to {tapes.UNITS - 1}, or none, and not {position!r}")
    return frozenset(map(int, units))


def _choice(names: tuple[str, ...]) -> str:
    return f"choose from {', '.join(names)}"
