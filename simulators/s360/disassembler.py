"""Instructions as text that the assembler turns back into the same bytes."""

from simulators.s360.operations import BRANCHES, OPS, Op

_BRANCH_NAMES = {mask: name for name, mask in reversed(BRANCHES.items())}


def disassemble(code: bytes) -> str:
    """The bytes of one instruction. What the assembler could not have written as one is shown as a constant."""
    op = OPS.get(code[0])
    if op is None or len(code) != op.length or _has_stray_bits(op, code[1]):
        return f"DC    X'{code.hex().upper()}'"
    mnemonic = op.mnemonic
    operands = [_operand(kind, place, code) for place, kind in enumerate(op.operands)]
    if op.operands[0] == "M" and code[1] >> 4 in _BRANCH_NAMES:
        mnemonic = _BRANCH_NAMES[code[1] >> 4] + ("R" if op.form == "RR" else "")
        del operands[0]
    elif op.operands == "I":
        operands = [str(code[1])]
    return f"{mnemonic:<5} {','.join(operands)}"


def _has_stray_bits(op: Op, fields: int) -> bool:
    return bool(fields & {"R": 0x0F, "RS": 0x0F, "S": 0xFF, "FF": 0x99, "FX": 0x90}.get(op.operands, 0))


def _operand(kind: str, place: int, code: bytes) -> str:
    if kind == "I":
        return f"X'{code[1]:02X}'"
    if kind in "RFM":
        return str(code[1] & 15 if place else code[1] >> 4)
    base, displacement = divmod(int.from_bytes(code[2:]), 0x1000)
    if kind == "X" and (base or code[1] & 15):
        return f"{displacement}({code[1] & 15},{base})"
    return f"{displacement}({base})" if base else str(displacement)
