"""The functions that FORTRAN supplies. None is generic: each takes arguments of one type."""

from __future__ import annotations

from typing import NamedTuple

from simulators.fortran.check.values import Operator
from simulators.fortran.parse.datatypes import COMPLEX, DOUBLE, DOUBLE_COMPLEX, HALFWORD, INTEGER, REAL, Type


class Intrinsic(NamedTuple):
    operator: Operator  # "call" if it is in the library; the others are compiled in line
    arguments: int  # MAX and MIN take more as well
    argument: Type
    result: Type


def _family(operator: Operator, arguments: int, **types: Type | tuple[Type, Type]) -> dict[str, Intrinsic]:
    """Make the intrinsic functions that share an operator. Each name has one type, or an argument's and a result's."""
    return {
        name: Intrinsic(operator, arguments, *((type, type) if isinstance(type, Type) else type))
        for name, type in types.items()
    }


def _library(type: Type, names: str) -> dict[str, Intrinsic]:
    return _family("call", 1, **dict.fromkeys(names.split(), type))


INTRINSICS = (
    _family("abs", 1, IABS=INTEGER, ABS=REAL, DABS=DOUBLE)
    | _family("truncate", 1, AINT=REAL, DINT=DOUBLE)
    | _family("mod", 2, MOD=INTEGER, AMOD=REAL, DMOD=DOUBLE)
    | _family("sign", 2, ISIGN=INTEGER, SIGN=REAL, DSIGN=DOUBLE)
    | _family("dim", 2, IDIM=INTEGER, DIM=REAL, DDIM=DOUBLE)
    | _family("max", 2, MAX0=INTEGER, AMAX1=REAL, DMAX1=DOUBLE, AMAX0=(INTEGER, REAL), MAX1=(REAL, INTEGER))
    | _family("min", 2, MIN0=INTEGER, AMIN1=REAL, DMIN1=DOUBLE, AMIN0=(INTEGER, REAL), MIN1=(REAL, INTEGER))
    | _family("convert", 1, FLOAT=(INTEGER, REAL), DFLOAT=(INTEGER, DOUBLE), SNGL=(DOUBLE, REAL), DBLE=(REAL, DOUBLE))
    | _family("convert", 1, IFIX=(REAL, INTEGER), INT=(REAL, INTEGER), IDINT=(DOUBLE, INTEGER), HFIX=(REAL, HALFWORD))
    | _family("convert", 1, REAL=(COMPLEX, REAL), DREAL=(DOUBLE_COMPLEX, DOUBLE))
    | _family("imaginary", 1, AIMAG=(COMPLEX, REAL), DIMAG=(DOUBLE_COMPLEX, DOUBLE))
    | _family("complex", 2, CMPLX=(REAL, COMPLEX), DCMPLX=(DOUBLE, DOUBLE_COMPLEX))
    | _family("conjugate", 1, CONJG=COMPLEX, DCONJG=DOUBLE_COMPLEX)
    | _family("call", 2, ATAN2=REAL, DATAN2=DOUBLE)
    | _family("call", 1, CABS=(COMPLEX, REAL), CDABS=(DOUBLE_COMPLEX, DOUBLE))
    | _library(REAL, "SQRT EXP ALOG ALOG10 SIN COS TAN COTAN ATAN ARSIN ARCOS SINH COSH TANH ERF ERFC GAMMA ALGAMA")
    | _library(DOUBLE, "DSQRT DEXP DLOG DLOG10 DSIN DCOS DTAN DCOTAN DATAN DARSIN DARCOS DSINH DCOSH DTANH")
    | _library(DOUBLE, "DERF DERFC DGAMMA DLGAMA")
    | _library(COMPLEX, "CSQRT CEXP CLOG CSIN CCOS")
    | _library(DOUBLE_COMPLEX, "CDSQRT CDEXP CDLOG CDSIN CDCOS")
)

_LATER_NAMES = {"LOG": "ALOG", "LOG10": "ALOG10", "MAX": "MAX0 or AMAX1", "MIN": "MIN0 or AMIN1", "LGAMMA": "ALGAMA"}
_LATER_NAMES |= {"ASIN": "ARSIN", "ACOS": "ARCOS", "DASIN": "DARSIN", "DACOS": "DARCOS"}


def other_spelling(name: str) -> str | None:
    """What FORTRAN IV calls a function of FORTRAN 77, or of FORTRAN II, whose names end in F."""
    name = name.removesuffix("F")
    return name if name in INTRINSICS else _LATER_NAMES.get(name)
