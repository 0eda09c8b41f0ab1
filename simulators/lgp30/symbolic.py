"""Read the assembler's source: statements, addresses, constants and text."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from simulators.assembly import Faults, Token
from simulators.errors import InputError
from simulators.lgp30 import codes
from simulators.lgp30.operations import OPS
from simulators.lgp30.tapes import encode
from simulators.lgp30.words import SIGN, parse_address, parse_word

# Each order as coding sheets spell it, with its word for address 0000.
ORDERS = {op.letter.upper(): op.code << 16 for op in OPS.values()}
ORDERS["800T"] = SIGN | ORDERS["T"]
# The fewest and the most operands of each directive; a line has no room for a thousand.
_DIRECTIVES = {
    "ORG": (1, 1),
    "EQU": (1, 1),
    "RES": (1, 1),
    "POOL": (2, 2),
    "CELL": (0, 1),
    "WORD": (1, 1000),
    "HEX": (1, 1000),
    "TEXT": (1, 1000),
    "END": (0, 1),
}
_CONTROLS = {
    "<cr>": codes.CARRIAGE_RETURN,
    "<tab>": codes.TAB,
    "<colour>": codes.COLOUR_SHIFT,
    "<upper>": codes.UPPER_CASE,
    "<lower>": codes.LOWER_CASE,
    "<backspace>": codes.BACKSPACE,
    "<read>": codes.START_READER,
}

_FIELD = re.compile(r'"(?:[^"]|"")*"|"|[#;].*|[^\s"#;]+')
_NAME = r"[A-Z_][A-Z0-9_]*"
_TERM = rf"(?:{_NAME}|[0-9]+|\*)"
_EXPRESSION = re.compile(rf"{_TERM}(?:[+-]{_TERM})*")
_SHEET_ORDER = re.compile(r"X?(800T|[A-Z])([0-9]{4}|\[\])?")
_SCALED = re.compile(r"([+-]?(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40}))@([+-]?[0-9]{1,2})")


class Statement(NamedTuple):
    label: Token | None
    operation: Token  # in capitals, as the label is
    operands: list[Token]


def read_statements(faults: Faults) -> list[Statement]:
    statements = []
    for line, text in enumerate(faults.lines, 1):
        fields = [Token(found[0], line, found.start() + 1) for found in _FIELD.finditer(text)]
        fields = [field for field in fields if field.text[0] not in "#;"]
        if fields and (statement := _statement(fields, faults)):
            statements.append(statement)
    return statements


def _statement(fields: list[Token], faults: Faults) -> Statement | None:
    """[LABEL] OPERATION OPERAND... A faulty line keeps its label, so that the label's uses are not faults too."""
    label = None
    if fields[0].column == 1 or fields[0].text.endswith(":"):
        first = fields.pop(0)
        label = first._replace(text=first.text.removesuffix(":").upper())
        if not re.fullmatch(_NAME + "|[0-9]{4}", label.text):
            faults.add(label, "a label is a name, or an address of four digits; indent a line that has none")
            return None
        if not fields:
            return Statement(label, label._replace(text="RES"), [label._replace(text="0")])
    operation, *operands = fields
    name = operation.text.upper()
    if (order := _SHEET_ORDER.fullmatch(name)) and order[1] in ORDERS:
        name = order[1]
        if order[2]:
            operands.insert(0, Token(order[2], operation.line, operation.column + order.start(2)))
    fewest, most = _DIRECTIVES.get(name, (1, 1))
    if name not in ORDERS and name not in _DIRECTIVES:
        hint = "; a line with no label must be indented" if label and label.text in (*ORDERS, *_DIRECTIVES) else ""
        faults.add(operation, f"{operation.text} is no order or directive{hint}")
    elif quote := next((operand for operand in operands if operand.text == '"'), None):
        faults.add(quote, "the text has no closing quotation mark")
    elif len(operands) < fewest:
        faults.add(operation, f"{name} needs {'two operands' if fewest == 2 else 'an operand'}")
    elif len(operands) > most:
        faults.add(operands[most], f"too many operands for {name}; write an expression without spaces")
    else:
        return Statement(label, operation._replace(text=name), operands)
    return Statement(label, operation._replace(text="WORD"), [operation._replace(text="0")])


def evaluate(token: Token, symbols: Mapping[str, int], here: int, faults: Faults, missing: str) -> int:
    """A sum of names, `*` and numbers. Four digits are track and sector; fewer are a count of words."""
    text = token.text.upper()
    if not _EXPRESSION.fullmatch(text):
        faults.add(token, f"{token.text} is no address; write one such as 2700, NAME, NAME+2 or *-1")
        return 0
    total = 0
    for sign, term in re.findall(rf"([+-]?)({_TERM})", text):
        if term == "*":
            value = here
        elif term in symbols:
            value = symbols[term]
        elif not term.isdigit():
            faults.add(token, f"{term} {missing}")
            return 0
        elif len(term) < 4:
            value = int(term)
        elif len(term) == 4 and max(term[:2], term[2:]) < "64":
            value = parse_address(term)
        else:
            faults.add(token, f"{term} is no address: track and sector are two digits each, from 00 to 63")
            return 0
        total += -value if sign == "-" else value
    return total


def read_constant(token: Token, faults: Faults) -> int:
    """0, n@q rounded to the nearest word that the drum can hold, or a whole word in ordinary hex."""
    if token.text == "0":
        return 0
    if token.text[:2].lower() == "0x":
        return read_hex(token, faults)
    scaled = _SCALED.fullmatch(token.text)
    if not scaled:
        faults.add(token, f"{token.text} is no constant; write one such as 1@29, -0.75@0, 0x3FFC or 0")
        return 0
    number = Fraction(scaled[1])
    word = 2 * round(number * Fraction(2) ** (30 - int(scaled[2])))
    if not -SIGN <= word < SIGN:
        faults.add(token, f"{token.text} is too large for a word; use a larger q")
    elif number and not word:
        faults.add(token, f"{token.text} is too small for a word, whose last bit is 1@30")
    return word % (2 * SIGN)


def read_hex(token: Token, faults: Faults) -> int:
    try:
        word = parse_word(token.text)
    except InputError:
        faults.add(token, f"{token.text} is no hex word: up to eight of 0-9 f g j k q w, or 0x and ordinary hex")
        return 0
    if word & 1:
        faults.add(token, f"{token.text} is odd, but the drum does not keep a word's last bit")
    return word


def is_text(token: Token) -> bool:
    return token.text[0] in '"<'


def read_codes(token: Token, faults: Faults) -> list[int]:
    """The typewriter's codes for quoted text, or for a control such as <cr>."""
    if token.text.lower() in _CONTROLS:
        return [_CONTROLS[token.text.lower()]]
    if token.text[0] != '"':
        faults.add(token, f"{token.text} is neither text in quotation marks nor one of {' '.join(_CONTROLS)}")
        return []
    try:
        return encode(token.text[1:-1].replace('""', '"'))
    except InputError:
        faults.add(token, f"{token.text} has a character that the Flexowriter cannot type")
        return []


def read_text(tokens: list[Token], faults: Faults) -> list[int]:
    """Words for the alphanumeric routine: four codes each, doubled, with code 63 after the last."""
    typed = [code for token in tokens for code in read_codes(token, faults)]
    pairs = bytes(2 * code for code in (*typed, codes.DELETE))
    return [int.from_bytes(pairs[at : at + 4].ljust(4, b"\0"), "big") for at in range(0, len(pairs), 4)]
