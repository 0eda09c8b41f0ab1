"""Read source in SOAP II's fixed columns into cards. The fields and names are those of the restored listing [IBM]."""

import re
from typing import NamedTuple

from simulators.assembly import Faults, Token
from simulators.ibm650.operations import OPS

PSEUDO_OPERATIONS = ("ALF", "BLA", "BLR", "BOP", "EQU", "HED", "PAT", "RBR", "REG", "REL", "REQ", "SYN")
# SOAP's other spellings, and its names for the operations of devices that this 650 lacks.
_FURTHER = {"RCD": 70, "PCH": 71, "BDO": 90, "RC1": 72, "RD2": 73, "WR2": 74, "RC2": 75, "RD3": 76, "WR3": 77}
_FURTHER |= {"RC3": 78, "RPY": 79, "BIN": 26}
MNEMONICS = {op.soap: op.code for op in OPS.values()} | _FURTHER

_FIRST_COLUMN = 41


class SoapCard(NamedTuple):
    """A card that is no remark. Each field has all its columns, with blanks."""

    relocatable: bool
    minus: bool
    location: Token
    operation: Token
    data: Token
    data_tag: Token
    following: Token
    following_tag: Token


def is_soap(lines: list[str]) -> bool:
    """Tell fixed columns from free form by a vote, so that a slip in one card is reported in SOAP's terms."""
    cards = [line.expandtabs().upper() for line in lines if line.strip() and not line.lstrip().startswith(("#", ";"))]
    fixed = sum(not card[:40].strip() or _has_operation(card) for card in cards)
    return 2 * fixed > len(cards) and any(map(_has_operation, cards))


def _has_operation(card: str) -> bool:
    operation = card[47:50]
    known = operation in MNEMONICS or operation in PSEUDO_OPERATIONS or re.fullmatch(" [0-9]{2}", operation)
    return bool(known) and card[40] in " 2" and not re.search("[#;]", card[:40])


def read_cards(faults: Faults) -> list[SoapCard]:
    """Give the cards. Columns 1-40 are not read, so a deck that SOAP has punched is a source again."""
    cards = []
    for number, line in enumerate(faults.lines, 1):
        image = line.expandtabs().upper().ljust(80)
        if image.lstrip().startswith("#") or not line.strip():
            continue
        kind, sign, *fields = _fields(image, number)
        if not image[40:].strip():
            faults.add(Token("", number, 1), "nothing is in columns 41-72, where a SOAP card has its fields")
        elif kind.text not in " 012":
            faults.add(kind, "the type in column 41 must be blank, 1 for a remark, or 2 for a relocatable card")
        elif kind.text != "1":
            if sign.text not in " +-":
                faults.add(sign, "column 42 is for a minus sign; the location begins in column 43")
            cards.append(SoapCard(kind.text == "2", sign.text == "-", *fields))
    return cards


def _fields(image: str, line: int) -> list[Token]:
    fields, column = [], _FIRST_COLUMN
    for width in (1, 1, 5, 3, 5, 1, 5, 1):
        fields.append(Token(image[column - 1 : column - 1 + width], line, column))
        column += width
    return fields
