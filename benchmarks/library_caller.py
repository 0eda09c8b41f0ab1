"""Calls the FORTRAN library's routines as compiled code does, with no compiler."""

from fractions import Fraction

from simulators.fortran.calls import Call
from simulators.fortran.library import module_for
from simulators.fortran.runtime.machine import FortranMachine
from simulators.s360.assembler import Module
from simulators.s360.hexfloat import from_fraction, to_fraction

CODE, SAVE, LIST, DATA, LIBRARY = 0x400, 0x600, 0x700, 0x800, 0x4000


def long(value: float | Fraction) -> bytes:
    return from_fraction(Fraction(value)).to_bytes(8)


def value_of(data: bytes) -> Fraction:
    return to_fraction(int.from_bytes(data.ljust(8, b"\0")))


class LibraryCaller:
    def __init__(self) -> None:
        self.machine = FortranMachine()
        self.loaded: Module | None = None
        self.leftover = 0x4512345678ABCDEF  # in the floating-point registers at a call

    def call(self, name: str, *arguments: bytes) -> list[bytes]:
        """Calls a library routine, and checks that it keeps the caller's registers and program mask."""
        machine, module = self.machine, module_for(name)
        assert module, name
        if module is not self.loaded:
            code = bytearray(module.code)
            for at in module.relocations:
                code[at : at + 4] = (int.from_bytes(code[at : at + 4]) + LIBRARY).to_bytes(4)
            machine.write(LIBRARY, bytes(code))
            self.loaded = module
        for at, argument in enumerate(arguments):
            machine.write(DATA + 24 * at, argument + b"\xa5" * 8)
            machine.write(LIST + 4 * at, (DATA + 24 * at | (at == len(arguments) - 1) << 31).to_bytes(4))
        kept = {**{register: 0x01010101 * register for register in range(2, 13)}, 13: SAVE}
        for register, value in {**kept, 0: -7, 1: LIST, 15: LIBRARY + module.entries[name]}.items():
            machine.set_general(register, value)
        for register in (0, 2, 4, 6):
            machine.set_floating(register, self.leftover)
        machine.write(CODE, bytes([0x05, 0xEF, 0x0A, Call.STOP]))
        machine.jump(CODE)
        while (stop := machine.run(100_000)).cause == "corrected":
            machine.press("start")
        assert stop.cause == "stop", stop
        assert {register: machine.general(register) for register in kept} == kept
        assert machine.registers()["mask"] == "2"
        return [machine.floating(register).to_bytes(8) for register in (0, 2)]

    def numbers(self) -> list[int]:
        return [error.number for error in self.machine.errors]
