"""The syntax tree. Names and statement numbers are tokens, so that any later stage can point at them."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from simulators.assembly import Token
from simulators.fortran.calls import Call
from simulators.fortran.parse.datatypes import Constant, Type

# Expressions


class Number(NamedTuple):
    """A constant of any type."""

    token: Token
    constant: Constant


class Reference(NamedTuple):
    """A name; with arguments, an array element or a function call."""

    token: Token
    arguments: list[Expression] | None = None


class Operation(NamedTuple):
    """An operator, which is the token, and its operands. Parentheses count as the operator `(`."""

    token: Token
    operands: list[Expression]


Expression: TypeAlias = Number | Reference | Operation


class Loop(NamedTuple):
    variable: Token
    start: Expression
    limit: Expression
    step: Expression | None


class ImpliedDo(NamedTuple):
    items: list[ListItem]
    loop: Loop


ListItem: TypeAlias = Expression | ImpliedDo

# Specifications


class Parameter(NamedTuple):
    name: Token
    by_location: bool = False


class Heading(NamedTuple):
    keyword: str  # PROGRAM, FUNCTION, SUBROUTINE, BLOCK DATA or ENTRY
    name: Token
    parameters: list[Parameter]  # without the asterisks that stand for statement numbers
    type: Type | None = None


class Repeated(NamedTuple):
    times: int
    value: Number


class Declarator(NamedTuple):
    """What one statement says about one name."""

    name: Token
    bounds: list[Expression] | None = None
    type: Type | None = None
    block: str | None = None  # the COMMON block; the blank one is ""
    values: list[Repeated] | None = None
    external: bool = False


class Declaration(NamedTuple):
    """A type, DIMENSION, COMMON or EXTERNAL statement."""

    declarators: list[Declarator]


class Implicit(NamedTuple):
    types: dict[str, Type]  # by first letter


class Equivalence(NamedTuple):
    groups: list[list[Reference]]


class Data(NamedTuple):
    groups: list[tuple[list[ListItem], list[Repeated]]]


class Namelist(NamedTuple):
    groups: list[tuple[Token, list[Token]]]


class Format(NamedTuple):
    text: str


class DirectFile(NamedTuple):
    unit: Token
    records: int
    size: int  # of a record, in bytes
    form: str  # E, L or U
    variable: Token


class DefineFile(NamedTuple):
    files: list[DirectFile]


Specification: TypeAlias = Declaration | DefineFile | Implicit | Equivalence | Data | Namelist | Format

# Executable statements


class Assignment(NamedTuple):
    """An assignment, or the definition of a statement function, which looks the same."""

    target: Reference
    value: Expression


class Assign(NamedTuple):
    label: Token
    variable: Token


class GoTo(NamedTuple):
    label: Token


class ComputedGoTo(NamedTuple):
    labels: list[Token]
    selector: Expression


class AssignedGoTo(NamedTuple):
    variable: Token
    labels: list[Token]


class ArithmeticIf(NamedTuple):
    value: Expression
    labels: list[Token]


class LogicalIf(NamedTuple):
    condition: Expression
    action: Action


class Do(NamedTuple):
    label: Token
    loop: Loop


class CallStatement(NamedTuple):
    name: Token
    arguments: list[Expression]
    returns: list[Token]


class Return(NamedTuple):
    selector: Expression | None


class Halt(NamedTuple):
    """STOP or PAUSE."""

    call: Call
    number: int = 0
    text: str = ""


class Transfer(NamedTuple):
    """READ, WRITE, PRINT or PUNCH."""

    call: Call
    unit: Expression
    format: Token | None  # a statement number, or the name of an array or a NAMELIST
    exits: dict[str, Token]  # under END and ERR
    items: list[ListItem]
    record: Expression | None = None  # in direct access


class Find(NamedTuple):
    unit: Expression
    record: Expression


class Positioning(NamedTuple):
    """REWIND, BACKSPACE or END FILE."""

    call: Call
    unit: Expression


class Continue(NamedTuple):
    pass


class End(NamedTuple):
    pass


Jump: TypeAlias = GoTo | ComputedGoTo | AssignedGoTo | ArithmeticIf | Return
Action: TypeAlias = (
    Assignment | Assign | Jump | LogicalIf | Do | CallStatement | Halt | Transfer | Find | Positioning | Continue | End
)


class Faulty(NamedTuple):
    """Takes the place of a statement with a fault, so that its statement number is still known."""


Body: TypeAlias = Heading | Specification | Action | Faulty


class Statement(NamedTuple):
    token: Token  # where it starts; the text is the whole statement
    label: Token | None
    body: Body


class Unit(NamedTuple):
    """A main program or a subprogram. The statements run from its heading, if it has one, to its END."""

    heading: Heading
    statements: list[Statement]
