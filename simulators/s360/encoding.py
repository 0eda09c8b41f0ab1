"""Turn an instruction's operands into its bytes, finding base registers for implicit addresses."""

from collections.abc import Mapping

from simulators.s360.expressions import Scanner, Value
from simulators.s360.operations import BRANCHES, BY_MNEMONIC, Op

REACH = 4096  # of a displacement

# Each mnemonic with its operation and, for an extended one, the mask that it stands for.
MNEMONICS: dict[str, tuple[Op, int | None]] = {
    **{name: (BY_MNEMONIC["BC"], mask) for name, mask in BRANCHES.items()},
    **{f"{name}R": (BY_MNEMONIC["BCR"], mask) for name, mask in BRANCHES.items()},
    **{name: (op, None) for name, op in BY_MNEMONIC.items()},
}


def encode(mnemonic: str, scanner: Scanner, usings: Mapping[int, Value], literal: tuple[Value, int] | None) -> bytes:
    """Assemble one instruction.

    `literal` is the address of the statement's literal, and where its text ends in the operand field.
    """
    op, mask = MNEMONICS[mnemonic]
    fields = address = 0
    for place, kind in enumerate(op.operands):
        if place == 0 and mask is not None:
            fields = mask << 4
            continue
        if scanner.at:
            scanner.expect(",")
        if kind == "I":
            fields = scanner.absolute("an immediate byte", 255)
        elif kind in "XS":
            index, address = _address(scanner, kind == "X", usings, literal)
            fields |= index
        else:
            fields |= _register(scanner, kind) << (0 if place else 4)
    scanner.finish()
    return bytes((op.code, fields, address >> 8, address & 0xFF)[: op.length])


def _register(scanner: Scanner, kind: str = "R") -> int:
    start = scanner.at
    number = scanner.absolute("a mask" if kind == "M" else "a register", 15)
    if kind == "F" and number not in (0, 2, 4, 6):
        raise scanner.fault(f"a floating-point register must be 0, 2, 4 or 6, not {number}", start)
    return number


def _address(
    scanner: Scanner, indexed: bool, usings: Mapping[int, Value], literal: tuple[Value, int] | None
) -> tuple[int, int]:
    """The index register, and the halfword of base and displacement."""
    start = scanner.at
    first = None
    if literal and scanner.peek() == "=":
        first, scanner.at = literal
    value = scanner.expression(first)
    if value.external:
        raise scanner.fault(f"{value.external} is external: load its address from =V({value.external})", start)
    index, base = 0, None
    if scanner.take("("):
        if indexed and scanner.peek() != ",":
            index = _register(scanner)
        if not indexed or scanner.take(","):
            base = _register(scanner)
        scanner.expect(")")
    if not value.relocatable and 0 <= value.number < REACH:
        return index, (base or 0) << 12 | value.number
    if base is not None:
        raise scanner.fault(f"with a base register, the displacement must be a number from 0 to {REACH - 1}", start)
    # The nearest base is taken, and of two alike the higher register.
    reaching = [
        (value.number - using.number, -register)
        for register, using in usings.items()
        if using.relocatable == value.relocatable and 0 <= value.number - using.number < REACH
    ]
    if not reaching:
        raise scanner.fault("no base register reaches this address; a USING must cover it", start)
    displacement, register = min(reaching)
    return index, -register << 12 | displacement
