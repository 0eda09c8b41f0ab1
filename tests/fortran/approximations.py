"""Derives every polynomial and table of the FORTRAN library, in decimal arithmetic.

`python -m tests.fortran.approximations` writes them to simulators/fortran/library/parts/, as short.asm and long.asm.
"""

import math
from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from benchmarks import library_reference as true
from simulators.s360.hexfloat import from_fraction, to_fraction
from tests.support import CHECKOUT

PARTS = CHECKOUT / "simulators" / "fortran" / "library" / "parts"
GRID = 240


class Precision(NamedTuple):
    letter: str  # in an operation's name
    digits: int  # hexadecimal
    tolerance: Decimal  # an eighth of the last place of a number just below 1


PRECISIONS = {"short": Precision("E", 6, Decimal(2) ** -27), "long": Precision("D", 14, Decimal(2) ** -59)}


class Approximation(NamedTuple):
    formula: str
    low: str
    high: str
    function: Callable  # what P stands for, of its own variable
    weight: Callable  # roughly, the relative error in the result for an error of 1 in P


def odd(formula, limit, function):
    """For a function that is x + x**3 * P(x*x), up to a limit of x."""

    def rest(z):
        return (function(z.sqrt()) / z.sqrt() - 1) / z

    return Approximation(f"{formula} x = x + x*z * P(z), z = x*x", "0", str(Decimal(limit) ** 2), rest, lambda z: z)


def scaled_erfc(u):
    x = 3 * (1 + u) / (1 - u)
    return x * (x * x).exp() * true.erfc(x)


def stirling_rest(z):
    x = 1 / z.sqrt()
    return x * (true.log_gamma(x) - (x - Decimal("0.5")) * x.ln() + x - (2 * true.pi()).ln() / 2)


APPROXIMATIONS = {
    "EXPTERMS": Approximation(
        "exp r = 1 + r + r*r * P(r)", "-0.045", "0.045", lambda r: (r.exp() - 1 - r) / r**2, lambda r: Decimal("0.002")
    ),
    "LOGTERMS": Approximation(
        "log((1+s)/(1-s)) = 2s + s*z * P(z), z = s*s",
        "0",
        "0.04",
        lambda z: (((1 + z.sqrt()) / (1 - z.sqrt())).ln() / z.sqrt() - 2) / z,
        lambda z: z / 2,
    ),
    "SINTERMS": odd("sin", "0.82", true.sin),
    "COSTERMS": Approximation(
        "cos x = 1 - z/2 + z*z * P(z), z = x*x",
        "0",
        "0.6724",
        lambda z: (true.cos(z.sqrt()) - 1 + z / 2) / z**2,
        lambda z: z * z,
    ),
    "ATNTERMS": odd("atan", "0.09375", true.atan),
    "ASNTERMS": odd("asin", "0.5", lambda x: true.atan(x / (1 - x * x).sqrt())),
    "SNHTERMS": odd("sinh", "1", true.sinh),
    "TNHTERMS": odd("tanh", "0.55", lambda x: true.sinh(x) / true.cosh(x)),
    "ERFTERMS": Approximation(
        "erf x = x + x * P(z), z = x*x", "0", "1", lambda z: true.erf(z.sqrt()) / z.sqrt() - 1, lambda z: 1
    ),
    "ERCTERMS": Approximation(
        "erfc x = exp(-x*x) * P(u)/x, u = (x-3)/(x+3)", "-0.5", "0.637", scaled_erfc, lambda u: 1
    ),
    "GAMTERMS": Approximation(
        "1/gamma(2+t) = 1 + t * P(t)",
        "-0.5",
        "0.5",
        lambda t: ((-true.log_gamma(2 + t)).exp() - 1) / t,
        lambda t: Decimal("0.5"),
    ),
    "LGMTERMS": Approximation(
        "log gamma(2+t) = t * P(t)", "-0.5", "0.5", lambda t: true.log_gamma(2 + t) / t, lambda t: 1
    ),
    "STRTERMS": Approximation(
        "Stirling's remainder = P(z)/x, z = 1/(x*x)", "0", "0.007", stirling_rest, lambda z: z.sqrt()
    ),
}


def solve(rows):
    """The solution of linear equations, each given as its coefficients and then its right-hand side."""
    for column in range(len(rows)):
        rows[column:] = sorted(rows[column:], key=lambda row: -abs(row[column]))
        pivot = [each / rows[column][column] for each in rows[column]]
        rows = [[a - row[column] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[column] = pivot
    return [row[-1] for row in rows]


def horner(coefficients, x):
    total = 0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def remez(points, terms):
    """The polynomial of least greatest weighted error on points (x, value, weight), lowest term first, and that error.

    Each pass levels the error on terms + 1 points, and exchanges them for the peaks of the error between its zeros.
    """
    reference = [(len(points) - 1) * k // terms for k in range(terms + 1)]
    while True:
        rows = [
            [*(x**power for power in range(terms)), (-1) ** k / Decimal(weight), value]
            for k, (x, value, weight) in enumerate(points[at] for at in reference)
        ]
        *coefficients, level = solve(rows)
        errors = [weight * (horner(coefficients, x) - value) for x, value, weight in points]
        greatest = max(map(abs, errors))
        if greatest <= abs(level) * Decimal("1.0001"):
            return coefficients, greatest
        reference = [0]
        for at, error in enumerate(errors):
            if (error < 0) != (errors[reference[-1]] < 0):
                reference.append(at)
            elif abs(error) > abs(errors[reference[-1]]):
                reference[-1] = at
        while len(reference) > terms + 1:
            del reference[0 if abs(errors[reference[0]]) < abs(errors[reference[-1]]) else -1]


def sample(approximation):
    """The function at Chebyshev's points, which leave out the ends and the middle, where some formulas are 0/0."""
    low, high = Decimal(approximation.low), Decimal(approximation.high)
    shares = (Decimal(f"{math.sin(math.pi * (k + 0.5) / (2 * GRID)) ** 2:.9f}") for k in range(GRID))
    return [(x, approximation.function(x), approximation.weight(x)) for x in (low + (high - low) * s for s in shares)]


def nearest(value, digits):
    """The bits of the nearest number that has so many hexadecimal digits."""
    value = Fraction(value)
    below = to_fraction(from_fraction(value, digits))
    return from_fraction(below + 2 * (value - below), digits)


def constant(value, digits=14):
    return f"X'{nearest(value, digits) >> 4 * (14 - digits):0{digits + 2}X}'"


def polynomial(name, points, precision):
    """Horner's rule, written out, for the shortest polynomial that is within the tolerance."""
    terms = 2
    while (fit := remez(points, terms))[1] > precision.tolerance:
        terms += 1
    (*lower, highest), error = fit
    approximation, letter = APPROXIMATIONS[name], precision.letter
    lines = [
        f"* {name}: {approximation.formula}",
        f"* From {approximation.low} to {approximation.high}, within {error:.1E}.",
        f"         L{letter}    6,={constant(highest, precision.digits)}",
    ]
    for coefficient in reversed(lower):
        lines += [f"         M{letter}R   6,4", f"         A{letter}    6,={constant(coefficient, precision.digits)}"]
    return lines


def table(name, meaning, values, pieces):
    """Each value as a sum of long numbers, which have the digits that `pieces` gives."""
    lines = [f"* {name}: {meaning}", f"{name:8} DS    0D"]
    for value in values:
        words, rest = [], Fraction(value)
        for digits in pieces:
            words.append(nearest(rest, digits))
            rest -= to_fraction(words[-1])
        lines.append("         DC    " + ",".join(f"X'{word:016X}'" for word in words[:2]))
        lines += [f"         DC    X'{word:016X}'" for word in words[2:]]
    return lines


def root_lines():
    """For each first digit of a fraction, the line of least relative error from its square root."""
    lines = ["* LINES: slope and intercept of sqrt m, for m's first digit 1 to 15", "LINES    DS    0E"]
    for digit in range(1, 16):
        low, high = (Decimal(digit) / 16).sqrt(), (Decimal(digit + 1) / 16).sqrt()
        slope = 2 / (low.sqrt() + high.sqrt()) ** 2
        lines.append(f"         DC    {constant(slope, 6)},{constant(slope * low * high, 6)}")
    return lines


def tables(precision):
    two, pi = Decimal(2), true.pi()
    entry = [14] if precision.digits == 6 else [14, 14]
    return [
        root_lines(),
        table("STEP", "log(2)/8, with a short head", [two.ln() / 8], [6, precision.digits]),
        table("QUADRANT", "pi/2, with two short heads", [pi / 2], [6, 6, precision.digits]),
        table("HALFPI", "pi/2", [pi / 2], entry),
        table("PI", "pi", [pi], entry),
        table("LOG10E", "1/log(10)", [1 / Decimal(10).ln()], [14, 14]),
        table("CONSTANT", "(log(2 pi) - 1)/2", [((2 * pi).ln() - 1) / 2], [14]),
        table("TWOS", "2**(j/8) for j = 0 to 31", [two ** (Decimal(j) / 8) for j in range(32)], entry),
        table("ANGLES", "atan(j/16) for j = 0 to 16", [true.atan(Decimal(j) / 16) for j in range(17)], entry),
    ]


def sources():
    """The text of each precision's file."""
    texts = {}
    with localcontext(prec=true.DIGITS):
        samples = {name: sample(approximation) for name, approximation in APPROXIMATIONS.items()}
        for name, precision in PRECISIONS.items():
            heading = [
                f"* The {name} polynomials and tables, as tests/fortran/approximations.py",
                "* derives them. A polynomial sets F6 to P(F4).",
            ]
            paragraphs = [heading, *(polynomial(*each, precision) for each in samples.items()), *tables(precision)]
            texts[f"{name}.asm"] = "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"
    return texts


if __name__ == "__main__":
    for file, text in sources().items():
        (PARTS / file).write_text(text)
