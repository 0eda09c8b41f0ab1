"""The IBM 650 behind the interface that all the machines share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from simulators.drum_machine import DrumMachine
from simulators.errors import InputError
from simulators.ibm650 import addresses, diagnosis, running, stops
from simulators.ibm650.console import KEYS, Console, Lights
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.decks import card_image, word_form
from simulators.ibm650.disassembler import disassemble
from simulators.ibm650.state import rebuild, save
from simulators.ibm650.timing import SECONDS_PER_WORD_TIME
from simulators.ibm650.words import MAGNITUDE, MINUS, format_word, of_number, parse_word
from simulators.machine import Instruction, State, Stop
from simulators.media.page import Line, Span
from simulators.probe import Probe


class Ibm650(DrumMachine):
    """A 650 with a 2000-word drum, a 653 and a 533. At power-on it is ready to take an instruction from 8000.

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

    # State

    def state(self) -> State:
        return save(self.cpu, self._console)

    def restore(self, state: State) -> None:
        self.cpu, self._console = rebuild(state, self.cpu)

    # Console and devices

    def lights(self) -> Lights:
        return self._console.lights()

    def load(self, device: str, medium: Sequence[str]) -> None:
        if device != "reader":
            raise InputError(f"the 650 has no input device {device!r}: it has only the reader")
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
        return {"punch": list(self.cpu.punch.cards)}

    def lines_out(self) -> Mapping[str, int]:
        return {"punch": len(self.cpu.punch.cards)}

    def pages(self) -> dict[str, list[Line]]:
        return {"punch": [(Span(word_form(image)),) for image in self.cpu.punch.cards]}

    # Storage and registers

    @property
    def storage(self) -> tuple[range, ...]:
        return addresses.STORAGE

    @property
    def address_limit(self) -> int:
        return addresses.ADDRESSES

    def examine(self, address: int) -> str:
        """Write the word at an address.

        Besides storage, the switches and the registers can be examined at their addresses.
        """
        if not _place_of(address):
            raise InputError(f"the 650 has no address {address:04}: it has 0000-1999, 8000-8003, 8005-8007, 9000-9059")
        return format_word(self.cpu.word_at(address))

    def deposit(self, address: int, word: str) -> None:
        if not _place_of(address) & (addresses.DRUM | addresses.CORE):
            raise InputError(f"nothing can be stored at {address:04}: the drum is 0000-1999, and core 9000-9059")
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
        if not _place_of(address):
            return Instruction("", "invalid address")  # a program can send the machine to one
        word = self.cpu.word_at(address)
        return Instruction(format_word(word), disassemble(word))

    def parse_address(self, text: str) -> int:
        address = addresses.parse_address(text)
        self.examine(address)
        return address

    def format_address(self, address: int) -> str:
        return f"{address:04}"


def _place_of(address: int) -> int:
    return addresses.place_of(address) if 0 <= address < addresses.ADDRESSES else 0


MACHINE = Ibm650
