"""Drives the run time and the library as compiled code does, with no compiler."""

from benchmarks.library_caller import CODE, DATA, LIST, LibraryCaller, long
from simulators.fortran.calls import Call, Item
from simulators.media import ebcdic

EXITS, FORMAT = 0x500, 0x1000
END, ERR = EXITS, EXITS + 4


def short(value):
    return long(value)[:4]


def integer(value):
    return value.to_bytes(4, signed=True)


def stored(value):
    """A list item: ints are INTEGER*4, floats and fractions REAL*8; anything else is a type with its bytes."""
    if isinstance(value, int):
        return Item.INTEGER_4, integer(value)
    return value if isinstance(value, tuple) else (Item.REAL_8, long(value))


class Rig(LibraryCaller):
    def __init__(self, cards=()):
        super().__init__()
        self.machine.load("reader", cards)
        self.stop = None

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
