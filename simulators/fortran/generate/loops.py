"""DO loops and implied ones. The test is at the bottom, so the range is run at least once."""

from __future__ import annotations

from typing import NamedTuple

from simulators.fortran.check.type_rules import Typer
from simulators.fortran.check.values import Value, integer_value, stored_at
from simulators.fortran.generate.emitter import ALL_FREE, EQUAL, LOW, Emitter
from simulators.fortran.generate.expressions import assign, evaluate, locate
from simulators.fortran.object_code import Anchor
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import INTEGER
from simulators.fortran.parse.tokens import Fault

_INDEX, _REST = ALL_FREE.general, ALL_FREE.after(INTEGER)


class OpenLoop(NamedTuple):
    top: Anchor
    variable: Value
    limit: Value
    step: Value


def open_loop(code: Emitter, loop: syntax.Loop) -> OpenLoop:
    """Emit the start of a DO loop.

    Nothing stays in a register while the range runs, so a program may leave the range and come back.
    """
    typer = Typer(code.scope)
    variable = typer.target(syntax.Reference(loop.variable))
    if variable.type.kind != "INTEGER":
        raise Fault(loop.variable, f"the variable of a DO must be an integer, not {variable.type}")
    start = typer.integer(loop.start, "the start of a DO")
    limit = _parameter(code, typer, loop.limit, "the limit of a DO")
    step = _parameter(code, typer, loop.step, "the step of a DO") if loop.step else integer_value(1)
    if loop.step and step.integer is not None and step.integer < 1:
        raise Fault(loop.step.token, "the step of a DO must be positive")
    top = Anchor()
    evaluate(code, start)
    code.mark(top)
    code.store(variable.type, _INDEX, locate(code, variable, _REST))
    return OpenLoop(top, variable, limit, step)


def _parameter(code: Emitter, typer: Typer, expression: syntax.Expression, what: str) -> Value:
    """Type a loop's limit or step.

    A variable is read again on each pass, as by IBM's compiler. An expression is worked out once.
    """
    value = typer.integer(expression, what)
    if value.constant or (isinstance(expression, syntax.Reference) and expression.arguments is None):
        return value
    kept = stored_at(code.data.reserve(4))
    assign(code, kept, value)
    return kept


def close_loop(code: Emitter, loop: OpenLoop) -> None:
    """Emit the end of a DO loop.

    The next value is stored only if there is another pass, so the variable ends with its last one.
    """
    evaluate(code, loop.variable)
    for stem, value in (("A", loop.step), ("C", loop.limit)):
        operand = evaluate(code, value, _REST) if value.operator == "convert" else locate(code, value, _REST)
        code.operate(stem, INTEGER, _INDEX, operand)
    code.branch(LOW | EQUAL, loop.top)
