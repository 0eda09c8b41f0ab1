"""The syntax of job control statements, and what the names in them stand for. All of it is recalled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from simulators.fortran.devices import DISK, PRINTER, PUNCH, READER, TAPE

# What a job step does, and so what its cards are.
Role: TypeAlias = Literal["fortran", "assembler", "link", "go", "other", "unknown"]

_LAST_COLUMN = 71  # a mark in the next one continues the statement, and a sequence number may follow
_FIELDS = re.compile(r"//(\S*)\s*(\S*)\s*(.*)")
_OPERANDS = re.compile(r"(?:'[^']*'?|[^\s'])*")
_OPERAND = re.compile(r"(?:'[^']*'?|\([^()]*\)|[^,])+")
_OPERATION = re.compile(r"//\s+(JOB|EXEC|DD|PROC|PEND)\b")

_PROGRAMS: dict[Role, str] = {
    "link": r"[IH]EWL(?!DR|OAD).*|LINKEDIT|R?LNKEDT|LKED.*|FORT[A-Z]?[0-9X]?LG?",
    "fortran": r"IEYFORT|IEKAA00|IEJFAAA0|IGIFORT|IFEAAB|.*FORT.*|FTN.*|FT[GH].*|WATF.*",
    "assembler": r"IEUASM|IFOX00|IEV90|ASM.*|ASSEMBL[EY]",
    "go": r"|\*\..*|LOADER|[IH]EWL(DRGO|OAD.*)",
    "other": r"IE[BHFRK].*|IDCAMS|SORT.*|MAINT|[CDRS]SERV|UTILS|F?COB.*|PL/?[1I].*|RPG.*|ALGO.*",
}
_STEPS: dict[Role, str] = {"fortran": r"FORT.*|FTN.*", "assembler": "ASM.*", "link": "LKED|LINK|L", "go": "GO|G|RUN"}
_UNIT_NAMES = {
    READER: r"SYSIPT|SYSRDR|X'00C'|00C|2501|2540|1442",
    PUNCH: r"SYSPCH|X'00D'|00D|SYSCP|2540-2",
    PRINTER: r"SYSLST|SYSOPT|X'00E'|00E|1403|1443|3211",
    TAPE: r"X'[12]8.'|TAPE.*|SYSSQ|[23]4[0-9]{2}(-.)?",
    DISK: r"X'[12][39].'|DISK|SYSDA|VIO|23[01][0-9]|33[0-9]0",
}


class Control(NamedTuple):
    """One statement that begins with //, in capitals."""

    name: str
    operation: str
    operands: list[str]
    lines: range

    @property
    def first(self) -> str:
        return self.operands[0] if self.operands else ""

    def keyword(self, *names: str) -> str | None:
        """Give the value of a keyword operand, without quotes; of a list in parentheses, the first item."""
        for operand in self.operands:
            name, equals, value = operand.partition("=")
            if equals and name in names:
                return value.strip("'") if value.startswith("'") else value.strip("()").partition(",")[0]
        return None


def read_control(lines: Sequence[str], number: int, last: int) -> Control:
    """Read the statement that starts on a line. Operands that end in a comma, or within quotes, go on."""
    first, card = number, lines[number - 1].upper()
    fields = _FIELDS.match(card[:_LAST_COLUMN])
    assert fields
    pieces = [_operands(fields[3])]
    quoted = pieces[0].count("'") % 2 == 1
    while number < last and _may_continue(following := lines[number].upper()):
        text = following[2:_LAST_COLUMN].lstrip()
        if quoted:
            pieces.append(_operands("'" + text)[1:])
            quoted = pieces[-1].count("'") % 2 == 0
        elif pieces[-1].endswith(","):
            pieces.append(_operands(text))
            quoted = pieces[-1].count("'") % 2 == 1
        elif not card[_LAST_COLUMN : _LAST_COLUMN + 1].strip():  # with a mark there, only a remark goes on
            break
        number, card = number + 1, following
    return Control(fields[1], fields[2], _OPERAND.findall("".join(pieces)), range(first, number + 1))


def _operands(text: str) -> str:
    found = _OPERANDS.match(text)
    assert found
    return found[0]


def _may_continue(card: str) -> bool:
    return card.startswith("// ") and bool(card[2:_LAST_COLUMN].strip()) and not _OPERATION.match(card)


def program_of(control: Control) -> str:
    """Name the program or procedure of an EXEC statement. 44PS puts options behind it in parentheses."""
    return control.keyword("PGM", "PROC") or control.first.partition("(")[0]


def role_of_program(name: str) -> Role:
    return next((role for role, pattern in _PROGRAMS.items() if re.fullmatch(pattern, name)), "unknown")


def role_of_step(name: str) -> Role:
    """Say what a step of a catalogued procedure does, from its customary name."""
    return next((role for role, pattern in _STEPS.items() if re.fullmatch(pattern, name)), "unknown")


def device_named(name: str) -> str | None:
    """Give the device that a logical unit, a customary address or a type number stands for."""
    return next((device for device, pattern in _UNIT_NAMES.items() if re.fullmatch(pattern, name)), None)
