import random
from fractions import Fraction

import pytest

from simulators.s360.hexfloat import from_fraction, to_fraction
from simulators.s360.machine import S360
from simulators.s360.operations import BY_MNEMONIC

pytestmark = pytest.mark.machine


def operand(chance):
    """Runs of 0 and F are where carries and quotient guesses go wrong."""
    alphabet = chance.choice(["0123456789ABCDEF", "0F", "01", "FFFFE", "00001", "78"])
    fraction = int("".join(chance.choices(alphabet, k=14)), 16) or 1
    return chance.getrandbits(1) << 63 | chance.randrange(52, 76) << 56 | fraction


def result(machine, mnemonic, first, second):
    machine.write(0, bytes((BY_MNEMONIC[mnemonic].code, 0x02)))
    machine.set_floating(0, first)
    machine.set_floating(2, second)
    machine.jump(0)
    assert machine.run(1).cause == "budget"
    return machine.floating(0)


def cut(bits, digits):
    return to_fraction(bits >> 4 * (14 - digits) << 4 * (14 - digits))


@pytest.mark.parametrize(("precision", "trials"), [(14, 10000), (12, 1000), (10, 1000), (8, 1000)])
def test_long_products_and_quotients_are_the_exact_ones_truncated(precision, trials):
    chance, machine = random.Random(precision), S360(precision=precision)
    for _ in range(trials):
        first, second = operand(chance), operand(chance)
        left, right = cut(first, precision), cut(second, precision)
        assert result(machine, "MDR", first, second) == from_fraction(left * right)
        if right:
            assert result(machine, "DDR", first, second) == from_fraction(left / right, precision)


def test_a_short_product_is_exact_and_a_short_quotient_keeps_the_low_half():
    chance, machine = random.Random(6), S360(precision=8)
    for _ in range(2000):
        first, second = operand(chance), operand(chance)
        left, right = cut(first, 6), cut(second, 6)
        assert to_fraction(result(machine, "MER", first, second)) == left * right
        if right:
            assert result(machine, "DER", first, second) == from_fraction(left / right, 6) | first & 0xFFFFFFFF


def test_the_precision_switch_leaves_adds_whole():
    assert result(S360(precision=8), "ADR", 0x4110000000000001, 0x4110000000000001) == 0x4120000000000002


def test_double_shifts_agree_with_unbounded_integers():
    chance, machine = random.Random(1), S360()
    for count in range(64):
        for value in (0, -1, -(2**63), 2**63 - 1, chance.getrandbits(64) - 2**63):
            expected = {
                "SRDL": value % 2**64 >> count,
                "SLDL": value << count,
                "SRDA": value >> count,
                "SLDA": (value << count) % 2**63 | value & 2**63,
            }
            for mnemonic, shifted in expected.items():
                machine.write(0, bytes((BY_MNEMONIC[mnemonic].code, 0x20, 0, count)))
                machine.set_general(2, value >> 32)
                machine.set_general(3, value)
                machine.jump(0)
                machine.run(1)
                assert machine.general(2) << 32 | machine.general(3) == shifted % 2**64
            assert (machine.registers()["cc"] == "3") == (not -(2**63) <= value << count < 2**63)


@pytest.mark.parametrize(
    ("value", "digits", "bits"),
    [
        (Fraction(0), 14, 0),
        (Fraction(1), 14, 0x4110000000000000),
        (Fraction(-1, 10), 14, 0xC019999999999999),
        (Fraction(1, 10), 6, 0x4019999900000000),
        (Fraction(16) ** -65, 14, 0x0010000000000000),
        (Fraction(16**63 - 1), 14, 0x7FFFFFFFFFFFFFFF),
    ],
)
def test_the_host_truncates(value, digits, bits):
    assert from_fraction(value, digits) == bits
    assert from_fraction(to_fraction(bits)) == bits


@pytest.mark.parametrize("value", [Fraction(16**63), Fraction(1, 16**65 + 1)])
def test_the_host_refuses_a_number_out_of_range(value):
    with pytest.raises(OverflowError):
        from_fraction(value)
