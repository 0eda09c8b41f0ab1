"""Drives the run time and the library as compiled code does, with no compiler."""

from fractions import Fraction

from simulators.fortran.calls import Call, Item
from simulators.fortran.library import module_for
from simulators.fortran.runtime.machine import FortranMachine
from simulators.media import ebcdic
from simulators.s360.hexfloat import from_fraction, to_fraction

CODE, EXITS, SAVE, LIST, DATA, FORMAT, LIBRARY = 0x400, 0x500, 0x600, 0x700, 0x800, 0x1000, 0x4000
END, ERR = EXITS, EXITS + 4


def long(value):
    return from_fraction(Fraction(value)).to_bytes(8)


def short(value):
    return long(value)[:4]


def integer(value):
    return value.to_bytes(4, signed=True)


def value_of(data):
    return to_fraction(int.from_bytes(data.ljust(8, b"\0")))


def stored(value):
    """A list item: ints are INTEGER*4, floats and fractions REAL*8; anything else is a type with its bytes."""
    if isinstance(value, int):
        return Item.INTEGER_4, integer(value)
    return value if isinstance(value, tuple) else (Item.REAL_8, long(value))


class Rig:
    def __init__(self, cards=()):
        self.machine = FortranMachine()
        self.machine.load("reader", cards)
        self.loaded = None
        self.stop = None
        self.leftover = 0x4512345678ABCDEF  # in the floating-point registers at a call

    def execute(self, code):
        self.machine.write(CODE, code)
        self.machine.jump(CODE)
        self.stop = self.machine.run(1)

    def svc(self, call, r0=0, r1=0):
        """True if the program goes on with its next instruction."""
        self.machine.set_general(0, r0)
        self.machine.set_general(1, r1)
        self.execute(bytes([0x0A, call]))
        return self.stop.cause in ("budget", "corrected") and self.machine.next_address == CODE + 2

    def begin(self, call, unit, form, end=0, err=0):
        """`form` is text, None for unformatted, or the address of a format that is in storage already."""
        if isinstance(form, str):
            self.machine.write(FORMAT, ebcdic.encode(form) + b"\0")
            form = FORMAT
        self.machine.write(LIST, b"".join(map(integer, (form or 0, end, err))))
        return self.svc(call, unit, LIST)

    def put(self, value):
        item, data = stored(value)
        self.machine.write(DATA, data)
        return self.svc(Call.ITEM, 256 * (len(data) // item.size) + item, DATA)

    def write(self, unit, form, *values):
        return self.begin(Call.WRITE, unit, form) and all(map(self.put, values)) and self.svc(Call.FINISH)

    def read(self, unit, form, *items, **exits):
        """The bytes of each item, or None if the statement did not come to its end."""
        places = [DATA + 16 * at for at in range(len(items))]
        self.machine.write(DATA, bytes(16 * len(items)))
        pairs = list(zip(items, places, strict=True))
        begun = self.begin(Call.READ, unit, form, **exits)
        if begun and all(self.svc(Call.ITEM, 256 + item, at) for item, at in pairs) and self.svc(Call.FINISH):
            return [self.machine.read(at, item.size) for item, at in pairs]
        return None

    def call(self, name, *arguments):
        """Calls a library routine, and checks that it keeps the caller's registers and program mask."""
        machine, module = self.machine, module_for(name)
        if module is not self.loaded:
            code = bytearray(module.code)
            for at in module.relocations:
                code[at : at + 4] = (int.from_bytes(code[at : at + 4]) + LIBRARY).to_bytes(4)
            machine.write(LIBRARY, code)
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

    def numbers(self):
        return [error.number for error in self.machine.errors]
