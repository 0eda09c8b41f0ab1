"""Give expressions their types. Mixed modes are resolved one operator at a time, so 1/3*B is zero."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

from simulators.assembly import Token
from simulators.fortran.check.intrinsics import INTRINSICS, Intrinsic
from simulators.fortran.check.storage import wrong_subscripts
from simulators.fortran.check.subscripts import element
from simulators.fortran.check.symbols import MAX_ARGUMENTS, CallSite, Scope, Symbol
from simulators.fortran.check.values import Operator, Value, constant_value, converted, pointed_at, stored_at
from simulators.fortran.object_code import Place
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import (
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    LOGICAL,
    REAL,
    Type,
    common_type,
)
from simulators.fortran.parse.tokens import Fault
from simulators.prose import counted

MAX_POWER_IN_LINE = 5
OUT_OF_LINE = "#"  # ends the name of an in-line function that was passed as an argument

_PREFIXES = {INTEGER: "I", REAL: "R", DOUBLE: "D", COMPLEX: "C", DOUBLE_COMPLEX: "CD"}  # of the library's names


def whole(symbol: Symbol) -> Value:
    """A scalar, or the first element of an array."""
    if symbol.pointer:
        return pointed_at(symbol.pointer, symbol.type)
    assert symbol.place
    return stored_at(symbol.place, symbol.type)


def assignable(value: Value, type: Type, token: Token) -> Value:
    """A value made fit to be stored in a variable of a type."""
    if value.type.kind == "literal":
        return converted(converted(value, type), type.widened)
    if value.type.numeric != type.numeric:
        raise Fault(token, f"a value that is {value.type} cannot be given to a variable that is {type}")
    return converted(value, type.widened)


class Typer:
    def __init__(self, scope: Scope, dummies: Mapping[str, Value] | None = None) -> None:
        self.scope = scope
        self.dummies = dummies or {}  # of the statement function that is being defined

    def value(self, expression: syntax.Expression) -> Value:
        if isinstance(expression, syntax.Reference):
            return self._reference(expression)
        if isinstance(expression, syntax.Number):
            return constant_value(expression.constant)
        return self._operation(expression.token, [self.value(operand) for operand in expression.operands])

    def integer(self, expression: syntax.Expression, what: str) -> Value:
        value = self.value(expression)
        if value.type.kind != "INTEGER":
            raise Fault(expression.token, f"{what} must be an integer, not {value.type}")
        return converted(value, INTEGER)

    def target(self, reference: syntax.Reference) -> Value:
        """A variable or an array element."""
        token, arguments = reference
        symbol = self.scope.symbol(token)
        if len(symbol.bounds) != len(arguments or ()) or arguments == []:
            raise wrong_subscripts(symbol, token)
        self.scope.variable(token)
        if not arguments:
            return whole(symbol)
        return element(self.scope, symbol, [self._subscript(argument) for argument in arguments])

    def _subscript(self, expression: syntax.Expression) -> Value:
        value = self.value(expression)
        if value.type.kind not in ("INTEGER", "REAL"):
            raise Fault(expression.token, f"a subscript must be an integer or a real number, not {value.type}")
        return converted(value, INTEGER)

    # Names

    def _reference(self, reference: syntax.Reference) -> Value:
        token, arguments = reference
        if arguments is None and token.text in self.dummies:
            return self.dummies[token.text]
        symbol = self.scope.symbol(token)
        if arguments is None or symbol.bounds:
            return self.target(reference)
        if symbol.function:
            return self._statement_function(symbol, token, arguments)
        intrinsic = None if symbol.dummy else INTRINSICS.get(symbol.name)
        if not intrinsic:
            return self.call(token, arguments)
        defined = self.scope.shared.defined.get(symbol.name)
        if not defined or (defined == "SUBROUTINE" and intrinsic.operator != "call"):
            return self._intrinsic(intrinsic, token, arguments)
        call = self.call(token, arguments)
        alike = [operand.type for operand in call.operands] == [intrinsic.argument] * intrinsic.arguments
        if alike and intrinsic.operator == "call" and not symbol.typed:
            call.type = intrinsic.result  # a program's own DERF needs no more declaring than the library's does
            calls = self.scope.shared.calls
            calls[-1] = calls[-1]._replace(result=call.type)
        return call

    def _statement_function(self, symbol: Symbol, token: Token, arguments: list[syntax.Expression]) -> Value:
        assert symbol.function
        parameters = symbol.function.parameters
        if len(arguments) != len(parameters):
            raise _wrong_count(token, len(parameters))
        operands = [
            assignable(self.value(argument), parameter.type, argument.token)
            for argument, parameter in zip(arguments, parameters, strict=True)
        ]
        return Value("statement function", symbol.type.widened, operands, function=symbol.function)

    def _intrinsic(self, intrinsic: Intrinsic, token: Token, arguments: list[syntax.Expression]) -> Value:
        operator, count, type, result = intrinsic
        if len(arguments) < count or (len(arguments) > count and operator not in ("max", "min")):
            raise _wrong_count(token, count)
        operands = [self.value(argument) for argument in arguments]
        for operand in operands:
            if operand.type.widened != type:
                raise Fault(token, _wrong_argument(token.text, intrinsic, operand.type))
        first, *others = (converted(operand, type) for operand in operands)
        if operator == "call":
            return self._library(token.text, token, result, [first, *others])
        if operator == "convert":
            return Value("convert", result, [first])
        if operator not in ("max", "min"):
            return Value(operator, result, [first, *others])
        for other in others:
            first = Value(operator, type, [first, other])
        return converted(first, result)

    # Calls

    def call(self, token: Token, arguments: list[syntax.Expression], has_result: bool = True) -> Value:
        if token.text == self.scope.name and not self.scope.symbol(token).dummy:
            raise Fault(token, f"{token.text} cannot call itself")
        if len(arguments) > MAX_ARGUMENTS:
            raise Fault(token, f"more than the limit of {MAX_ARGUMENTS:,} arguments")
        symbol = self.scope.use(token, "subprogram")
        word = self._pointer(symbol) if symbol.dummy else self.scope.data.address_constant(self._entry(symbol, token))
        operands = [self._argument(argument) for argument in arguments]
        if not symbol.dummy:
            pairs = zip(arguments, operands, strict=True)
            types = [None if self._is_subprogram(argument) else operand.type for argument, operand in pairs]
            self.scope.shared.calls.append(CallSite(token, types, symbol.type if has_result else None))
        return Value("call", symbol.type.widened, operands, place=word)

    def _is_subprogram(self, argument: syntax.Expression) -> bool:
        if not isinstance(argument, syntax.Reference) or argument.arguments is not None:
            return False
        return argument.token.text not in self.dummies and self.scope.symbol(argument.token).role == "subprogram"

    def _argument(self, expression: syntax.Expression) -> Value:
        """Type an actual argument. Arrays and subprograms are passed like variables, by address."""
        token = expression.token
        if isinstance(expression, syntax.Reference) and expression.arguments is None and token.text not in self.dummies:
            symbol = self.scope.symbol(token)
            if symbol.role != "subprogram":
                return whole(self.scope.variable(token))
            return pointed_at(self._pointer(symbol), INTEGER) if symbol.dummy else stored_at(self._entry(symbol, token))
        return self.value(expression)

    def _pointer(self, dummy: Symbol) -> Place:
        dummy.pointer = dummy.pointer or self.scope.data.reserve(4)
        return dummy.pointer

    def _entry(self, symbol: Symbol, token: Token) -> Place:
        intrinsic = None if symbol.name in self.scope.shared.defined else INTRINSICS.get(symbol.name)
        in_line = intrinsic is not None and intrinsic.operator != "call"
        return self.scope.shared.refer(symbol.name + OUT_OF_LINE * in_line, token)

    def _library(self, name: str, token: Token, type: Type, operands: Sequence[Value]) -> Value:
        return Value(
            "call", type, operands, place=self.scope.data.address_constant(self.scope.shared.refer(name, token))
        )

    # Operators

    def _operation(self, token: Token, operands: list[Value]) -> Value:
        operator = cast(Operator, token.text)
        if token.text == "(":
            return operands[0] if operands[0].constant else Value("convert", operands[0].type, operands)
        if operator in (".NOT.", ".AND.", ".OR."):
            _require(token, operands, ("LOGICAL",), "logical values")
            return Value(operator, LOGICAL, [converted(operand, LOGICAL) for operand in operands])
        if operator.startswith("."):
            return _comparison(token, *operands)
        _require(token, operands, ("INTEGER", "REAL", "COMPLEX"), "numbers")
        if len(operands) == 1:
            return _signed(operator, converted(operands[0], operands[0].type.widened))
        if token.text == "**":
            return self._power(token, *operands)
        type = common_type(operands[0].type, operands[1].type)
        operands = [converted(operand, type) for operand in operands]
        if type.kind == "COMPLEX" and operator in ("*", "/"):
            return self._library(_PREFIXES[type] + ("MUL#" if operator == "*" else "DIV#"), token, type, operands)
        return Value(operator, type, operands)

    def _power(self, token: Token, base: Value, exponent: Value) -> Value:
        type = common_type(base.type, exponent.type)
        base, prefix = converted(base, type), _PREFIXES[type]
        if type.kind != "COMPLEX" and 1 <= (exponent.integer or 0) <= MAX_POWER_IN_LINE:
            return Value("power", type, [base, exponent])
        if exponent.type.kind == "INTEGER":
            return self._library(f"{prefix}POWI#", token, type, [base, converted(exponent, INTEGER)])
        exponent = converted(exponent, type)
        if type.kind == "REAL":
            return self._library(f"{prefix}POW{prefix}#", token, type, [base, exponent])
        logarithm = self._library(f"{prefix}LOG", token, type, [base])
        product = self._library(f"{prefix}MUL#", token, type, [exponent, logarithm])
        return self._library(f"{prefix}EXP", token, type, [product])


def _signed(sign: Operator, value: Value) -> Value:
    if value.constant:
        return constant_value(value.constant.negated()) if sign == "-" else value
    return Value("negate" if sign == "-" else "convert", value.type, [value])


def _comparison(token: Token, left: Value, right: Value) -> Value:
    """Type a relational expression. A literal is compared as the bytes of the other operand's type."""
    if left.type.kind == "literal" and right.type.numeric:
        left = converted(left, right.type)
    if right.type.kind == "literal" and left.type.numeric:
        right = converted(right, left.type)
    _require(token, [left, right], ("INTEGER", "REAL"), "integers or real numbers")
    type = common_type(left.type, right.type)
    return Value(cast(Operator, token.text), LOGICAL, [converted(left, type), converted(right, type)])


def _require(token: Token, operands: list[Value], kinds: tuple[str, ...], wanted: str) -> None:
    for operand in operands:
        if operand.type.kind not in kinds:
            raise Fault(token, f"{token.text} works on {wanted}, not on {operand.type}")


def _wrong_count(token: Token, count: int) -> Fault:
    return Fault(token, f"{token.text} takes {counted(count, 'argument')}")


def _wrong_argument(name: str, intrinsic: Intrinsic, given: Type) -> str:
    stem = name.removeprefix("CD") if name.startswith("CD") else name
    kin = [prefix + root for root in (stem, stem[1:]) for prefix in ("", "D", "A", "I", "C", "CD")]
    better = [other for other in kin if other in INTRINSICS and INTRINSICS[other].argument == given.widened]
    return f"{name} takes {intrinsic.argument}, not {given}" + "".join(f"; {other} takes that" for other in better[:1])
