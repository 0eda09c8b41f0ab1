"""Expressions, and the lists of READ, WRITE and DATA. One function a grammar rule."""

from __future__ import annotations

import re
from collections.abc import Callable

from simulators.fortran.parse.datatypes import DOUBLE, LOGICAL, REAL, Constant, Type, common_type
from simulators.fortran.parse.syntax import Expression, ImpliedDo, ListItem, Loop, Number, Operation, Reference
from simulators.fortran.parse.tokens import NAME, Fault, Scanner

# The point in 1.EQ.I belongs to the operator.
_UNSIGNED = r"(?:[0-9]+\.(?![A-Z]{2,}\.)[0-9]*|\.[0-9]+|[0-9]+)(?:[ED][+-]?[0-9]+)?"
_NUMBER = re.compile(_UNSIGNED)
_COMPLEX = re.compile(rf"\([+-]?{_UNSIGNED},[+-]?{_UNSIGNED}\)")
_TRUTH = re.compile(r"\.TRUE\.|\.FALSE\.")
_OR, _AND, _NOT = re.compile(r"\.OR\."), re.compile(r"\.AND\."), re.compile(r"\.NOT\.")
_RELATION = re.compile(r"\.(LT|LE|EQ|NE|GT|GE)\.")
_SIGN, _TIMES, _POWER = re.compile(r"[+-]"), re.compile(r"\*(?!\*)|/"), re.compile(r"\*\*")
_LOOP_START = re.compile(NAME.pattern + "=")

_SHORT_DIGITS = 7
_LONG_CONSTANT = (
    "a constant with no D exponent is REAL*4 here, as under FORTRAN G, and loses its digits after about the seventh; "
    "some of IBM's compilers keep them, and D0 at its end keeps them under any"
)


def _chain(
    scanner: Scanner, left: Expression, operator: re.Pattern[str], rule: Callable[[Scanner], Expression]
) -> Expression:
    while token := scanner.operator(operator):
        left = Operation(token, [left, rule(scanner)])
    return left


def expression(scanner: Scanner) -> Expression:
    """conjunction {.OR. conjunction}"""
    return _chain(scanner, conjunction(scanner), _OR, conjunction)


def conjunction(scanner: Scanner) -> Expression:
    """negation {.AND. negation}"""
    return _chain(scanner, negation(scanner), _AND, negation)


def negation(scanner: Scanner) -> Expression:
    """.NOT. negation | relation"""
    if token := scanner.operator(_NOT):
        return Operation(token, [negation(scanner)])
    return relation(scanner)


def relation(scanner: Scanner) -> Expression:
    """summation [relational-operator summation]"""
    left = summation(scanner)
    if token := scanner.operator(_RELATION):
        return Operation(token, [left, summation(scanner)])
    return left


def summation(scanner: Scanner) -> Expression:
    """[sign] term {sign term}"""
    sign = scanner.operator(_SIGN)
    return _chain(scanner, Operation(sign, [term(scanner)]) if sign else term(scanner), _SIGN, term)


def term(scanner: Scanner) -> Expression:
    """factor {(* | /) factor}"""
    return _chain(scanner, factor(scanner), _TIMES, factor)


def factor(scanner: Scanner) -> Expression:
    """primary [** factor]"""
    base = primary(scanner)
    if token := scanner.operator(_POWER):
        return Operation(token, [base, factor(scanner)])
    return base


def primary(scanner: Scanner) -> Expression:
    """reference | constant | ( expression )"""
    if scanner.peek(NAME):
        return reference(scanner)
    if number := constant(scanner):
        return number
    if scanner.peek(_SIGN):
        raise Fault(scanner.here(), "two operators cannot stand together; put the signed operand in parentheses")
    if not scanner.sees("("):
        raise scanner.expected("a name, a constant or '('")
    token = scanner.here("(")
    with scanner.parentheses():
        return Operation(token, [expression(scanner)])


def reference(scanner: Scanner) -> Reference:
    """name [( [expression {, expression}] )]"""
    name = scanner.name()
    if not scanner.sees("("):
        return Reference(name)
    with scanner.parentheses():
        return Reference(name, [] if scanner.sees(")") else scanner.list_of(expression))


def constant(scanner: Scanner) -> Number | None:
    """number | .TRUE. | .FALSE. | literal | complex-constant"""
    if token := scanner.take(_NUMBER):
        if len(token.text) > _SHORT_DIGITS and _loses_digits(token.text):
            scanner.notes.append((token, _LONG_CONSTANT))
        return Number(token, Constant.of_number(token))
    if token := scanner.take(_TRUTH):
        return Number(token, Constant.of_integer(token.text == ".TRUE.", LOGICAL))
    if token := scanner.literal():
        return Number(token, Constant.of_text(token.text))
    return complex_constant(scanner) if scanner.peek(_COMPLEX) else None


def _loses_digits(number: str) -> bool:
    digits = number.partition("E")[0].replace(".", "").strip("0")
    return not number.isdigit() and "D" not in number and len(digits) > _SHORT_DIGITS


def complex_constant(scanner: Scanner) -> Number:
    """( signed-constant , signed-constant )"""
    token = scanner.here()
    with scanner.parentheses():
        parts = [number.constant for number in scanner.list_of(signed_constant)]
    part = DOUBLE if common_type(parts[0].type, parts[1].type) == DOUBLE else REAL
    return Number(token, Constant(Type("COMPLEX", 2 * part.size), b"".join(p.converted(part).data for p in parts)))


def signed_constant(scanner: Scanner) -> Number:
    """[sign] constant"""
    sign = scanner.take(_SIGN)
    number = constant(scanner)
    if not number:
        raise scanner.expected("a constant")
    if sign and not number.constant.type.numeric:
        raise Fault(sign, "only a number can have a sign")
    return Number(sign, number.constant.negated()) if sign and sign.text == "-" else number


def loop(scanner: Scanner) -> Loop:
    """name = expression , expression [, expression]"""
    variable = scanner.name()
    scanner.expect("=")
    start = expression(scanner)
    scanner.expect(",")
    return Loop(variable, start, expression(scanner), expression(scanner) if scanner.accept(",") else None)


def item_list(scanner: Scanner, simple: Callable[[Scanner], Expression]) -> list[ListItem]:
    """item {, item}, where an item is simple or a group. The list ends before the control of an implied DO."""
    items: list[ListItem] = []
    while True:
        items += group(scanner, simple) if _sees_group(scanner) else [simple(scanner)]
        if not scanner.sees(",") or _LOOP_START.match(scanner.text, scanner.position + 1):
            return items
        scanner.expect(",")


def group(scanner: Scanner, simple: Callable[[Scanner], Expression]) -> list[ListItem]:
    """( item-list [, loop] )"""
    with scanner.parentheses():
        items = item_list(scanner, simple)
        return [ImpliedDo(items, loop(scanner))] if scanner.accept(",") else items


def _sees_group(scanner: Scanner) -> bool:
    """Parentheses might instead begin an expression."""
    if not scanner.sees("(") or scanner.peek(_COMPLEX):
        return False
    after = scanner.closing.get(scanner.position, len(scanner.text)) + 1
    whole_item = scanner.text[after : after + 1] in ("", ",", ")")
    return whole_item or "=" in scanner.outside_parentheses(scanner.position + 1)
