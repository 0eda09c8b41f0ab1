import math
import random
from fractions import Fraction

import pytest

from benchmarks.library_caller import value_of
from benchmarks.library_reference import FUNCTIONS, IBM_PLACES, IBM_TIMES, greatest_errors, mean_microseconds
from simulators.fortran.calls import Call
from simulators.fortran.library import module_for
from tests.fortran import approximations
from tests.fortran.runtime_rig import DATA, Rig, integer, long, short

pytestmark = pytest.mark.machine
LARGEST = value_of(b"\x7f" + b"\xff" * 7)


# The relative errors of short and long results: about one last place of a number that begins with the digit 1.
BOUNDS = (1e-6, 2.3e-16)
# These take more steps that truncate, or magnify the error of a logarithm.
WIDER_BOUNDS = {
    "RPOWR#": (2e-6, 2e-15),
    "TAN": (1e-6, 5e-16),
    "COTAN": (1e-6, 5e-16),
    "SIN": (1e-6, 3.5e-16),
    "COS": (1e-6, 3.5e-16),
    "ATAN2": (1.5e-6, 3.5e-16),
    "ERFC": (1e-6, 5e-16),
    "GAMMA": (2e-6, 2e-15),
    "ALGAMA": (1e-6, 7e-16),
    **dict.fromkeys(("CABS", "CSQRT", "CEXP", "CSIN", "CCOS"), (1e-6, 5e-16)),
    "CLOG": (1e-6, 1e-15),
}


@pytest.mark.parametrize("row", FUNCTIONS, ids=lambda row: row[0])
def test_functions_are_within_their_bounds_and_no_worse_than_ibms(row):
    short_name, long_name, function, *draws = row
    for name, size, bound in zip((short_name, long_name), (4, 8), WIDER_BOUNDS.get(short_name, BOUNDS), strict=True):
        errors = greatest_errors(name, size, function, draws, 40)
        assert errors.relative < bound
        assert errors.places <= IBM_PLACES.get(name, math.inf)


@pytest.mark.parametrize("name", IBM_TIMES)
def test_a_function_takes_at_most_half_as_long_again_as_ibms_by_the_emulated_clock(name):
    assert mean_microseconds(name) <= 1.5 * IBM_TIMES[name]


def test_the_coefficients_are_those_that_the_derivation_gives():
    for name, text in approximations.sources().items():
        assert (approximations.PARTS / name).read_text() == text


@pytest.mark.parametrize("row", FUNCTIONS, ids=lambda row: row[0])
def test_a_result_owes_nothing_to_the_registers_or_to_earlier_calls_and_no_argument_interrupts(row):
    short_name, long_name, _, *draws = row
    chance = random.Random(short_name)
    edges = [0, 1, -1, 0.5, 12, 175, -180, LARGEST, -LARGEST, Fraction(1, 16**65), 1 - Fraction(1, 16**14)]
    for name, size in ((short_name, 4), (long_name, 8)):
        cases = [[long(edge)[:size], *(long(chance.choice(edges))[:size] for _ in draws[1:])] for edge in edges]
        cases += [[long(draw(chance))[:size] for draw in draws] for _ in range(8)]
        if name.startswith("C") and len(draws) == 2:
            cases = [[b"".join(case)] for case in cases]
        first, second = Rig(), Rig()
        second.leftover = 0xC1FEDCBA98765432
        results = [first.call(name, *case)[0] for case in cases]
        assert [second.call(name, *case)[0] for case in reversed(cases)] == results[::-1]
        assert not {207, 208, 209} & set(first.numbers())


def test_the_square_of_a_whole_number_has_an_exact_root_and_small_powers_and_factorials_are_exact():
    rig = Rig()
    for name, number in (("SQRT", short), ("DSQRT", long)):
        assert [value_of(rig.call(name, number(n * n))[0]) for n in range(1, 70)] == list(range(1, 70))
    for name, number in (("ALOG10", short), ("DLOG10", long)):
        assert [value_of(rig.call(name, number(10**n))[0]) for n in range(7)] == list(range(7))
    for name, number in (("GAMMA", short), ("DGAMMA", long)):
        assert [value_of(rig.call(name, number(n + 1))[0]) for n in range(11)] == list(map(math.factorial, range(11)))
    for name, number in (("RPOWR#", short), ("DPOWD#", long)):
        assert [value_of(rig.call(name, number(2), number(n))[0]) for n in range(20)] == [2**n for n in range(20)]


def test_dsqrt_is_correctly_rounded_even_beside_a_tie():
    chance, rig = random.Random(2), Rig()
    fractions = [2**52, 2**52 + 1, 2**56 - 1, 2**56 - 2, 2**54, 2**54 - 1]
    fractions += [edge + step for edge in (2**52, 2**56 - 2**17, 2**56 - 20) for step in range(3, 18)]
    for _ in range(100):
        root = chance.randrange(2**54, 2**56)
        fractions += [chance.randrange(2**52, 2**56), (root * root + root >> 56) + chance.randrange(2)]
    for fraction in fractions:
        for characteristic in (chance.randrange(0, 128, 2), chance.randrange(1, 128, 2)):
            square = fraction << (52 if characteristic % 2 else 56)
            expected = (characteristic + 65) // 2 << 56 | (math.isqrt(4 * square) + 1) // 2
            assert rig.call("DSQRT", (characteristic << 56 | fraction).to_bytes(8))[0] == expected.to_bytes(8)


@pytest.mark.parametrize(
    ("name", "arguments", "result", "numbers"),
    [
        ("DSQRT", [long(0)], 0, []),
        ("DSQRT", [bytes.fromhex("4E00000000000009")], 3, []),
        ("DSQRT", [long(-4)], 2, [261]),
        ("SQRT", [short(-4)], 2, [251]),
        ("DEXP", [long(0)], 1, []),
        ("DEXP", [long(174.674)], LARGEST, [262]),
        ("DEXP", [long(1e70)], LARGEST, [262]),
        ("DEXP", [long(-181)], 0, []),
        ("DLOG", [long(1)], 0, []),
        ("DLOG", [long(0)], -LARGEST, [263]),
        ("DLOG10", [long(1000)], 3, []),
        ("ALOG10", [short(-100)], 2, [253]),
        ("DCOS", [long(0)], 1, []),
        ("DSIN", [long(2.0**-250)], 2.0**-250, []),
        ("DSIN", [long(4e15)], pytest.approx(0.5**0.5), [264]),
        ("DSIN", [long(3e15)], pytest.approx(math.sin(3e15), rel=1e-15), []),
        ("TAN", [short(1e6)], 1, [258]),
        ("DCOTAN", [long(0)], LARGEST, [269]),
        ("DATAN2", [long(0), long(0)], 0, [265]),
        ("DATAN2", [long(0), long(-1)], pytest.approx(math.pi), []),
        ("DATAN2", [long(-1e-77), long(0)], pytest.approx(-math.pi / 2), []),
        ("DATAN", [long(LARGEST)], pytest.approx(math.pi / 2), []),
        ("DARSIN", [long(-1)], pytest.approx(-math.pi / 2), []),
        ("DARCOS", [long(1)], 0, []),
        ("ARCOS", [short(1.5)], 0, [257]),
        ("DSINH", [long(-176)], -LARGEST, [266]),
        ("DCOSH", [long(0)], 1, []),
        ("DTANH", [long(-1e9)], -1, []),
        ("DERF", [long(0)], 0, []),
        ("DERF", [long(-1e9)], -1, []),
        ("DERFC", [long(1e9)], 0, []),
        ("DERFC", [long(-30)], 2, []),
        ("DGAMMA", [long(11)], 3628800, []),
        ("DGAMMA", [long(0)], LARGEST, [300]),
        ("DGAMMA", [long(58)], LARGEST, [300]),
        ("DLGAMA", [long(2)], 0, []),
        ("DLGAMA", [long(-1)], LARGEST, [301]),
        ("CDABS", [long(3 * 2**240) + long(-4 * 2**240)], 5 * 2**240, []),
        ("CABS", [short(0) + short(0)], 0, []),
        ("DPOWD#", [long(2), long(10)], 1024, []),
        ("RPOWR#", [short(9), short(0.5)], 3, []),
        ("DPOWD#", [long(0), long(2)], 0, []),
        ("DPOWD#", [long(0), long(0)], 0, [245]),
        ("DPOWD#", [long(-2), long(2)], 4, [263]),
        ("DPOWD#", [long(1e70), long(1e75)], LARGEST, [262]),
        ("DPOWI#", [long(-2), integer(-3)], -0.125, []),
        ("DPOWI#", [long(7), integer(0)], 1, []),
        ("DPOWI#", [long(0), integer(0)], 0, [243]),
        ("DPOWI#", [long(2), integer(300)], LARGEST, [207, 207]),
        ("RPOWI#", [short(3), integer(17)], value_of(short(3 * value_of(short(3**16)))), []),
        ("RPOWI#", [short(0), integer(-1)], 0, [242]),
    ],
)
def test_special_values_and_standard_corrections(name, arguments, result, numbers):
    rig = Rig()
    found = value_of(rig.call(name, *arguments)[0])
    assert (found if isinstance(result, int | Fraction) else float(found), rig.numbers()) == (result, numbers)


@pytest.mark.parametrize(
    ("base", "power", "result", "numbers"),
    [
        (-3, 5, -243, []),
        (2, -7, 0, []),
        (-1, -7, -1, []),
        (1, -2, 1, []),
        (5, 0, 1, []),
        (0, 3, 0, []),
        (3, 40, 3**40, []),
        (0, 0, 0, [241]),
    ],
)
def test_integer_powers_wrap_and_truncate(base, power, result, numbers):
    rig = Rig()
    rig.call("IPOWI#", integer(base), integer(power))
    assert (rig.machine.general(0), rig.numbers()) == (result % 2**32, numbers)


@pytest.mark.parametrize(("prefix", "number"), [("C", short), ("CD", long)])
@pytest.mark.parametrize(
    ("name", "arguments", "result", "error"),
    [
        ("MUL#", [1 + 2j, 3 - 4j], 11 + 2j, None),
        ("DIV#", [11 + 2j, 3 - 4j], 1 + 2j, None),
        ("DIV#", [2.0**200 * (1 + 3j), 2.0**200 * 1j], 3 - 1j, None),
        ("POWI#", [1 + 2j, 5], 41 - 38j, None),
        ("POWI#", [1 + 1j, -2], -0.5j, None),
        ("SQRT", [-4 + 0j], 2j, None),
        ("SQRT", [3 - 4j], 2 - 1j, None),
        ("SQRT", [0j], 0j, None),
        ("LOG", [1 + 0j], 0j, None),
        ("EXP", [0j], 1 + 0j, None),
        ("EXP", [1e20j], 0j, 272),
        ("SIN", [1e20 + 0j], 0j, 274),
    ],
)
def test_complex_results(prefix, number, name, arguments, result, error):
    rig = Rig()
    stored = [integer(z) if isinstance(z, int) else number(z.real) + number(z.imag) for z in arguments]
    assert complex(*map(value_of, rig.call(prefix + name, *stored))) == result
    assert rig.numbers() == ([error + 10 * (prefix == "CD")] if error else [])


def answer(rig, name, *arguments):
    rig.call(name, *map(integer, arguments), integer(0))
    return int.from_bytes(rig.machine.read(DATA + 24 * len(arguments), 4))


def test_testing_an_indicator_resets_it():
    rig = Rig()
    rig.call("DPOWI#", long(1e70), integer(2))
    assert [answer(rig, "OVERFL"), answer(rig, "OVERFL"), answer(rig, "DVCHK")] == [1, 2, 2]
    rig.call("DPOWI#", long(1e-70), integer(-2))
    assert [answer(rig, "OVERFL"), answer(rig, "DVCHK"), answer(rig, "DVCHK")] == [3, 1, 2]


def test_sense_lights():
    rig = Rig()
    for light in (1, 0, 2, 4, 5):
        rig.call("SLITE", integer(light))
    assert [answer(rig, "SLITET", light) for light in (1, 2, 2, 3, 4, 0)] == [2, 1, 2, 2, 1, 2]
    assert rig.numbers() == [216, 216]


def test_exit_is_a_quiet_stop():
    rig = Rig()
    rig.call("EXIT")
    assert rig.machine.read(rig.machine.next_address - 2, 4) == bytes([0x0A, Call.STOP, 0x07, 0xFE])
    assert not rig.machine.console


def test_modules_stand_alone_and_unknown_names_have_none():
    assert all(not module_for(row[0]).externals for row in FUNCTIONS)
    assert module_for("SIN") is module_for("COS") is not module_for("DCOS")
    assert module_for("ROOT") is None
