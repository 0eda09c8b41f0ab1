"""The mathematical functions in 70-digit decimal arithmetic, and the library's distance from them."""

import random
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache
from math import comb
from typing import Any, NamedTuple

from benchmarks.library_caller import LibraryCaller, long, value_of

DIGITS = 70
ONE = Decimal(1)

Draw = Callable[[random.Random], Fraction]


def series(term: Decimal, ratio: Callable[[int], Decimal]) -> Decimal:
    total, k = term, 0
    while term and abs(term) > abs(total).scaleb(-DIGITS):
        k += 1
        term *= ratio(k)
        total += term
    return total


def atan(x: Decimal) -> Decimal:
    for _ in range(4):
        x /= 1 + (1 + x * x).sqrt()
    return 16 * series(x, lambda k: -x * x * (2 * k - 1) / (2 * k + 1))


@cache
def pi() -> Decimal:
    return 4 * atan(ONE)


def atan2(y: Decimal, x: Decimal) -> Decimal:
    return atan(y / x) + (pi().copy_sign(y) if x < 0 else 0)


def sin(x: Decimal) -> Decimal:
    x %= 2 * pi()
    return series(x, lambda k: -x * x / (2 * k * (2 * k + 1)))


def cos(x: Decimal) -> Decimal:
    return sin(x + pi() / 2)


def sinh(x: Decimal) -> Decimal:
    return (x.exp() - (-x).exp()) / 2


def cosh(x: Decimal) -> Decimal:
    return (x.exp() + (-x).exp()) / 2


def erf(x: Decimal) -> Decimal:
    return 2 / pi().sqrt() * (-x * x).exp() * series(x, lambda k: 2 * x * x / (2 * k + 1))


def erfc(x: Decimal) -> Decimal:
    if x < 7:
        return 1 - erf(x)
    fraction = x
    for k in range(200, 0, -1):
        fraction = x + k / (2 * fraction)
    return (-x * x).exp() / pi().sqrt() / fraction


@cache
def bernoulli(n: int) -> Fraction:
    return -Fraction(sum(comb(n + 1, k) * bernoulli(k) for k in range(n))) / (n + 1) if n else Fraction(1)


def decimal(fraction: Fraction) -> Decimal:
    return Decimal(fraction.numerator) / fraction.denominator


def log_gamma(x: Decimal) -> Decimal:
    product = ONE
    while x < 60:
        product, x = product * x, x + 1
    tail = sum(decimal(bernoulli(n)) / (n * (n - 1) * x ** (n - 1)) for n in range(2, 30, 2))
    return (x - ONE / 2) * x.ln() - x + (2 * pi()).ln() / 2 + tail - product.ln()


def complex_root(x: Decimal, y: Decimal) -> tuple[Decimal, Decimal]:
    modulus = (x * x + y * y).sqrt()
    return ((modulus + x) / 2).sqrt(), ((modulus - x) / 2).sqrt().copy_sign(y)


def spread(low: float, high: float, signed: bool = True) -> Draw:
    """Half evenly between the bounds, half evenly in the logarithm."""

    def draw(chance: random.Random) -> Fraction:
        size = chance.uniform(low, high) if chance.random() < 0.5 else low * (high / low) ** chance.random()
        noise = 1 + Fraction(chance.getrandbits(30), 2**75)
        return Fraction(size) * noise * (chance.choice((1, -1)) if signed else 1)

    return draw


def either(*draws: Draw) -> Draw:
    return lambda chance: chance.choice(draws)(chance)


ANY = either(spread(1e-50, 1e70), spread(1e-3, 20))
POSITIVE = either(spread(1e-78, 1e75, False), spread(0.5, 2, False))
ANGLE = either(spread(1e-12, 8e5), spread(0.01, 7))
MODEST = spread(1e-3, 30)
SINE = either(spread(1e-12, 1), spread(0.99, 1))
HYPERBOLIC = either(spread(1e-12, 175), spread(0.01, 2))
ERROR = either(spread(1e-12, 13), spread(0.5, 3))

# The short and long names, the true function, and how each real argument is drawn.
FUNCTIONS: list[tuple[Any, ...]] = [
    ("SQRT", "DSQRT", Decimal.sqrt, POSITIVE),
    ("EXP", "DEXP", Decimal.exp, spread(1e-6, 174)),
    ("ALOG", "DLOG", Decimal.ln, POSITIVE),
    ("ALOG10", "DLOG10", Decimal.log10, POSITIVE),
    ("RPOWR#", "DPOWD#", pow, spread(0.01, 100, False), MODEST),
    ("SIN", "DSIN", sin, ANGLE),
    ("COS", "DCOS", cos, ANGLE),
    ("TAN", "DTAN", lambda x: sin(x) / cos(x), ANGLE),
    ("COTAN", "DCOTAN", lambda x: cos(x) / sin(x), ANGLE),
    ("ATAN", "DATAN", atan, ANY),
    ("ATAN2", "DATAN2", atan2, MODEST, MODEST),
    ("ARSIN", "DARSIN", lambda x: atan(x / (1 - x * x).sqrt()), SINE),
    ("ARCOS", "DARCOS", lambda x: atan2((1 - x * x).sqrt(), x), SINE),
    ("SINH", "DSINH", sinh, HYPERBOLIC),
    ("COSH", "DCOSH", cosh, HYPERBOLIC),
    ("TANH", "DTANH", lambda x: sinh(x) / cosh(x), HYPERBOLIC),
    ("ERF", "DERF", erf, ERROR),
    ("ERFC", "DERFC", erfc, ERROR),
    ("GAMMA", "DGAMMA", lambda x: log_gamma(x).exp(), spread(1e-6, 57.5, False)),
    ("ALGAMA", "DLGAMA", log_gamma, either(spread(1e-6, 4e73, False), spread(0.9, 2.2, False))),
    ("CABS", "CDABS", lambda x, y: (x * x + y * y).sqrt(), ANY, ANY),
    ("CSQRT", "CDSQRT", complex_root, MODEST, MODEST),
    ("CEXP", "CDEXP", lambda x, y: (x.exp() * cos(y), x.exp() * sin(y)), MODEST, MODEST),
    ("CLOG", "CDLOG", lambda x, y: ((x * x + y * y).ln() / 2, atan2(y, x)), MODEST, MODEST),
    ("CSIN", "CDSIN", lambda x, y: (sin(x) * cosh(y), cos(x) * sinh(y)), MODEST, MODEST),
    ("CCOS", "CDCOS", lambda x, y: (cos(x) * cosh(y), -sin(x) * sinh(y)), MODEST, MODEST),
]


# IBM's library for TOS/360, run on this emulator: the mean microseconds of a call, on arguments from 0.016 to 4.
IBM_TIMES = {
    "SQRT": 180,
    "EXP": 271,
    "ALOG": 259,
    "SIN": 255,
    "COS": 254,
    "ATAN": 211,
    "DSQRT": 425,
    "DEXP": 760,
    "DSIN": 801,
    "DATAN": 1120,
}
# The same library on 300 arguments: its greatest distance, in last places, from the correctly rounded result.
IBM_PLACES = {
    "SQRT": 1,
    "EXP": 1,
    "ALOG": 4,
    "SIN": 11,
    "COS": 11,
    "ATAN": 4,
    "TANH": 1,
    "DSQRT": 1,
    "DEXP": 7,
    "DLOG": 6,
    "DSIN": 181,
    "DCOS": 180,
    "DATAN": 3,
}


def mean_microseconds(name: str) -> float:
    """The emulated time of a call, on 300 arguments from 0.016 to 4, as IBM_TIMES was measured."""
    caller = LibraryCaller()
    for step in range(300):
        caller.call(name, long(0.016 + step * (4 - 0.016) / 299)[: 8 if name.startswith("D") else 4])
    return 1e6 * caller.machine.seconds / 300


class Errors(NamedTuple):
    places: float  # the greatest, in units of the last hexadecimal place
    relative: float  # the greatest


def greatest_errors(name: str, size: int, function: Callable[..., Any], draws: Sequence[Draw], trials: int) -> Errors:
    """Compare a routine of `size` 4 or 8 bytes with the true function. A complex error is held to the larger part."""
    caller, chance = LibraryCaller(), random.Random(name)
    places = relative = Fraction(0)
    with localcontext(prec=DIGITS):
        for _ in range(trials):
            arguments = [long(draw(chance))[:size] for draw in draws]
            true = function(*(decimal(value_of(argument)) for argument in arguments))
            parts = list(map(Fraction, true if isinstance(true, tuple) else [true]))
            is_complex = name.startswith("C") and len(arguments) == 2
            results = caller.call(name, *([b"".join(arguments)] if is_complex else arguments))
            error = max(abs(value_of(result[:size]) - part) for result, part in zip(results, parts, strict=False))
            larger = max(map(abs, parts))
            places = max(places, error / Fraction(16) ** (long(larger)[0] - 64 - (2 * size - 2)))
            relative = max(relative, error / larger)
    assert not caller.numbers()
    return Errors(float(places), float(relative))
