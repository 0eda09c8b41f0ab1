"""The System/360 Model 44 behind the interface that all the machines share, with what a host supervisor needs."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple

from simulators.errors import InputError
from simulators.machine import Instruction, Machine, State, Stop, bounded
from simulators.probe import BREAK, Probe
from simulators.s360 import actions, interruptions, running
from simulators.s360.cpu import ADDRESS_MASK, MAX_STORAGE, WAIT_STATE, WORD_MASK, signed
from simulators.s360.disassembler import disassemble
from simulators.s360.operations import MISSING, OPS, length_of
from simulators.s360.state import POSITIONS, new_cpu, rebuild, save
from simulators.s360.timing import SECONDS_PER_TICK, TIMES

_OLD_PSW = {"svc": 0x20, "program": 0x28}
_TO_NEW_PSW = 0x40
_HEXADECIMAL = re.compile(r"(?:0X)?([0-9A-F]+)|X'([0-9A-F]+)'")


class Interruption(NamedTuple):
    kind: Literal["svc", "program"]
    code: int
    ilc: int  # the instruction's length in halfwords; 0 if it could not be fetched
    address: int  # of the instruction
    next_address: int


class S360(Machine):
    """A Model 44 with no devices. At power-on its PSW is all zeros: supervisor state, and ready to run from 0.

    A subclass plays the supervisor in `service`, and extends `state`, `restore`, `load`, `output` and `lines_out`
    with its devices. An instruction that is interrupted is counted.
    """

    name = "s360"
    title = "IBM System/360 Model 44"
    cycle_name = "ticks of 10 ns"
    seconds_per_cycle = SECONDS_PER_TICK
    timing = "an estimate, since few of the Model 44's instruction times are documented"
    word_length = 4
    keys: ClassVar[tuple[str, ...]] = ("start", "psw-restart")

    def __init__(self, *, storage: int | str = 256, precision: int | str = 14, registers: str = "high-speed") -> None:
        self.cpu = new_cpu()
        self._stop: Stop | None = None
        self._spent = 0  # by the host, on the interruption in hand
        given = {"storage": storage, "precision": precision, "registers": registers}
        self._switches = {switch: _position(switch, str(position)) for switch, position in given.items()}
        self._configure()

    # Running

    def run(self, budget: int, probe: Probe | None = None) -> Stop:
        cpu = self.cpu
        end = cpu.instructions + bounded(budget)
        pause = "budget"
        if probe is None:
            while self._stop is None and cpu.instructions < end:
                running.run(cpu, end)
                if cpu.event:
                    self._attend(end)
        else:
            probe.touched = -1
            cpu.watch(probe)
            try:
                pause = self._run_to_pause(end, probe)
            finally:
                cpu.watched = False
        return self._stop or Stop(pause, cpu.next_address)

    def _run_to_pause(self, end: int, probe: Probe) -> str:
        cpu = self.cpu
        while self._stop is None and cpu.instructions < end:
            if probe.profile:
                running.run_profiled(cpu, end, probe)
            else:
                running.run(cpu, end)
            probe.last_address = cpu.address
            wrote = self._attend_probed(probe) if cpu.event else False
            if probe.touched >= 0:
                return "watchpoint"
            if wrote:
                return "output"
            if cpu.next_address < cpu.size and probe.marks[cpu.next_address] & BREAK:
                return "breakpoint"
        return "budget"

    def _attend_probed(self, probe: Probe) -> bool:
        """True if that made a line of output which the probe wants to stop at."""
        cpu = self.cpu
        lines = sum(self.lines_out().values()) if probe.stop_on_output else 0
        began, self._spent = cpu.ticks, 0
        self._attend()
        if probe.profile and cpu.address < cpu.size:
            probe.work[cpu.address] += cpu.ticks - began - self._spent
            probe.device_wait[cpu.address] += self._spent
        return probe.stop_on_output and sum(self.lines_out().values()) > lines

    def attend(self) -> bool:
        """Deal with an event for a caller that runs the CPU itself, and say whether the machine can go on."""
        self._attend()
        return self._stop is None

    def _attend(self, end: int = 0) -> None:
        """Deal with the CPU's event. A subclass may then run on by itself, until the count of instructions is `end`."""
        cpu = self.cpu
        event, cpu.event = cpu.event, interruptions.NONE
        if event == interruptions.WAIT:
            self._wait()
            return
        kind: Literal["svc", "program"] = "svc"
        if event < interruptions.SUPERVISOR_CALL:
            kind = "program"
            cpu.ticks += TIMES["interruption"].ticks
        interruption = Interruption(kind, event & 0xFF, cpu.length >> 1, cpu.address, cpu.next_address)
        if not self.service(interruption):
            self._swap(interruption)

    def _swap(self, interruption: Interruption) -> None:
        kind, code, _, address, _ = interruption
        cpu = self.cpu
        cpu.status = cpu.status & 0xFFFF0000 | code
        old = self.psw
        self.write(_OLD_PSW[kind], old.to_bytes(8))
        new = int.from_bytes(self.read(_OLD_PSW[kind] + _TO_NEW_PSW, 8))
        if not new:
            cause = "svc" if kind == "svc" else "program-check"
            place = f"{_OLD_PSW[kind] + _TO_NEW_PSW:06X}"
            self.halt(cause, f"{self.describe(interruption)}, and there is no new PSW at {place} to take it.", "start")
            return
        self.set_psw(new)
        # These interruptions change nothing, so the same instruction in the same state would fail for ever.
        suppressed = kind == "program" and code <= interruptions.SPECIFICATION
        if suppressed and cpu.next_address == address and new >> 48 == old >> 48:
            self.halt("interruption-loop", f"{self.describe(interruption)}, and the program new PSW leads back to it.")

    def _wait(self) -> None:
        self.halt("wait", f"Wait state, with PSW {self.psw >> 32:08X} {self.psw & WORD_MASK:08X}.")

    def describe(self, interruption: Interruption) -> str:
        """What happened and where, as the start of a sentence."""
        kind, code, ilc, address, _ = interruption
        if kind == "svc":
            return f"SVC {code} at {address:06X}"
        shown = self.disassemble(address)
        text = " ".join(shown.text.split()) if ilc else "no instruction can be fetched from there"
        if code == interruptions.OPERATION and (lacking := MISSING.get(int(shown.code[:2], 16))):
            text = f"the Model 44 has no {lacking}"
        return f"Program interruption {code}, {interruptions.NAMES[code]}, at {address:06X} ({text})"

    @property
    def instructions(self) -> int:
        return self.cpu.instructions

    @property
    def cycles(self) -> int:
        return self.cpu.ticks

    @property
    def next_address(self) -> int:
        return self.cpu.next_address

    # For a supervisor on the host

    def service(self, interruption: Interruption) -> bool:
        """True if the host has served it: the program then goes on, unless this called `halt` or `branch`."""
        return False

    def read(self, address: int, count: int) -> bytes:
        """Bytes of storage, or `InputError` if they are not all there. A running probe sees the access."""
        self._check_range(address, count)
        return self.cpu.read(address, count)

    def write(self, address: int, data: bytes) -> None:
        self._check_range(address, len(data))
        self.cpu.write(address, bytes(data))

    def general(self, register: int) -> int:
        """The 32 bits of a general register, unsigned."""
        return self.cpu.general[register] & WORD_MASK

    def set_general(self, register: int, value: int) -> None:
        """Set a general register to a signed or unsigned value."""
        self.cpu.general[register] = signed(value & WORD_MASK)

    def floating(self, register: int) -> int:
        """The 64 bits, unsigned, of register 0, 2, 4 or 6."""
        return self.cpu.floating[register] % 2**64

    def set_floating(self, register: int, bits: int) -> None:
        self.cpu.floating[register] = (bits + 2**63) % 2**64 - 2**63

    @property
    def psw(self) -> int:
        return self.cpu.status << 32 | self.cpu.link() & WORD_MASK

    def set_psw(self, psw: int) -> None:
        self.cpu.load_psw(psw >> 32, psw & WORD_MASK)
        if self.cpu.status & WAIT_STATE:
            self._wait()

    def set_program_mask(self, mask: int) -> None:
        self.cpu.program_mask = mask & 15

    def branch(self, address: int) -> None:
        self.cpu.next_address = address & ADDRESS_MASK

    def spend(self, cycles: int) -> None:
        """Charge the host's work to the instruction being served. A profile counts it as waiting for a device."""
        self.cpu.ticks += cycles
        self._spent += cycles

    def halt(self, cause: str, message: str, key: str = "") -> None:
        """Stop at the last instruction. If `key` is `start`, that key goes on from the next."""
        self._stop = Stop(cause, self.cpu.address, message, key)

    def _check_range(self, address: int, count: int) -> None:
        if address < 0 or count < 0 or address + count > self.cpu.size:
            beyond = address if address < 0 else max(address, self.cpu.size)
            raise InputError(f"there is no address {beyond:06X}: storage is 000000-{self.cpu.size - 1:06X}")

    # State

    def state(self) -> State:
        return save(self.cpu, self._switches, self._stop)

    def restore(self, state: State) -> None:
        self.cpu, self._switches, self._stop = rebuild(state)
        self._configure()

    # Console and devices

    def press(self, key: str) -> None:
        if key == "start":
            if self._stop and self._stop.key == key:
                self._stop = None
        elif key == "psw-restart":
            self._stop = None
            self.set_psw(int.from_bytes(self.read(0, 8)))
        else:
            raise InputError(f"the 360 has no key {key!r}; it has {', '.join(self.keys)}")

    def switches(self) -> dict[str, str]:
        return dict(self._switches)

    def set_switch(self, switch: str, position: str) -> None:
        """Storage that is taken away loses its contents."""
        self._switches[switch] = _position(switch, position)
        before = self.cpu.size
        self._configure()
        self.cpu.write(self.cpu.size, bytes(max(0, before - self.cpu.size)))

    def _configure(self) -> None:
        switches = self._switches
        self.cpu.configure(int(switches["storage"]) * 1024, int(switches["precision"]), switches["registers"] == "core")

    def load(self, device: str, medium: Sequence[str]) -> None:
        raise InputError(f"this 360 has no input device {device!r}")

    def output(self) -> dict[str, list[str]]:
        return {}

    def lines_out(self) -> Mapping[str, int]:
        return {}

    # Storage and registers

    @property
    def storage(self) -> tuple[range, ...]:
        return (range(0, self.cpu.size, self.word_length),)

    @property
    def address_limit(self) -> int:
        """The size of the largest storage, so that a probe outlasts a change of size."""
        return MAX_STORAGE

    def examine(self, address: int) -> str:
        """The four bytes from any address, or as many of them as there are."""
        self._check_range(address, 1)
        return self._peek(address, self.word_length).hex().upper()

    def deposit(self, address: int, word: str) -> None:
        """Any whole number of bytes, with blanks between them if wished. `0x...` is a whole word at least."""
        digits = _digits(word)
        if word.strip().lower().startswith("0x"):
            digits = digits.zfill(2 * self.word_length)
        if len(digits) % 2:
            raise InputError(f"{word!r} is not a whole number of bytes: give two hexadecimal digits for each")
        self.write(address, bytes.fromhex(digits))

    def jump(self, address: int) -> None:
        self._check_range(address, 1)
        self.cpu.status &= ~WAIT_STATE
        self._stop = None
        self.branch(address)

    def registers(self) -> dict[str, str]:
        return {
            **{f"r{register}": f"{self.general(register):08X}" for register in range(16)},
            **{f"f{register}": f"{self.floating(register):016X}" for register in range(0, 8, 2)},
            "psw": f"{self.psw:016X}",
            "cc": f"{self.cpu.condition:X}",
            "mask": f"{self.cpu.program_mask:X}",
        }

    def value_of(self, word: str) -> int:
        """Two's complement, in a word or, if there are more than eight digits, a doubleword."""
        digits = _digits(word)
        if len(digits) > 16:
            raise InputError(f"{word!r} is longer than a doubleword")
        return int.from_bytes(int(digits, 16).to_bytes(4 if len(digits) <= 8 else 8), signed=True)

    def disassemble(self, address: int) -> Instruction:
        if not 0 <= address < self.cpu.size:
            return Instruction("", "invalid address", 2)  # a program can branch to one
        code = self._peek(address, length_of(self.cpu.byte(address)))
        op = OPS.get(code[0])
        calls = (
            op and op.action == actions.BRANCH_AND_LINK and len(code) == op.length and (len(code) > 2 or code[1] & 15)
        )
        return Instruction(code.hex().upper(), disassemble(code), len(code), address + len(code) if calls else None)

    def _peek(self, address: int, count: int) -> bytes:
        """Unseen by a probe, and cut short at the end of storage."""
        return bytes(map(self.cpu.byte, range(address, min(address + count, self.cpu.size))))

    def parse_address(self, text: str) -> int:
        address = int(_digits(text), 16)
        self._check_range(address, 1)
        return address

    def format_address(self, address: int) -> str:
        return f"{address:06X}"


def _digits(text: str) -> str:
    if not (found := _HEXADECIMAL.fullmatch("".join(text.upper().split()))):
        raise InputError(f"{text!r} is not hexadecimal: write it like 1A2C or 0x1A2C")
    return found[1] or found[2]


def _position(switch: str, position: str) -> str:
    if switch not in POSITIONS:
        raise InputError(f"the 360 has no switch {switch!r}; it has {', '.join(POSITIONS)}")
    if (tidy := position.strip().lower()) not in POSITIONS[switch]:
        raise InputError(f"{switch} must be one of {', '.join(POSITIONS[switch])}, not {position!r}")
    return tidy


MACHINE = S360
