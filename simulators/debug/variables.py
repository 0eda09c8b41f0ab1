"""A compiled program's statements and variables, by the names that its source gives them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from simulators.errors import InputError
from simulators.job import Job
from simulators.source_map import SourceMap, Statement, Variable

Value: TypeAlias = bool | int | float | complex

_REFERENCE = re.compile(r"([A-Za-z$][\w$.:]*)\s*(?:\(([^()]*)\))?", re.ASCII)
_HEADING = re.compile(r"(?:SUBROUTINE|[A-Z*0-9]*FUNCTION)[^=]*")
_DEFINITION = re.compile(r"([A-Z$][\w$]*)\([^()]*\)=")


class Reference(NamedTuple):
    """A variable, or one element of an array."""

    variable: Variable
    element: int | None = None  # counted from 0 in storage order

    @property
    def addresses(self) -> range:
        variable = self.variable
        first, count = (0, math.prod(variable.bounds)) if self.element is None else (self.element, 1)
        return range(variable.address + first * variable.size, variable.address + (first + count) * variable.size)

    @property
    def name(self) -> str:
        if self.element is None or not self.variable.bounds:
            return self.variable.name
        subscripts, rest = [], self.element
        for bound in self.variable.bounds:
            rest, subscript = divmod(rest, bound)
            subscripts.append(str(subscript + 1))
        return f"{self.variable.name}({','.join(subscripts)})"


def source_of(job: Job) -> SourceMap:
    if not job.source:
        raise InputError("this needs a program that was compiled from FORTRAN source")
    return job.source


def units(job: Job) -> list[str]:
    """List the program units, with the one that is running first."""
    source = source_of(job)
    current = source.current(job.machine)
    names = [statement.unit for statement in source.statements]
    return list(dict.fromkeys([current.unit, *names] if current else names))


def unit_named(job: Job, name: str) -> str:
    for unit in units(job):
        if unit.upper() == name.upper():
            return unit
    raise InputError(f"there is no program unit {name!r}; choose from {', '.join(units(job))}")


def find_variable(job: Job, name: str) -> Variable | None:
    """Look up `NAME` or `UNIT.NAME`. A bare name is sought in the running unit, and then in the others."""
    if not job.source:
        return None
    wanted, _, bare = name.upper().replace(":", ".").rpartition(".")
    for unit in units(job):
        if wanted in ("", unit.upper()):
            for variable in job.source.variables(job.machine, unit):
                if variable.name == bare:
                    return variable
    return None


def find_reference(job: Job, text: str) -> Reference | None:
    """Look up `X` or `A(2,J)`. None if the text names no variable."""
    found = _REFERENCE.fullmatch(text.strip())
    if not found or not (variable := find_variable(job, found[1])):
        return None
    if found[2] is None:
        return Reference(variable, None if variable.bounds else 0)
    return Reference(variable, _element(variable, [_subscript(job, part.strip()) for part in found[2].split(",")]))


def value_of(job: Job, reference: Reference) -> Value:
    if reference.element is None:
        raise InputError(f"{reference.name} is an array: name one element, as {reference._replace(element=0).name}")
    return source_of(job).value(job.machine, reference.variable, reference.element)


def digits_held(variable: Variable) -> int:
    """Count the decimal digits that a floating-point variable is good for."""
    return 7 if variable.size // (2 if variable.type.startswith("COMPLEX") else 1) <= 4 else 16


def format_value(job: Job, reference: Reference) -> str:
    value, digits = value_of(job, reference), digits_held(reference.variable)
    if isinstance(value, bool):
        return ".TRUE." if value else ".FALSE."
    if isinstance(value, complex):
        return f"({value.real:.{digits}G}, {value.imag:.{digits}G})"
    if isinstance(value, int):
        return str(value)
    text = f"{value:.{digits}G}"
    return f"{text}.0" if text.lstrip("-").isdigit() else text


def find_statement(job: Job, kind: str, number: int, unit: str = "") -> Statement:
    """Find a statement by source `line`, or by `label` or `statement` number in the unit named or else the nearest."""
    statements = source_of(job).statements
    if kind == "line":
        # A comment or a declaration stands for the next statement that has code.
        found = sorted((each for each in statements if each.line >= number), key=lambda each: each.line)
    else:
        order = [unit_named(job, unit)] if unit else units(job)
        found = [
            each
            for name in order
            for each in statements
            if each.unit == name and number == (each.label if kind == "label" else each.number)
        ]
    if not found:
        within = f" of {unit.upper()}" if unit else ""
        raise InputError(f"there is no executable statement at {kind} {number}{within}")
    return found[0]


def first_statement(job: Job, unit: str) -> Statement:
    """Find a unit's first statement past the heading, which fetches the arguments, and any statement functions."""
    source = source_of(job)
    names = {variable.name for variable in source.variables(job.machine, unit)}
    statements = [each for each in source.statements if each.unit == unit]
    for statement in statements:
        text = statement.text.replace(" ", "").upper()
        defined = _DEFINITION.match(text)
        if not (_HEADING.fullmatch(text) or (defined and defined[1] not in names)):
            return statement
    return statements[0]


def describe_statement(statement: Statement) -> str:
    return f"{statement.unit} statement {statement.number:04}, line {statement.line}: {statement.text.strip()}"


def _subscript(job: Job, text: str) -> int:
    if re.fullmatch(r"[+-]?[0-9]{1,9}", text):
        return int(text)
    reference = find_reference(job, text)
    value = value_of(job, reference) if reference else None
    if type(value) is not int:
        raise InputError(f"a subscript must be a whole number or an integer variable, not {text!r}")
    return value


def _element(variable: Variable, subscripts: Sequence[int]) -> int:
    bounds = variable.bounds
    if not bounds:
        raise InputError(f"{variable.name} is not an array")
    pairs = list(zip(subscripts, bounds, strict=False))
    if len(subscripts) != len(bounds) or not all(1 <= subscript <= bound for subscript, bound in pairs):
        given, declared = (",".join(map(str, numbers)) for numbers in (subscripts, bounds))
        raise InputError(f"{variable.name}({given}) is outside {variable.name}({declared})")
    return sum((subscript - 1) * math.prod(bounds[:at]) for at, subscript in enumerate(subscripts))
