"""The library's functions, so that a call can be one step of an account."""

import math
from collections.abc import Callable

_FORMULAS: dict[tuple[str, ...], Callable[[float], float]] = {
    ("SQRT", "DSQRT"): math.sqrt,
    ("EXP", "DEXP"): math.exp,
    ("ALOG", "DLOG"): math.log,
    ("ALOG10", "DLOG10"): math.log10,
    ("SIN", "DSIN"): math.sin,
    ("COS", "DCOS"): math.cos,
    ("TAN", "DTAN"): math.tan,
    ("COTAN", "DCOTAN"): lambda x: 1 / math.tan(x),
    ("ARSIN", "DARSIN"): math.asin,
    ("ARCOS", "DARCOS"): math.acos,
    ("ATAN", "DATAN"): math.atan,
    ("SINH", "DSINH"): math.sinh,
    ("COSH", "DCOSH"): math.cosh,
    ("TANH", "DTANH"): math.tanh,
    ("ERF", "DERF"): math.erf,
    ("ERFC", "DERFC"): math.erfc,
    ("GAMMA", "DGAMMA"): math.gamma,
    ("ALGAMA", "DLGAMA"): math.lgamma,
}
_OF_TWO: dict[str, Callable[[float, float], float]] = {"ATAN2": math.atan2, "DATAN2": math.atan2, "**": math.pow}
_OF_ONE = {name: formula for names, formula in _FORMULAS.items() for name in names}

NAMES = (*_OF_ONE, *_OF_TWO)
FIRST_OF_TWO = len(_OF_ONE)


def evaluate(number: int, first: float, second: float) -> float:
    """Give a function's value, or NaN outside its domain."""
    name = NAMES[number]
    try:
        return _OF_ONE[name](first) if number < FIRST_OF_TWO else _OF_TWO[name](first, second)
    except (ValueError, OverflowError, ZeroDivisionError):
        return math.nan
