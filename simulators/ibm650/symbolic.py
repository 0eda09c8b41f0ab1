"""Read symbolic 650 source into statements. Nothing has a place on the drum yet."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from simulators.assembly import Faults, Token
from simulators.errors import InputError
from simulators.ibm650.operations import OPS, Op
from simulators.ibm650.words import format_word, parse_word

# Each directive with the least and most operands that it takes.
DIRECTIVES = {"WORD": (1, 200), "BLOCK": (1, 2), "EQU": (1, 1), "BLR": (2, 2), "END": (0, 1)}
OPERATIONS = {spelling: op for op in OPS.values() for spelling in (op.soap, f"{op.code:02}")}

NAME = "[A-Z_][A-Z0-9_]*"
_ADDRESS = re.compile(rf"(?:({NAME})([+-][0-9]{{1,4}})?|([0-9]{{1,4}}))(?:,?([ABC]))?")
_FLOATING = re.compile(r"[+-]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=E))(E[+-]?[0-9]{1,3})?")


class Address(NamedTuple):
    """A symbol plus an offset, or an absolute address if the symbol is empty."""

    symbol: str
    offset: int
    tag: int  # 1, 2 or 3 for index register A, B or C
    token: Token


class Statement(NamedTuple):
    label: Token | None
    operation: Token
    op: Op | None  # None for a directive
    operands: list[Token]


def read_statements(faults: Faults) -> list[Statement]:
    """The statements up to END. A label starts in column 1, or ends with a colon."""
    statements = []
    for number, line in enumerate(faults.lines, 1):
        code = re.split("[#;]", line, maxsplit=1)[0]
        fields = [Token(found[0].upper(), number, found.start() + 1) for found in re.finditer(r"[^\s:]+:?", code)]
        label = None
        if fields and (fields[0].text.endswith(":") or (fields[0].column == 1 and not _is_operation(fields))):
            label = fields.pop(0)
            label = label._replace(text=label.text.removesuffix(":"))
            if not re.fullmatch(f"{NAME}|[0-9]{{1,4}}", label.text):
                faults.add(label, "a label is a name of letters and digits, or an address of up to four digits")
            if not fields:
                faults.add(label, "the label has no operation after it")
        if fields:
            operation, *operands = fields
            least, most = DIRECTIVES.get(operation.text, (0, 2))
            if operation.text not in OPERATIONS | DIRECTIVES:
                faults.add(operation, f"{operation.text} is not an operation or a directive")
            elif len(operands) < least:
                faults.add(operation, f"{operation.text} needs {'an operand' if least == 1 else 'two operands'}")
            elif len(operands) > most:
                faults.add(operands[most], f"one operand too many for {operation.text}; a comment begins with #")
            else:
                statements.append(Statement(label, operation, OPERATIONS.get(operation.text), operands))
            if operation.text == "END":
                break
    return statements


def _is_operation(fields: list[Token]) -> bool:
    """Whether a line's first field is its operation, although it starts in column 1."""
    words = [field.text for field in fields[:2] if field.text.isalnum() and not field.text.isdigit()]
    return [word for word in words if word in OPERATIONS or word in DIRECTIVES] == [fields[0].text]


def read_address(token: Token, faults: Faults) -> Address:
    if token.text.startswith("="):  # a literal is a symbol that spells its word
        return Address("=" + read_constant(token._replace(text=token.text[1:]), faults), 0, 0, token)
    found = _ADDRESS.fullmatch(token.text)
    if not found:
        faults.add(token, "not an address; write 1951, NAME, NAME+2, NAME,A or =CONSTANT")
        return Address("", 0, 0, token)
    return Address(found[1] or "", int(found[2] or found[3] or 0), " ABC".index(found[4] or " "), token)


def read_constant(token: Token, faults: Faults) -> str:
    """A written word. A number with a point or an exponent is floating, rounded to eight digits."""
    if _FLOATING.fullmatch(token.text):
        value = Context(prec=8, rounding=ROUND_HALF_UP).plus(Decimal(token.text))
        characteristic = value.adjusted() + 51
        if not value:
            return "0" * 10
        if 0 <= characteristic <= 99:
            mantissa = "".join(map(str, value.as_tuple().digits))
            return f"{mantissa:0<8}{characteristic:02}{'-' if value < 0 else ''}"
        faults.add(token, "outside the 653's floating-point range, 1E-51 to 9.9999999E48")
        return "0" * 10
    try:
        return format_word(parse_word(token.text))
    except InputError:
        faults.add(token, "not a constant; write up to ten digits with a sign, or a floating number such as 1.5E3")
        return "0" * 10
