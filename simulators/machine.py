"""The interface that every machine offers to operators, exhibits and the debugger."""

from __future__ import annotations

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from simulators.errors import InputError
from simulators.media.page import Line, Span
from simulators.media.source import Source
from simulators.probe import Probe

State: TypeAlias = dict[str, Any]

# Causes that end a run while the machine itself could go on; `Probe` explains the last three.
PAUSES = frozenset({"budget", "breakpoint", "watchpoint", "output"})
# More instructions or cycles than any run could spend, and few enough for a compiled core's integers to count on.
MAX_COUNT = 2**60


def bounded(budget: int) -> int:
    return max(0, min(budget, MAX_COUNT))


def digest_of(state: State) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Stop(NamedTuple):
    """Why a run ended."""

    cause: str  # one of PAUSES, or the machine's own name for the stop
    address: int  # of the instruction that stopped; for a pause, of the next one
    message: str = ""  # cause, place and the way forward, in a sentence or two
    key: str = ""  # the key that goes on from here, if one does


class Action(NamedTuple):
    """One thing done to a machine from outside, as plain data, so that it can be logged and replayed."""

    verb: Literal["press", "set", "load", "unload", "deposit", "jump"]
    target: str  # a key, a switch, an input device or a written address
    values: tuple[str, ...] = ()  # nothing, the switch's position, the medium as text, or a written word


class Instruction(NamedTuple):
    """A disassembled instruction."""

    code: str  # as stored, in the machine's notation
    text: str  # mnemonic and operands
    length: int = 1  # addresses that it takes up
    returns_to: int | None = None  # if it calls a subroutine, where that comes back


class Machine(ABC):
    """A computer with its console and devices. Made with no arguments, it is as at power-on.

    It never prints, sleeps, opens a file or reads the host's clock. What it does follows from its state and the actions
    taken, and not from how the running is cut into budgets. Methods that take a user's text raise `InputError` and
    leave the machine as it was.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    cycle_name: ClassVar[str]  # the unit of `cycles`, in the plural
    seconds_per_cycle: ClassVar[float]
    timing: ClassVar[str]  # how well its times are known, as a clause; shown with every report of time
    word_length: ClassVar[int] = 1  # addresses to a word
    keys: ClassVar[tuple[str, ...]]

    # Running

    @abstractmethod
    def run(self, budget: int, probe: Probe | None = None) -> Stop:
        """Execute at most `budget` instructions.

        A stop is reported by the run that meets it, and then at once by every later run, whatever its budget,
        until an action clears it. An instruction that waits for a medium is counted once.
        """

    @property
    @abstractmethod
    def instructions(self) -> int:
        """Instructions executed since power-on."""

    @property
    @abstractmethod
    def cycles(self) -> int:
        """Emulated time since power-on."""

    @property
    @abstractmethod
    def next_address(self) -> int:
        """The address of the next instruction."""

    @property
    def seconds(self) -> float:
        return self.cycles * self.seconds_per_cycle

    @property
    def io_seconds(self) -> float | None:
        """The part of `seconds` that went on input and output, or None if the machine keeps no such account."""
        return None

    # State

    @abstractmethod
    def state(self) -> State:
        """Everything, devices and clock included, as fresh JSON data. Users store it, so its layout is a format."""

    @abstractmethod
    def restore(self, state: State) -> None:
        """Become what `state` describes, or raise `InputError` if it is damaged."""

    def digest(self) -> str:
        """The SHA-256 of the complete state."""
        return digest_of(self.state())

    # Console and devices

    @abstractmethod
    def press(self, key: str) -> None:
        """Press one of `keys`."""

    @abstractmethod
    def switches(self) -> dict[str, str]:
        """Each switch with its position, spelt as `set_switch` takes it."""

    @abstractmethod
    def set_switch(self, switch: str, position: str) -> None: ...

    @abstractmethod
    def load(self, device: str, medium: Sequence[str]) -> None:
        """Add cards, tape or typing, as lines of text, behind what an input device already holds."""

    def unload(self, device: str) -> None:
        """Take out of an input device whatever it has not yet read."""
        raise InputError(f"nothing can be taken out of the {self.title}'s {device}")

    def lines_in(self) -> Mapping[str, tuple[int, int]]:
        """For each input device that counts its cards or lines, how many it has taken and how many it was given."""
        return {}

    def volume(self, device: str) -> Source:
        """The file of the magnetic tape or disk that a device holds."""
        raise InputError(f"the {self.title} has no tape or disk {device!r} to save")

    def written_volumes(self) -> list[str]:
        """The devices whose tape or disk the machine has written on."""
        return []

    def act(self, action: Action) -> None:
        if action.verb == "press":
            self.press(action.target)
        elif action.verb == "set":
            self.set_switch(action.target, " ".join(action.values))
        elif action.verb == "unload":
            self.unload(action.target)
        elif action.verb == "deposit":
            self.deposit(self.parse_address(action.target), " ".join(action.values))
        elif action.verb == "jump":
            self.jump(self.parse_address(action.target))
        else:
            self.load(action.target, action.values)

    @abstractmethod
    def output(self) -> dict[str, list[str]]:
        """The lines from each output device, raw, as the JSON gives them."""

    @abstractmethod
    def lines_out(self) -> Mapping[str, int]:
        """How many complete lines each output device has made. Cheap, unlike `output`."""

    def pages(self) -> dict[str, list[Line]]:
        """The output as people read it."""
        return {device: [(Span(line),) for line in lines] for device, lines in self.output().items()}

    # Storage and registers

    @property
    @abstractmethod
    def storage(self) -> tuple[range, ...]:
        """The addresses of the words that can be examined and deposited."""

    @property
    @abstractmethod
    def address_limit(self) -> int:
        """The size of a `Probe` for this machine."""

    @abstractmethod
    def examine(self, address: int) -> str:
        """The word at an address, as the machine's users wrote it."""

    @abstractmethod
    def deposit(self, address: int, word: str) -> None: ...

    @abstractmethod
    def jump(self, address: int) -> None:
        """Clear any stop, and take the next instruction from an address."""

    @abstractmethod
    def registers(self) -> dict[str, str]:
        """Each register under its lower-case name, written so that `value_of` reads it."""

    @abstractmethod
    def value_of(self, word: str) -> int:
        """The signed number that a written word or register stands for."""

    @abstractmethod
    def disassemble(self, address: int) -> Instruction: ...

    @abstractmethod
    def parse_address(self, text: str) -> int: ...

    @abstractmethod
    def format_address(self, address: int) -> str: ...
