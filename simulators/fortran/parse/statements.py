"""Tell statements apart, parse the executable ones, and gather them into program units."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from simulators.assembly import Token
from simulators.fortran.calls import Call
from simulators.fortran.parse import specifications, syntax
from simulators.fortran.parse.cards import FIELD, Cards
from simulators.fortran.parse.datatypes import Constant
from simulators.fortran.parse.dialects import foreign_habit
from simulators.fortran.parse.expressions import expression, item_list, loop, reference
from simulators.fortran.parse.tokens import DIGITS, NAME, RECORD_MARK, Fault, Scanner
from simulators.fortran.sources import Sources

READER, PRINTER, PUNCH = 5, 6, 7

_ASSIGNMENT = re.compile(NAME.pattern + r"(\(\))?=")
_DO = re.compile(r"DO[0-9]+,?[A-Z$][A-Z0-9$]*=.*,")
_EXIT = re.compile(r"(END|ERR)(?==)")
_LABEL_ARGUMENT = re.compile(r"[&$*](?=[0-9]+[,)])")
# These are not FORTRAN IV, but begin as one of its statements does.
_FOREIGN = re.compile(
    r"DOUBLE|ENDIF|ENDDO|DOWHILE|READ(INPUT)?TAPE|WRITE(OUTPUT)?TAPE|IF(?!\()|IF\(SENSE(SWITCH|LIGHT)"
)


def parse_units(deck: list[Cards], faults: Sources) -> list[syntax.Unit]:
    units: list[syntax.Unit] = []
    ended = True
    for cards in deck:
        parsed = _parse_cards(cards, faults)
        heading = parsed.body if isinstance(parsed.body, syntax.Heading) and parsed.body.keyword != "ENTRY" else None
        if heading and not ended:
            faults.add(parsed.token, f"the program unit before this {heading.keyword} has no END")
        if heading or ended:
            units.append(syntax.Unit(heading or _missing_heading(parsed), []))
        units[-1].statements.append(parsed)
        ended = isinstance(parsed.body, syntax.End)
    if not ended:
        faults.add(deck[-1].token("", len(deck[-1].text.rstrip())), "the last statement must be END")
    return units


def _missing_heading(first: syntax.Statement) -> syntax.Heading:
    """A unit whose heading is faulty must not be taken for a second main program."""
    if isinstance(first.body, syntax.Faulty) and (kind := re.search("SUBROUTINE|FUNCTION", first.token.text.upper())):
        return syntax.Heading(kind[0], first.token._replace(text=f"?{first.token.line}"), [])
    return syntax.Heading("PROGRAM", first.token._replace(text="MAIN"), [])


def _parse_cards(cards: Cards, faults: Sources) -> syntax.Statement:
    text = "".join(cards.text[at : at + FIELD].strip() for at in range(0, len(cards.text), FIELD))
    token = cards.token(text, len(cards.text) - len(cards.text.lstrip()))
    try:
        scanner = Scanner(cards)
        body = statement(scanner)
        if not scanner.ended:
            unmatched = scanner.sees(")")
            raise Fault(scanner.here(), "this ')' has no '('" if unmatched else "the statement should end here")
        for place, cause in scanner.notes:
            faults.note(place.line, cause)
    except Fault as fault:
        overrun = any(" " not in faults.lines[line - 1].ljust(73)[71:73] for line in cards.lines)
        cause = foreign_habit(cards.text) or fault.cause
        faults.add(fault.token, cause + (" (columns 73 to 80 are not read)" if overrun else ""))
        body = syntax.Faulty()
    return syntax.Statement(token, cards.label, body)


def statement(scanner: Scanner) -> syntax.Body:
    """specification | action"""
    if not scanner.is_format and _sees_assignment(scanner):
        return assignment(scanner)
    if scanner.sees(tuple(specifications.TYPE_KEYWORDS)):
        return specifications.type_statement(scanner)
    for keyword, rule in _SPECIFICATIONS.items():
        if scanner.accept(keyword):
            return rule(scanner)
    return action(scanner)


def _sees_assignment(scanner: Scanner) -> bool:
    """Say whether the statement is an assignment.

    No word is reserved, so only the shape tells: DO 10 I=1.5 assigns to DO10I.
    """
    if "=" not in scanner.text:
        return False
    outline = scanner.outside_parentheses(scanner.position)
    return bool(_ASSIGNMENT.match(outline)) and not _DO.match(outline)


def action(scanner: Scanner) -> syntax.Action:
    """assignment | keyword and the rest of its statement"""
    if _sees_assignment(scanner):
        return assignment(scanner)
    if not scanner.peek(_FOREIGN):
        for keyword, rule in _ACTIONS.items():
            if scanner.accept(keyword):
                return rule(scanner)
    if scanner.ended:
        raise scanner.expected("a statement")
    raise Fault(scanner.here(), "this is not a statement of FORTRAN IV, or not one that can stand here")


def assignment(scanner: Scanner) -> syntax.Assignment:
    """reference = expression"""
    target = reference(scanner)
    scanner.expect("=")
    return syntax.Assignment(target, expression(scanner))


def assign(scanner: Scanner) -> syntax.Assign:
    """ASSIGN label TO name"""
    label = scanner.label()
    scanner.expect("TO")
    return syntax.Assign(label, scanner.name())


def go_to(scanner: Scanner) -> syntax.Jump:
    """GO TO (label | labels [,] expression | name [[,] labels])"""
    if scanner.sees("("):
        targets = labels(scanner)
        scanner.accept(",")
        return syntax.ComputedGoTo(targets, expression(scanner))
    if not scanner.peek(NAME):
        return syntax.GoTo(scanner.label())
    variable = scanner.name()
    return syntax.AssignedGoTo(variable, labels(scanner) if scanner.accept(",") or scanner.sees("(") else [])


def labels(scanner: Scanner) -> list[Token]:
    """( label {, label} )"""
    with scanner.parentheses():
        return scanner.list_of(Scanner.label)


def if_statement(scanner: Scanner) -> syntax.ArithmeticIf | syntax.LogicalIf:
    """IF ( expression ) (label , label , label | action)"""
    with scanner.parentheses():
        value = expression(scanner)
    start = scanner.here()
    if scanner.peek(DIGITS):
        targets = scanner.list_of(Scanner.label)
        if len(targets) != 3:
            raise Fault(start, "an arithmetic IF needs three statement numbers")
        return syntax.ArithmeticIf(value, targets)
    with scanner.nested():
        inner = action(scanner)
    if isinstance(inner, syntax.Do | syntax.LogicalIf | syntax.End):
        raise Fault(start, "a logical IF cannot hold a DO, an END or another logical IF")
    return syntax.LogicalIf(value, inner)


def do(scanner: Scanner) -> syntax.Do:
    """DO label [,] loop"""
    label = scanner.label()
    scanner.accept(",")
    return syntax.Do(label, loop(scanner))


def call(scanner: Scanner) -> syntax.CallStatement:
    """CALL name [( [argument {, argument}] )], where an argument is an expression or & label"""
    parsed = syntax.CallStatement(scanner.name(), [], [])
    if scanner.sees("(") and not scanner.accept("()"):
        with scanner.parentheses():
            while not (parsed.arguments or parsed.returns) or scanner.accept(","):
                if scanner.take(_LABEL_ARGUMENT):
                    parsed.returns.append(scanner.label())
                else:
                    parsed.arguments.append(expression(scanner))
    return parsed


def return_statement(scanner: Scanner) -> syntax.Return:
    """RETURN [expression]"""
    return syntax.Return(None if scanner.ended else expression(scanner))


def halt(kind: Call, scanner: Scanner) -> syntax.Halt:
    """(STOP | PAUSE) [integer | literal]"""
    if text := scanner.literal():
        return syntax.Halt(kind, text=text.text)
    return syntax.Halt(kind, 0 if scanner.ended else scanner.integer())


def read(scanner: Scanner) -> syntax.Transfer:
    """READ (transfer | short-transfer)"""
    return transfer(Call.READ, scanner) if scanner.sees("(") else short_transfer(Call.READ, READER, scanner)


def transfer(kind: Call, scanner: Scanner) -> syntax.Transfer:
    """( expression [' expression] [, format] {, (END | ERR) = label} ) [[,] item-list]"""
    form, exits = None, dict[str, Token]()
    with scanner.parentheses():
        unit = expression(scanner)
        record = expression(scanner) if scanner.accept(RECORD_MARK) else None
        while scanner.accept(","):
            if word := scanner.take(_EXIT):
                if kind != Call.READ or word.text in exits:
                    raise Fault(word, f"{word.text}= can be given only in a READ, and only once")
                scanner.expect("=")
                exits[word.text] = scanner.label()
            elif form or exits:
                raise scanner.expected("END= or ERR=")
            else:
                form = format_reference(scanner)
    listed = scanner.accept(",") or not scanner.ended
    return syntax.Transfer(kind, unit, form, exits, item_list(scanner, expression) if listed else [], record)


def find(scanner: Scanner) -> syntax.Find:
    """FIND ( expression ' expression )"""
    with scanner.parentheses():
        unit = expression(scanner)
        if not scanner.accept(RECORD_MARK):
            raise scanner.expected("a quote and the number of a record")
        return syntax.Find(unit, expression(scanner))


def short_transfer(kind: Call, unit: int, scanner: Scanner) -> syntax.Transfer:
    """format [, item-list]"""
    form = format_reference(scanner)
    items = item_list(scanner, expression) if scanner.accept(",") else []
    return syntax.Transfer(kind, syntax.Number(form, Constant.of_integer(unit)), form, {}, items)


def format_reference(scanner: Scanner) -> Token:
    """label | name"""
    return scanner.name() if scanner.peek(NAME) else scanner.label()


def positioning(kind: Call, scanner: Scanner) -> syntax.Positioning:
    """(REWIND | BACKSPACE | END FILE) expression"""
    return syntax.Positioning(kind, expression(scanner))


_SPECIFICATIONS: dict[str, Callable[[Scanner], syntax.Body]] = {
    "FORMAT": specifications.format_statement,
    "DIMENSION": specifications.dimension,
    "COMMON": specifications.common,
    "EQUIVALENCE": specifications.equivalence,
    "EXTERNAL": specifications.external,
    "IMPLICIT": specifications.implicit,
    "NAMELIST": specifications.namelist,
    "DEFINEFILE": specifications.define_file,
    "DATA": specifications.data,
    "FUNCTION": specifications.function,
    "SUBROUTINE": specifications.subroutine,
    "ENTRY": specifications.entry,
    "BLOCKDATA": specifications.block_data,
    "PROGRAM": specifications.program,
}
_ACTIONS: dict[str, Callable[[Scanner], syntax.Action]] = {
    "IF": if_statement,
    "DO": do,
    "GOTO": go_to,
    "CONTINUE": lambda _: syntax.Continue(),
    "CALL": call,
    "RETURN": return_statement,
    "ASSIGN": assign,
    "READ": read,
    "WRITE": partial(transfer, Call.WRITE),
    "FIND": find,
    "PRINT": partial(short_transfer, Call.WRITE, PRINTER),
    "PUNCH": partial(short_transfer, Call.WRITE, PUNCH),
    "REWIND": partial(positioning, Call.REWIND),
    "BACKSPACE": partial(positioning, Call.BACKSPACE),
    "ENDFILE": partial(positioning, Call.END_FILE),
    "STOP": partial(halt, Call.STOP),
    "PAUSE": partial(halt, Call.PAUSE),
    "END": lambda _: syntax.End(),
}
