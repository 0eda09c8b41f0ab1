"""The LGP-30 behind the interface that all the machines share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from simulators.drum_machine import DrumMachine
from simulators.errors import InputError
from simulators.lgp30 import diagnosis, running, stops, words
from simulators.lgp30.console import KEYS, Console
from simulators.lgp30.cpu import Cpu
from simulators.lgp30.disassembler import disassemble
from simulators.lgp30.operations import RETURN_ADDRESS, TRANSFER
from simulators.lgp30.paper import typed_lines
from simulators.lgp30.state import rebuild, save
from simulators.lgp30.tapes import Tape, encode
from simulators.lgp30.timing import SECONDS_PER_WORD_TIME
from simulators.machine import Instruction, State, Stop
from simulators.media.page import Line, plain
from simulators.probe import Probe


class Lgp30(DrumMachine):
    """An LGP-30 with a Flexowriter. At power-on its drum is clear, and it is ready to take an instruction from 0000.

    A stop that the Flexowriter ends is part of its instruction's time, and is not reported. An I order is counted
    when its input ends.
    """

    name = "lgp30"
    title = "LGP-30"
    seconds_per_cycle = SECONDS_PER_WORD_TIME
    timing = "word times by the drum's interlace and phases; the Flexowriter's times are partly estimates"
    keys = KEYS
    cpu: Cpu
    _console: Console

    def __init__(self) -> None:
        self.cpu = Cpu()
        self._console = Console(self.cpu)

    # Running

    def _execute(self, budget: int, probe: Probe | None) -> str:
        return running.run(self.cpu, budget, probe)

    def _stop(self) -> Stop | None:
        return None if self.cpu.stop == stops.RUNNING else diagnosis.describe(self.cpu)

    @property
    def cycles(self) -> int:
        return self.cpu.now

    @property
    def next_address(self) -> int:
        return self.cpu.address if self.cpu.in_input else self.cpu.counter

    @property
    def halts(self) -> int:
        """How often a Z order has stopped the machine with no start signal to come."""
        return self.cpu.halts

    @property
    def starts(self) -> int:
        """How often the computer's own Start button has been pressed."""
        return self.cpu.starts

    @property
    def lost_signals(self) -> int:
        """Start signals that found the computer running. One matters only if the program goes on to wait for it."""
        flexowriter = self.cpu.flexowriter
        return flexowriter.lost_signals + (flexowriter.signal and flexowriter.free_at < self.cpu.now)

    @property
    def early_prints(self) -> int:
        """Codes that were dropped because the Flexowriter was still busy."""
        return self.cpu.flexowriter.early_prints

    # State

    def state(self) -> State:
        return save(self.cpu, self._console)

    def restore(self, state: State) -> None:
        self.cpu, self._console = rebuild(state)

    # Console and devices

    def load(self, device: str, medium: Sequence[str]) -> None:
        """Plain text, with a carriage return between lines. On the keyboard, `'` is the Start Computer lever."""
        if device not in ("reader", "keyboard"):
            raise InputError(f"the LGP-30 has no input device {device!r}: it has the reader and the keyboard")
        frames = bytes(encode("\n".join(medium)))
        if device == "reader":
            self._console.mount(frames)
        else:
            self._console.type(frames)

    def mount(self, tape: Tape) -> None:
        """Load a tape of any dialect into the reader."""
        self._console.mount(tape.codes)

    @property
    def tape(self) -> bytes:
        """The code in every frame ever put in the reader."""
        return self.cpu.flexowriter.tape

    @property
    def tape_position(self) -> int:
        """How many frames of `tape` have been read."""
        return self.cpu.flexowriter.position

    def output(self) -> dict[str, list[str]]:
        return {"typewriter": [plain(line) for line in typed_lines(self.cpu.flexowriter.strokes)]}

    def lines_out(self) -> Mapping[str, int]:
        return {"typewriter": self.cpu.flexowriter.lines}

    def pages(self) -> dict[str, list[Line]]:
        return {"typewriter": typed_lines(self.cpu.flexowriter.strokes, self._console.tab_stops)}

    # Storage and registers

    @property
    def storage(self) -> tuple[range, ...]:
        return (range(words.DRUM_WORDS),)

    @property
    def address_limit(self) -> int:
        return words.DRUM_WORDS

    def word_at(self, address: int) -> int:
        return self.cpu.drum[_on_drum(address)]

    def examine(self, address: int) -> str:
        return words.format_word(self.word_at(address))

    def deposit(self, address: int, word: str) -> None:
        self.cpu.drum[_on_drum(address)] = words.parse_word(word) & words.STORED

    def jump(self, address: int) -> None:
        self._console.transfer(_on_drum(address))

    def registers(self) -> dict[str, str]:
        """The registers, in the order of the scope's three traces."""
        cpu = self.cpu
        return {
            "c": words.format_address(cpu.counter),
            "r": words.format_word(cpu.r),
            "a": words.format_word(cpu.accumulator),
        }

    def value_of(self, word: str) -> int:
        return words.signed(words.parse_word(word))

    def disassemble(self, address: int) -> Instruction:
        """Disassemble the word at an address.

        A U after an R is a call. A subroutine that takes parameters comes back beyond `returns_to`, after them.
        """
        word, before = self.word_at(address), self.word_at((address - 1) % words.DRUM_WORDS)
        calls = words.order_of(word) == TRANSFER and words.order_of(before) == RETURN_ADDRESS
        returns_to = (address + 1) % words.DRUM_WORDS if calls else None
        return Instruction(words.format_word(word), disassemble(word), 1, returns_to)

    def parse_address(self, text: str) -> int:
        return words.parse_address(text)

    def format_address(self, address: int) -> str:
        return words.format_address(address)


def _on_drum(address: int) -> int:
    if not 0 <= address < words.DRUM_WORDS:
        raise InputError(f"the LGP-30 has no word {address}: its drum holds {words.DRUM_WORDS}, from 0000 to 6363")
    return address


MACHINE = Lgp30
