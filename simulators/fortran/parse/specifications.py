"""Statements that are not executed. Each rule starts after its keyword."""

from __future__ import annotations

import re

from simulators.assembly import Token
from simulators.fortran.calls import FILE_FORMS
from simulators.fortran.devices import TAPE_COLUMNS, UNITS
from simulators.fortran.formats import FormatError, check_format
from simulators.fortran.parse.datatypes import COMPLEX, DOUBLE, INTEGER, LOGICAL, REAL, TYPES, Constant, Type
from simulators.fortran.parse.expressions import expression, item_list, reference, signed_constant
from simulators.fortran.parse.syntax import (
    Data,
    Declaration,
    Declarator,
    DefineFile,
    DirectFile,
    Equivalence,
    Expression,
    Format,
    Heading,
    Implicit,
    Namelist,
    Number,
    Parameter,
    Reference,
    Repeated,
)
from simulators.fortran.parse.tokens import NAME, Fault, Scanner

MAX_DIMENSIONS = 7
TYPE_KEYWORDS = {"INTEGER": INTEGER, "REAL": REAL, "DOUBLEPRECISION": DOUBLE, "COMPLEX": COMPLEX, "LOGICAL": LOGICAL}

_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ$"
_LETTERS = re.compile(r"[A-Z$](-[A-Z$])?")
_FILE_FORM = re.compile(f"[{FILE_FORMS}](?=,)")
_REPEAT = re.compile(r"[0-9]+\*")
_HEXADECIMAL = re.compile(r"Z[0-9A-F]+")
_TRUTH_LETTER = re.compile(r"[TF](?=[,/])")


def type_name(scanner: Scanner) -> Type:
    """(INTEGER | REAL | DOUBLE PRECISION | COMPLEX | LOGICAL) length"""
    for keyword, type in TYPE_KEYWORDS.items():
        if scanner.accept(keyword):
            return length(scanner, type)
    raise scanner.expected("a type")


def length(scanner: Scanner, type: Type) -> Type:
    """[* integer]"""
    if not scanner.accept("*"):
        return type
    token = scanner.here()
    sized = type._replace(size=scanner.integer("a length"))
    if sized not in TYPES:
        sizes = " or ".join(str(known.size) for known in TYPES if known.kind == type.kind)
        raise Fault(token, f"the length of {type.kind} is {sizes}")
    return sized


def type_statement(scanner: Scanner) -> Declaration | Heading:
    """type-name (FUNCTION function | typed-name {, typed-name})"""
    type = type_name(scanner)
    if scanner.accept("FUNCTION"):
        return function(scanner, type)
    return Declaration(scanner.list_of(lambda _: typed_name(scanner, type)))


def typed_name(scanner: Scanner, type: Type) -> Declarator:
    """name length [bounds] [values]"""
    name = scanner.name()
    type = length(scanner, type)
    shape = bounds(scanner) if scanner.sees("(") else None
    return Declarator(name, shape, length(scanner, type), values=values(scanner) if scanner.sees("/") else None)


def bounds(scanner: Scanner) -> list[Expression]:
    """( expression {, expression} )"""
    with scanner.parentheses():
        found = scanner.list_of(expression)
    if len(found) > MAX_DIMENSIONS:
        raise Fault(found[MAX_DIMENSIONS].token, f"an array has at most {MAX_DIMENSIONS} dimensions")
    return found


def dimension(scanner: Scanner) -> Declaration:
    """name bounds {, name bounds}"""
    return Declaration(scanner.list_of(lambda _: Declarator(scanner.name(), bounds(scanner))))


def external(scanner: Scanner) -> Declaration:
    """name {, name}"""
    return Declaration([Declarator(name, external=True) for name in scanner.list_of(Scanner.name)])


def common(scanner: Scanner) -> Declaration:
    """[/ [name] /] name [bounds] {(, | / [name] /) name [bounds]}"""
    declarators, block = [], ""
    while True:
        if scanner.accept("/"):
            block = "" if scanner.sees("/") else scanner.name().text
            scanner.expect("/")
        declarators.append(Declarator(scanner.name(), bounds(scanner) if scanner.sees("(") else None, block=block))
        if not (scanner.accept(",") or scanner.sees("/")):
            return Declaration(declarators)


def implicit(scanner: Scanner) -> Implicit:
    """type-name ( letters {, letters} ) {, type-name ( letters {, letters} )}"""
    types: dict[str, Type] = {}
    while not types or scanner.accept(","):
        type = type_name(scanner)
        with scanner.parentheses():
            types |= dict.fromkeys("".join(scanner.list_of(letters)), type)
    return Implicit(types)


def letters(scanner: Scanner) -> str:
    """letter [- letter]"""
    token = scanner.take(_LETTERS)
    if not token:
        raise scanner.expected("a letter")
    span = _ALPHABET[_ALPHABET.index(token.text[0]) : _ALPHABET.index(token.text[-1]) + 1]
    if not span:
        raise Fault(token, "a range of letters must be in alphabetical order")
    return span


def equivalence(scanner: Scanner) -> Equivalence:
    """equivalence-group {, equivalence-group}"""
    return Equivalence(scanner.list_of(equivalence_group))


def equivalence_group(scanner: Scanner) -> list[Reference]:
    """( reference , reference {, reference} )"""
    with scanner.parentheses():
        first = reference(scanner)
        scanner.expect(",")
        return [first, *scanner.list_of(reference)]


def namelist(scanner: Scanner) -> Namelist:
    """/ name / name {, name} {/ name / name {, name}}"""
    groups: list[tuple[Token, list[Token]]] = []
    while not groups or scanner.sees("/"):
        scanner.expect("/")
        name = scanner.name()
        scanner.expect("/")
        groups.append((name, scanner.list_of(Scanner.name)))
    return Namelist(groups)


def define_file(scanner: Scanner) -> DefineFile:
    """direct-file {, direct-file}"""
    return DefineFile(scanner.list_of(direct_file))


def direct_file(scanner: Scanner) -> DirectFile:
    """integer ( integer , integer , (E | L | U) , name ), where U counts a record's size in words"""
    start, unit = scanner.here(), scanner.integer("the number of a unit")
    with scanner.parentheses():
        records = scanner.integer("the number of records")
        scanner.expect(",")
        size = scanner.integer("the size of a record")
        scanner.expect(",")
        if not (form := scanner.take(_FILE_FORM)):
            raise scanner.expected("E, L or U")
        scanner.expect(",")
        variable = scanner.name()
    if form.text == "U":
        size *= 4
    if unit not in UNITS or not records or not 1 <= size <= TAPE_COLUMNS:
        raise Fault(start, f"a file needs a unit from 1 to {UNITS[-1]}, and records of 1 to {TAPE_COLUMNS:,} bytes")
    return DirectFile(start._replace(text=str(unit)), records, size, form.text, variable)


def data(scanner: Scanner) -> Data:
    """item-list values {[,] item-list values}"""
    groups = [(item_list(scanner, reference), values(scanner))]
    while scanner.accept(",") or not scanner.ended:
        groups.append((item_list(scanner, reference), values(scanner)))
    return Data(groups)


def values(scanner: Scanner) -> list[Repeated]:
    """/ repeated {, repeated} /"""
    scanner.expect("/")
    found = scanner.list_of(repeated)
    scanner.expect("/")
    return found


def repeated(scanner: Scanner) -> Repeated:
    """[integer *] (Z hexadecimal-digits | T | F | signed-constant)"""
    times = 1
    if scanner.peek(_REPEAT):
        start, times = scanner.here(), scanner.integer()
        if times == 0:
            raise Fault(start, "a repeat count must be at least 1")
        scanner.expect("*")
    if token := scanner.take(_HEXADECIMAL):
        size = len(token.text) // 2
        digits = int(token.text[1:], 16).to_bytes(size, "big")
        return Repeated(times, Number(token, Constant(Type("hexadecimal", size), digits)))
    if token := scanner.take(_TRUTH_LETTER):
        return Repeated(times, Number(token, Constant.of_integer(token.text == "T", LOGICAL)))
    return Repeated(times, signed_constant(scanner))


def format_statement(scanner: Scanner) -> Format:
    """( descriptors ), which the run time's own reader of formats checks."""
    if not scanner.cards.label:
        raise Fault(scanner.here(), "a FORMAT needs a statement number")
    if not scanner.sees("("):
        raise scanner.expected("'('")
    if scanner.position not in scanner.closing:
        scanner.position = len(scanner.text)
        raise scanner.expected("')'")
    text, positions, depth = "", [], 0
    while depth or not text:
        piece = _format_piece(scanner)
        depth += (piece == "(") - (piece == ")")
        text += piece
        positions += [scanner.position] * len(piece)
        scanner.position += 1
    try:
        check_format(text)
    except FormatError as error:
        scanner.position = positions[min(error.offset, len(text) - 1)]
        raise Fault(scanner.here(), f"in this FORMAT, {error}") from None
    return Format(text)


def _format_piece(scanner: Scanner) -> str:
    literal = scanner.literals.get(scanner.position)
    if literal is None:
        return scanner.text[scanner.position]
    if scanner.position in scanner.hollerith:
        return f"{len(literal)}H{literal}"
    # A blank keeps two quoted texts from reading as one.
    return "'" + literal.replace("'", "''") + "'" + (" " if scanner.position + 1 in scanner.literals else "")


def function(scanner: Scanner, type: Type | None = None) -> Heading:
    """name length parameters"""
    name = scanner.name()
    type = type and length(scanner, type)
    if not scanner.sees("("):
        raise scanner.expected("the function's arguments in parentheses")
    return Heading("FUNCTION", name, parameters(scanner), type)


def subroutine(scanner: Scanner) -> Heading:
    """name parameters"""
    return Heading("SUBROUTINE", scanner.name(), parameters(scanner))


def entry(scanner: Scanner) -> Heading:
    """name parameters"""
    return Heading("ENTRY", scanner.name(), parameters(scanner))


def block_data(scanner: Scanner) -> Heading:
    """[name]"""
    return Heading("BLOCK DATA", scanner.here("BLOCK DATA") if scanner.ended else scanner.name(), [])


def program(scanner: Scanner) -> Heading:
    """name [( files )], neither of which is used, so the name may be of any length."""
    name = scanner.take(NAME)
    if not name:
        raise scanner.expected("a name")
    if scanner.position in scanner.closing:
        scanner.position = scanner.closing[scanner.position] + 1
    return Heading("PROGRAM", name._replace(text="MAIN"), [])


def parameters(scanner: Scanner) -> list[Parameter]:
    """[( [parameter {, parameter}] )]"""
    if not scanner.sees("(") or scanner.accept("()"):
        return []
    with scanner.parentheses():
        found = [one for one in scanner.list_of(parameter) if one]
    seen = set()
    for name, _ in found:
        if name.text in seen:
            raise Fault(name, f"{name.text} is in the list of arguments twice")
        seen.add(name.text)
    return found


def parameter(scanner: Scanner) -> Parameter | None:
    """name | / name / | *"""
    if scanner.accept("*"):
        return None
    by_location = scanner.accept("/")
    name = scanner.name()
    if by_location:
        scanner.expect("/")
    return Parameter(name, by_location)
