"""Input and output: one supervisor call to start a statement, one for each item of its list, and one to finish."""

from __future__ import annotations

from simulators.assembly import Token
from simulators.fortran.calls import FILE_FORMS, Call
from simulators.fortran.check.labels import Labels
from simulators.fortran.check.subscripts import Sum, element_count
from simulators.fortran.check.symbols import Scope
from simulators.fortran.check.type_rules import Typer, whole
from simulators.fortran.check.values import Value, stored_at
from simulators.fortran.generate.emitter import ALL_FREE, Emitter
from simulators.fortran.generate.expressions import evaluate, locate
from simulators.fortran.generate.loops import close_loop, open_loop
from simulators.fortran.object_code import Place
from simulators.fortran.parse import syntax
from simulators.fortran.parse.tokens import Fault
from simulators.media import ebcdic

_NONE = Place(None)


def transfer(code: Emitter, labels: Labels, statement: syntax.Transfer) -> None:
    if statement.record:
        seek(code, statement.unit, statement.record)
    form = _format(code.scope, labels, statement.format) if statement.format else stored_at(_NONE)
    exits = [Place(labels.target(label)) if (label := statement.exits.get(word)) else _NONE for word in ("END", "ERR")]
    place = locate(code, form)
    block = code.data.address_list([_NONE if place.register else place, *exits])
    if place.register:
        code.emit("LA", 0, place)
        code.emit("ST", 0, block)
    _load_unit(code, statement.unit)
    code.emit("LA", 1, block)
    if statement.format and _is_namelist(code.scope, statement.format):
        if statement.record:
            raise Fault(statement.format, "a NAMELIST cannot be read or written by direct access")
        if statement.items:
            raise Fault(statement.format, "a READ or WRITE with a NAMELIST cannot also have a list")
        code.supervisor_call(Call.READ_NAMELIST if statement.call == Call.READ else Call.WRITE_NAMELIST)
        return
    code.supervisor_call(statement.call)
    _items(code, statement.items, statement.call == Call.READ)
    code.supervisor_call(Call.FINISH)
    if statement.record:
        code.supervisor_call(Call.ASSOCIATE)


def seek(code: Emitter, unit: syntax.Expression, record: syntax.Expression) -> None:
    code.emit("LR", 1, evaluate(code, Typer(code.scope).integer(record, "the number of a record")))
    _load_unit(code, unit)
    code.supervisor_call(Call.SEEK)


def define_files(code: Emitter, statement: syntax.DefineFile) -> None:
    for unit, records, size, form, name in statement.files:
        variable = Typer(code.scope).target(syntax.Reference(name))
        if variable.type.kind != "INTEGER":
            raise Fault(name, f"the associated variable must be an integer, and {name.text} is {variable.type}")
        place = locate(code, variable)
        numbers = [Place(None, number) for number in (records, size, FILE_FORMS.index(form))]
        block = code.data.address_list([*numbers, _NONE if place.register else place, Place(None, variable.type.size)])
        if place.register:
            code.emit("LA", 0, place)
            code.emit("ST", 0, block.plus(12))
        code.load_integer(0, int(unit.text))
        code.emit("LA", 1, block)
        code.supervisor_call(Call.DEFINE_FILE)


def _format(scope: Scope, labels: Labels, token: Token) -> Value:
    if token.text.isdigit():
        return stored_at(labels.format(token))
    if _is_namelist(scope, token):
        return whole(scope.symbol(token))
    if not scope.symbol(token).bounds:
        raise Fault(token, f"{token.text} is neither a NAMELIST nor an array, which could hold a format")
    return whole(scope.variable(token))


def _is_namelist(scope: Scope, token: Token) -> bool:
    symbol = scope.symbols.get(token.text)
    return symbol is not None and symbol.role == "NAMELIST" and symbol.place is not None


def _items(code: Emitter, items: list[syntax.ListItem], reading: bool) -> None:
    for item in items:
        if isinstance(item, syntax.ImpliedDo):
            loop = open_loop(code, item.loop)
            _items(code, item.items, reading)
            close_loop(code, loop)
            continue
        value, count = _item(code.scope, item, reading)
        code.emit("LA", 1, locate(code, value))
        _load_register_0(code, count.times(256).plus(Sum(None, value.type.item)).value)
        code.supervisor_call(Call.ITEM)


def _item(scope: Scope, item: syntax.Expression, reading: bool) -> tuple[Value, Sum]:
    """The first element, and how many there are."""
    if isinstance(item, syntax.Reference):
        if item.arguments is None and scope.symbol(item.token).bounds:
            array = scope.variable(item.token)
            return whole(array), element_count(array)
        if reading:
            return Typer(scope).target(item), Sum(None, 1)
    if reading:
        raise Fault(item.token, "only a variable, an array or an array element can be read")
    value = Typer(scope).value(item)
    if value.type.kind == "literal":
        raise Fault(item.token, "a literal cannot be in an output list; put it in the FORMAT")
    return value, Sum(None, 1)


def _load_unit(code: Emitter, unit: syntax.Expression) -> None:
    _load_register_0(code, Typer(code.scope).integer(unit, "a unit"))


def _load_register_0(code: Emitter, value: Value) -> None:
    """Load a value into register 0, and keep register 1.

    Register 1 may already be loaded, and multiplication would overwrite it.
    """
    if value.operands:
        kept = code.temporary(value.type)
        code.emit("ST", 1, kept)
        code.emit("LR", 0, evaluate(code, value))
        code.emit("L", 1, kept)
    else:
        evaluate(code, value, ALL_FREE._replace(general=0))


def positioning(code: Emitter, statement: syntax.Positioning) -> None:
    _load_unit(code, statement.unit)
    code.supervisor_call(statement.call)


def halt(code: Emitter, statement: syntax.Halt) -> None:
    code.load_integer(0, statement.number)
    if statement.text:
        code.load_address(1, code.scope.texts.store(ebcdic.encode(statement.text) + b"\0", 1))
    else:
        code.load_integer(1, 0)
    code.supervisor_call(statement.call)
