"""The IBM 650 behind the interface that all the machines share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from simulators.drum_machine import DrumMachine
from simulators.errors import InputError
from simulators.ibm650 import addresses, diagnosis, disks, running, stops, tapes, volumes
from simulators.ibm650.console import KEYS, Console, Lights
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.decks import card_image, shown_form
from simulators.ibm650.disassembler import disassemble
from simulators.ibm650.operations import CONTROL_UNIT
from simulators.ibm650.panels.notation import parse_panel
from simulators.ibm650.state import rebuild, save
from simulators.ibm650.timing import SECONDS_PER_WORD_TIME
from simulators.ibm650.words import MAGNITUDE, MINUS, format_word, of_number, parse_word
from simulators.machine import Instruction, State, Stop
from simulators.media.page import Line, Span
from simulators.media.source import Source
from simulators.probe import Probe

TAPES = tuple(f"tape{unit}" for unit in range(tapes.UNITS))
DISKS = tuple(f"disk{unit}" for unit in range(disks.UNITS))


class Ibm650(DrumMachine):
    """A 650 with a 653 and a 533. At power-on it is ready to take an instruction from 8000.

    It then has the 2000-word drum and no optional equipment; switches fit the rest.

    Stops take no time: at one that an instruction causes, `cycles` is the time at which that instruction began.
    An instruction that fails is counted; one that waits for a card or the console is counted when it ends.
    """

    name = "ibm650"
    title = "IBM 650-653"
    seconds_per_cycle = SECONDS_PER_WORD_TIME
    timing = "word times by IBM's optimizing rules; card and floating-point times are estimates"
    keys = KEYS
    cpu: Cpu
    _console: Console

    def __init__(self) -> None:
        self.cpu = Cpu()
        self._console = Console(self.cpu)

    # Running

    def _execute(self, budget: int, probe: Probe | None) -> str:
        if probe is not None:
            return running.run_probed(self.cpu, budget, probe)
        running.run(self.cpu, budget)
        return "budget"

    def _stop(self) -> Stop | None:
        return None if self.cpu.stop == stops.RUNNING else diagnosis.describe(self.cpu)

    @property
    def cycles(self) -> int:
        return self.cpu.clock.now

    @property
    def next_address(self) -> int:
        return self.cpu.next_address

    @property
    def programmed_stops(self) -> int:
        """How often operation 01 has stopped the machine since power-on."""
        return self.cpu.programmed_stops

    def bad_column(self) -> diagnosis.BadColumn | None:
        """The card and column that the invalid digit came from, at a validity stop."""
        return diagnosis.bad_column(self.cpu)

    def is_load_card(self, image: str) -> bool:
        """Whether a card would be a load card, with the panel and the load hub as they are."""
        return self.cpu.panel.read_case(image, self.cpu.reader.load_hub).loads(image)

    # State

    def state(self) -> State:
        return save(self.cpu, self._console)

    def restore(self, state: State) -> None:
        self.cpu, self._console = rebuild(state, self.cpu)

    # Console and devices

    def lights(self) -> Lights:
        return self._console.lights()

    def load(self, device: str, medium: Sequence[str]) -> None:
        """Add cards to the hopper; or put a panel, a reel or a disk in the place of the one that is there."""
        if device == "reader":
            self._add_cards(medium)
        elif device == "panel":
            self._console.insert(parse_panel("\n".join(medium), "custom"))
        elif device in TAPES:
            volumes.check_reel(medium)
            self.cpu.tapes.units[TAPES.index(device)].mount(medium)
            self.set_switch(CONTROL_UNIT, "on")
        elif device in DISKS:
            unit = self.cpu.disks.units[DISKS.index(device)]
            unit.tracks, unit.in_use, unit.written = volumes.tracks_of(medium, {}), True, False
            self.set_switch(CONTROL_UNIT, "on")
        else:
            raise InputError(
                f"the 650 has no input device {device!r}: it has reader, panel, tape0 to tape5 and disk0 to disk3"
            )

    def unload(self, device: str) -> None:
        if device != "reader":
            super().unload(device)
        self.cpu.reader.run_out()

    def lines_in(self) -> Mapping[str, tuple[int, int]]:
        return {"reader": (self.cards_read, len(self.cards))}

    def volume(self, device: str) -> Source:
        if device in TAPES:
            return Source(f"{device}.tap", volumes.reel_file(self.cpu.tapes.units[TAPES.index(device)].records))
        if device in DISKS:
            return Source(f"{device}.dsk", volumes.disk_file(self.cpu.disks.units[DISKS.index(device)].tracks))
        raise InputError(f"the 650 has no tape or disk {device!r}: it has tape0 to tape5 and disk0 to disk3")

    def written_volumes(self) -> list[str]:
        units: list[tapes.TapeUnit | disks.DiskUnit] = [*self.cpu.tapes.units, *self.cpu.disks.units]
        return [device for device, unit in zip(TAPES + DISKS, units, strict=True) if unit.written]

    def _add_cards(self, medium: Sequence[str]) -> None:
        images: list[str] = []
        try:
            for line in medium:
                images.append(card_image(line))
        except InputError as error:
            raise InputError(f"card {len(images) + 1}, {error}") from None
        self.cpu.reader.cards.extend(images)

    @property
    def cards(self) -> Sequence[str]:
        """Every card ever put in the hopper, in order."""
        return self.cpu.reader.cards

    @property
    def cards_read(self) -> int:
        """How many of `cards` have reached the stacker: those read, and any that READ START ran out unread."""
        return self.cpu.reader.stacked

    def output(self) -> dict[str, list[str]]:
        return {device: list(lines) for device, lines in self._output().items()}

    def lines_out(self) -> Mapping[str, int]:
        return {device: len(lines) for device, lines in self._output().items()}

    def pages(self) -> dict[str, list[Line]]:
        shown = self._output() | {"punch": [shown_form(image) for image in self.cpu.punch.cards]}
        return {device: [(Span(line),) for line in lines] for device, lines in shown.items()}

    def _output(self) -> dict[str, list[str]]:
        punch = self.cpu.punch
        return {"punch": punch.cards} | ({"printer": punch.listing} if punch.listed or punch.listing else {})

    # Storage and registers

    @property
    def storage(self) -> tuple[range, ...]:
        return range(self.cpu.clock.drum_end), range(addresses.CORE_START, addresses.CORE_END)

    @property
    def address_limit(self) -> int:
        return addresses.ADDRESSES

    def examine(self, address: int) -> str:
        """Write the word at an address.

        Besides storage, the switches and the registers can be examined at their addresses.
        """
        if not self._place_of(address):
            raise InputError(
                f"the 650 has no address {address:04}: it has {self._drum}, 8000-8003, 8005-8007, 9000-9059"
            )
        return format_word(self.cpu.word_at(address))

    def deposit(self, address: int, word: str) -> None:
        if not self._place_of(address) & (addresses.DRUM | addresses.CORE):
            raise InputError(f"nothing can be stored at {address:04}: the drum is {self._drum}, and core 9000-9059")
        self.cpu.storage[address] = parse_word(word)

    def jump(self, address: int) -> None:
        self.examine(address)
        self._console.transfer(address)

    def registers(self) -> dict[str, str]:
        cpu = self.cpu
        return {
            "upper": format_word(cpu.accumulator.upper_word()),
            "lower": format_word(cpu.accumulator.lower_word()),
            "distributor": format_word(cpu.distributor),
            "program": format_word(cpu.program()),
            **{name: format_word(of_number(value))[6:] for name, value in zip("abc", cpu.index, strict=True)},
            "ring": f"{cpu.ring:02}",
            "overflow": str(int(cpu.overflow)),
        }

    def value_of(self, word: str) -> int:
        """An invalid digit counts as zero."""
        parsed = parse_word(word)
        return -(parsed & MAGNITUDE) if parsed & MINUS else parsed & MAGNITUDE

    def disassemble(self, address: int) -> Instruction:
        """Disassemble the word at an address. The 650 has no call instruction, so `returns_to` is never given."""
        if not self._place_of(address):
            return Instruction("", "invalid address")  # a program can send the machine to one
        word = self.cpu.word_at(address)
        return Instruction(format_word(word), disassemble(word, self.cpu.clock.drum_end))

    def parse_address(self, text: str) -> int:
        address = addresses.parse_address(text)
        self.examine(address)
        return address

    def format_address(self, address: int) -> str:
        return f"{address:04}"

    @property
    def _drum(self) -> str:
        return f"0000-{self.cpu.clock.drum_end - 1}"

    def _place_of(self, address: int) -> int:
        """The kind of place at an address that holds a word; 0 at any other."""
        return self.cpu.place_of(address) & addresses.ANYWHERE if 0 <= address < addresses.ADDRESSES else 0


MACHINE = Ibm650
