"""Code for expressions: the order of evaluation, the use of registers, and calls.

One rule keeps this simple: a value that `calls` is evaluated only when all registers are free.
"""

from __future__ import annotations

from simulators.fortran.calls import Call
from simulators.fortran.check.values import Value, stored_at
from simulators.fortran.generate import arithmetic
from simulators.fortran.generate.emitter import ALL_FREE, ALWAYS, EQUAL, HIGH, LOW, Emitter, Free
from simulators.fortran.object_code import ARGUMENTS, ENTRY, LINK, Anchor, Place, aligned
from simulators.fortran.parse.datatypes import DOUBLE, INTEGER, REAL, Type

LAST_ARGUMENT = 2**31  # marks the last address of a list

_RELATIONS = {".LT.": LOW, ".LE.": LOW | EQUAL, ".EQ.": EQUAL, ".NE.": LOW | HIGH, ".GT.": HIGH, ".GE.": HIGH | EQUAL}


def evaluate(code: Emitter, value: Value, free: Free = ALL_FREE) -> int:
    """Leave a value in the first free register of its kind, and say which that is."""
    operator, type, operands = value.operator, value.type, value.operands
    register = free.register(type)
    if value.integer is not None:
        code.load_integer(register, value.integer)
    elif operator in ("load", "constant"):
        code.load(type, register, locate(code, value, free))
    elif operator == "convert":
        _convert(code, operands[0], type, free)
    elif operator == "*" and (factor := operands[1].integer) is not None:
        arithmetic.multiply_by_constant(code, evaluate(code, operands[0], free), factor)
    elif operator in arithmetic.BINARY:
        left, right = operands[::-1] if operator == "sign" else operands
        arithmetic.BINARY[operator](code, type, register, _pair(code, left, right, free))
    elif operator in arithmetic.UNARY:
        evaluate(code, operands[0], free)
        arithmetic.UNARY[operator](code, type, register)
    elif operator in _RELATIONS:
        mask = _compare(code, value, free)
        code.load_integer(register, 1)
        with code.skipped_if(mask):
            code.emit("SR", register, register)
    elif operator == "power":
        arithmetic.power(code, type, evaluate(code, operands[0], free), operands[1].integer or 1)
    elif operator == "check":
        _check_subscript(code, value, free)
    elif operator == "statement function":
        _call_statement_function(code, value)
    else:
        call(code, value)
        if not type.floating:
            code.emit("LR", register, 0)
    return register


def locate(code: Emitter, value: Value, free: Free = ALL_FREE) -> Place:
    """Find a value in storage, after putting it there if need be. A subscript takes a general register."""
    if value.constant:
        return code.data.constant(value.constant.data)
    if value.operator != "load":
        return _spill(code, value, free)
    assert value.place
    return value.place._replace(register=evaluate(code, value.operands[0], free)) if value.operands else value.place


def _spill(code: Emitter, value: Value, free: Free) -> Place:
    temporary = code.temporary(value.type)
    code.store(value.type, evaluate(code, value, free), temporary)
    return temporary


def _is_direct(value: Value) -> bool:
    return value.operator in ("load", "constant") and not value.operands


def _pair(code: Emitter, left: Value, right: Value, free: Free) -> int | Place:
    """Leave the left value in its register, and give the right one as an operand."""
    rest = free.after(left.type)
    if _is_direct(right) or not (right.calls or rest.exhausted):
        evaluate(code, left, free)
        return locate(code, right, rest) if right.operator in ("load", "constant") else evaluate(code, right, rest)
    waiting = left if _is_direct(left) else stored_at(_spill(code, left, free), left.type)
    operand = _spill(code, right, free)
    evaluate(code, waiting, free)
    return operand


def _convert(code: Emitter, value: Value, type: Type, free: Free) -> None:
    if value.operator == "load" and (value.type, type) == (REAL, DOUBLE):
        place = locate(code, value, free)
        code.emit("SDR", free.floating, free.floating)
        code.emit("LE", free.floating, place)
    else:
        evaluate(code, value, free)
        arithmetic.convert(code, value.type, type, free)


def _check_subscript(code: Emitter, check: Value, free: Free) -> None:
    assert check.place
    register, bad = free.general, Anchor()
    count = _pair(code, check.operands[0], check.operands[1], free)
    code.emit("LTR", 0, register)
    code.branch(LOW | EQUAL, bad)
    code.operate("C", INTEGER, register, count)
    with code.skipped_if(LOW | EQUAL):
        code.mark(bad)
        code.load_address(1, check.place)
        code.supervisor_call(Call.BAD_SUBSCRIPT)


def assign(code: Emitter, target: Value, value: Value) -> None:
    if target.calls:
        subscript = stored_at(_spill(code, target.operands[0], ALL_FREE))
        target = Value("load", target.type, [subscript], place=target.place)
    register = evaluate(code, value)
    code.store(target.type, register, locate(code, target, ALL_FREE.after(value.type)))


# Conditions


def _compare(code: Emitter, relation: Value, free: Free) -> int:
    """Set the condition code, and give the mask under which the relation holds."""
    left, right = relation.operands
    if right.constant and not any(right.constant.data):
        test(code, left, free)
    else:
        code.operate("C", left.type, free.register(left.type), _pair(code, left, right, free))
    return _RELATIONS[relation.operator]


def test(code: Emitter, value: Value, free: Free = ALL_FREE) -> None:
    register = evaluate(code, value, free)
    code.operate("LT", value.type.widened, register, register)


def branch_if(code: Emitter, condition: Value, truth: bool, label: Anchor) -> None:
    """The second operand of .AND. or .OR. is skipped when the first decides, unless it calls a function."""
    operator, operands = condition.operator, condition.operands
    if operator == "convert":
        branch_if(code, operands[0], truth, label)
    elif operator == ".NOT.":
        branch_if(code, operands[0], not truth, label)
    elif operator in (".AND.", ".OR.") and not operands[1].calls:
        deciding, after = operator == ".OR.", Anchor()
        branch_if(code, operands[0], deciding, label if truth == deciding else after)
        branch_if(code, operands[1], truth, label)
        code.mark(after)
    else:
        if operator in _RELATIONS:
            mask = _compare(code, condition, ALL_FREE)
        else:
            test(code, condition)
            mask = LOW | HIGH
        code.branch(mask if truth else ALWAYS - mask, label)


# Calls


def call(code: Emitter, value: Value) -> None:
    """Emit a call of a subprogram.

    Each call has its own list of addresses. Only those that vary are filled in at run time.
    """
    assert value.place
    addresses = code.data.reserve(4 * len(value.operands))
    for at, argument in enumerate(value.operands):
        place, slot = _argument_place(code, argument), addresses.plus(4 * at)
        last = at == len(value.operands) - 1
        if place.register:
            code.emit("LA", 0, place)
            if last:
                code.emit("O", 0, code.integer(LAST_ARGUMENT))
            code.emit("ST", 0, slot)
        else:
            code.data.addresses.append((slot.offset, place.plus(LAST_ARGUMENT * last)))
    if value.operands:
        code.emit("LA", ARGUMENTS, addresses)
    code.emit("L", ENTRY, value.place)
    code.emit("BALR", LINK, ENTRY)


def _argument_place(code: Emitter, argument: Value) -> Place:
    """Find the place whose address is passed for an argument.

    A constant is not taken from the pool, since the subprogram could change it.
    """
    if not argument.constant:
        return locate(code, argument)
    type = argument.type
    if type.kind == "literal":
        type = type._replace(size=aligned(type.size, 8))
    return code.scope.texts.store(argument.constant.converted(type).data)


def _call_statement_function(code: Emitter, value: Value) -> None:
    assert value.function
    arguments = value.operands
    if any(argument.calls for argument in arguments[1:]):  # it might be a call of this same function
        arguments = [stored_at(_spill(code, argument, ALL_FREE), argument.type) for argument in arguments]
    for parameter, argument in zip(value.function.parameters, arguments, strict=True):
        assign(code, parameter, argument)
    code.emit("BAL", LINK, Place(value.function.entry))
