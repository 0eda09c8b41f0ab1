"""Storage allocation: the shapes of arrays, COMMON and EQUIVALENCE."""

from __future__ import annotations

from collections.abc import Mapping

from simulators.assembly import Token
from simulators.fortran.check.symbols import Scope, Symbol
from simulators.fortran.object_code import MAX_STORAGE, Area, Place, aligned
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import INTEGER
from simulators.fortran.parse.tokens import Fault
from simulators.prose import counted

_Group = dict[Symbol, int]  # names that share storage, with their offsets


def allocate(scope: Scope) -> None:
    for symbol in list(scope.symbols.values()):
        if symbol.bounds:
            _shape(scope, symbol)
    for name, members in scope.common.items():
        _lay_out_block(scope.shared.blocks.setdefault(name, Area(f"/{name}/")), members, scope)
    groups = _equivalence_groups(scope)
    for symbol in scope.symbols.values():
        if group := groups.get(symbol):
            with scope.noting_faults():
                _place_group(scope, group)
            for member in group:
                del groups[member]
        if symbol.bounds and not (symbol.place or symbol.pointer):
            symbol.place = scope.arrays.reserve(symbol.size, symbol.type.part.size)


def _shape(scope: Scope, array: Symbol) -> None:
    array.extents = [1] * len(array.bounds)
    if array.dummy:
        array.pointer = scope.data.reserve(8)
    for at, bound in enumerate(array.bounds):
        with scope.noting_faults():
            array.extents[at] = _extent(scope, array, bound)
    if array.size > MAX_STORAGE and not array.dummy:
        cause = f"{array.name} needs {array.size:,} bytes, and the largest Model 44 has {MAX_STORAGE:,}"
        scope.shared.faults.add(array.token, f"the program is too large for storage: {cause}")


def _extent(scope: Scope, array: Symbol, bound: syntax.Expression) -> int | Place:
    match bound:
        case syntax.Number(_, constant) if constant.type == INTEGER and constant.integer > 0:
            return constant.integer
        case syntax.Reference(token, None) if array.dummy:
            symbol = scope.symbol(token)
            if symbol.type.kind == "INTEGER" and not symbol.bounds and (symbol.dummy or symbol.block is not None):
                return scope.data.reserve(4)
            raise Fault(token, "an adjustable dimension must be an integer variable that is an argument or in COMMON")
    raise Fault(bound.token, "a dimension must be a positive integer; only a dummy array can have a variable instead")


def _lay_out_block(block: Area, members: list[Symbol], scope: Scope) -> None:
    """Place the members of a COMMON block.

    The Model 44 cannot fetch a number that is off its boundary, so gaps are left where needed.
    """
    offset = 0
    for symbol in members:
        if gap := -offset % symbol.type.part.size:
            cause = (
                f"COMMON {block.name} is padded with {gap} bytes to put {symbol.name} on its boundary, which IBM's "
                "compiler for TOS/360 does not do; with the longest variables first there is no gap"
            )
            scope.shared.faults.note(symbol.token.line, cause)
        offset += gap
        symbol.place = Place(block, offset)
        offset += symbol.size
    block.size = max(block.size, offset)


def _equivalence_groups(scope: Scope) -> dict[Symbol, _Group]:
    groups: dict[Symbol, _Group] = {}
    lists = [
        references
        for statement in scope.unit.statements
        if isinstance(statement.body, syntax.Equivalence)
        for references in statement.body.groups
    ]
    if scope.unit.heading.keyword == "FUNCTION":  # a function and its entries have one result
        lists.append([syntax.Reference(heading.name) for heading in scope.headings])
    for references in lists:
        with scope.noting_faults():
            for other in references[1:]:
                _join(groups, _member(scope, references[0]), _member(scope, other), other.token)
    return groups


def _member(scope: Scope, reference: syntax.Reference) -> tuple[Symbol, int]:
    symbol = scope.use(reference.token, "variable")
    if symbol.dummy:
        raise Fault(reference.token, f"{symbol.name} is a dummy argument, so it cannot be in an EQUIVALENCE")
    return symbol, constant_offset(symbol, reference, {})


def _join(groups: dict[Symbol, _Group], first: tuple[Symbol, int], second: tuple[Symbol, int], token: Token) -> None:
    kept, merged = (groups.setdefault(symbol, {symbol: 0}) for symbol, _ in (first, second))
    shift = kept[first[0]] + first[1] - merged[second[0]] - second[1]
    if len(kept) < len(merged):  # moving the smaller group keeps a long chain from taking quadratic time
        kept, merged, shift = merged, kept, -shift
    if kept is not merged:
        for symbol, offset in merged.items():
            kept[symbol], groups[symbol] = offset + shift, kept
    elif shift:
        raise Fault(token, f"this contradicts the place that another EQUIVALENCE gives to {token.text}")


def _place_group(scope: Scope, group: _Group) -> None:
    origin = next((symbol.place.plus(-offset) for symbol, offset in group.items() if symbol.place), None)
    origin = origin or _reserve_group(scope, group)
    for symbol, offset in group.items():
        place = origin.plus(offset)
        if symbol.place not in (None, place):
            raise Fault(symbol.token, f"EQUIVALENCE cannot move {symbol.name} from its place in COMMON")
        if place.offset < 0:
            raise Fault(symbol.token, f"EQUIVALENCE would put {symbol.name} before the start of a COMMON block")
        if place.offset % symbol.type.part.size:
            raise Fault(symbol.token, f"EQUIVALENCE puts {symbol.name} off the boundary that {symbol.type} needs")
        symbol.place = place
        assert isinstance(place.anchor, Area)
        place.anchor.size = max(place.anchor.size, place.offset + symbol.size)


def _reserve_group(scope: Scope, group: _Group) -> Place:
    """Reserve an EQUIVALENCE group with its strictest member on its boundary, and return the place of offset 0."""
    strictest = group[max(group, key=lambda symbol: symbol.type.part.size)]
    start = strictest - aligned(strictest - min(group.values()), 8)
    end = max(offset + symbol.size for symbol, offset in group.items())
    area = scope.arrays if any(symbol.bounds for symbol in group) else scope.data
    return area.reserve(end - start, 8).plus(-start)


def constant_offset(symbol: Symbol, reference: syntax.Reference, indices: Mapping[str, int]) -> int:
    """Find where an element lies in its array, in bytes. A single subscript counts through all the dimensions."""
    if reference.arguments is None:
        return 0
    if not symbol.bounds or len(reference.arguments) not in (1, len(symbol.bounds)):
        raise wrong_subscripts(symbol, reference.token)
    offset, stride = 0, symbol.type.size
    for subscript, extent in zip(reference.arguments, symbol.extents, strict=False):
        assert isinstance(extent, int)
        offset += (constant_integer(subscript, indices) - 1) * stride
        stride *= extent
    return offset


def wrong_subscripts(symbol: Symbol, token: Token) -> Fault:
    count = len(symbol.bounds)
    if not count:
        return Fault(token, f"{symbol.name} is not an array; it needs a DIMENSION")
    return Fault(token, f"the array {symbol.name} needs {counted(count, 'subscript')}")


def constant_integer(expression: syntax.Expression, indices: Mapping[str, int]) -> int:
    """A subscript or limit in DATA or EQUIVALENCE. `indices` are the variables of the implied DO loops around it."""
    match expression:
        case syntax.Number(_, constant) if constant.type == INTEGER:
            return constant.integer
        case syntax.Reference(token, None) if token.text in indices:
            return indices[token.text]
        case syntax.Operation(token, operands) if token.text in ("(", "+", "-", "*"):
            left, right = [0, *[constant_integer(operand, indices) for operand in operands]][-2:]
            value = left * right if token.text == "*" else left - right if token.text == "-" else left + right
            if abs(value) < 2**31:
                return value
    raise Fault(expression.token, "expected an integer constant here")
