import gzip
import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from simulators.fortran.runtime.reading import read_field
from simulators.fortran.runtime.writing import write_field
from simulators.media import ebcdic
from tests.fortran.runtime_rig import integer, long, short

VECTORS = Path(__file__).parents[1] / "vectors" / "output-conversion.jsonl.gz"


@pytest.mark.parametrize(
    ("data", "code", "width", "decimals", "scale", "field"),
    [
        (long("5.9609"), "E", 17, 8, 0, "   0.59609000D 01"),
        (long("-0.001"), "E", 15, 8, 0, "-0.10000000D-02"),
        (long(-1), "E", 14, 8, 0, "-.10000000D 01"),
        (long(-1), "E", 13, 8, 0, "*************"),
        (long(0), "E", 15, 8, 0, " 0.0           "),
        (long("0.999999996"), "E", 15, 8, 0, " 0.10000000D 01"),
        (long(0.5), "E", 12, 4, 1, "  5.0000D-01"),
        (short(123.4375), "E", 12, 4, 2, " 12.3438E 01"),
        (short(123.4375), "E", 12, 4, -1, "  0.0123E 04"),
        (short(0.5), "D", 11, 3, 0, "  0.500E 00"),
        (short(0.125), "F", 6, 2, 0, "  0.13"),
        (short(2.5), "F", 3, 0, 0, " 3."),
        (short("-0.001"), "F", 6, 2, 0, " -0.00"),
        (short(-0.5), "F", 4, 2, 0, "-.50"),
        (b"\x80\0\0\0", "F", 6, 2, 0, "  0.0 "),
        (short(0), "F", 4, 0, 0, "  0."),
        (short("9.9951"), "F", 4, 2, 0, "****"),
        (short(123.4375), "F", 8, 3, -2, "   1.234"),
        (long(Fraction(1, 3)), "F", 22, 20, 0, "0.33333333333333330000"),
        (long(2.5), "G", 12, 4, 0, "   2.500    "),
        (short(999.96875), "G", 11, 3, 0, "   1000.   "),
        (short(-9.9996), "G", 11, 3, 0, "  -10.00   "),
        (short(0.99996), "G", 11, 3, 0, "  1.000    "),
        (short(4096), "G", 12, 4, 0, "   4096.    "),
        (short(65536), "G", 12, 4, 0, "  0.6554E 05"),
        (short(0.03125), "G", 12, 4, 0, "  0.3125E-01"),
        (b"\x7f" + b"\xff" * 7, "E", 12, 4, 0, "  0.7237D 76"),
        (b"\0\x10\0\0", "E", 12, 4, 0, "  0.5398E-78"),
        (integer(-12), "I", 2, 0, 0, "**"),
        (b"\xff\xfe", "I", 3, 0, 0, " -2"),
        (integer(-56), "Z", 10, 0, 0, "  FFFFFFC8"),
        (integer(1234), "Z", 3, 0, 0, "4D2"),
        (b"\1", "L", 3, 0, 0, "  T"),
        (ebcdic.encode("WXYZ"), "A", 2, 0, 0, "WX"),
        (ebcdic.encode("WXYZ"), "A", 6, 0, 0, "  WXYZ"),
    ],
)
def test_output_fields(data, code, width, decimals, scale, field):
    assert write_field(code, width, decimals, scale, data) == field


def test_output_agrees_with_ibm_except_within_a_hair_of_a_tie():
    with gzip.open(VECTORS, "rt") as lines:
        vectors = [json.loads(line) for line in lines]
    wrong = {
        key: [at for at, v in enumerate(vectors) if write_field(key[0], width, 8, 0, bytes.fromhex(v["hex"])) != v[key]]
        for key, width in (("E17_8", 17), ("F22_8", 22))
    }
    assert all(800 <= at < 1900 for at in wrong["E17_8"])  # those built to lie within 4 places of a tie
    assert len(wrong["E17_8"]) <= 211
    assert len(wrong["F22_8"]) <= 9


@pytest.mark.parametrize(
    ("field", "code", "decimals", "scale", "data"),
    [
        ("1    ", "I", 0, 0, integer(10000)),
        (" 1 2 ", "I", 0, 0, integer(1020)),
        ("  &12", "I", 0, 0, integer(12)),
        ("     ", "I", 0, 0, integer(0)),
        ("   -2", "I", 0, 0, b"\xff\xfe"),
        ("12345", "F", 2, 0, long("123.45")),
        ("  1.5", "F", 2, 0, short(1.5)),
        ("15-1", "E", 0, 0, long(1.5)),
        ("1.5E 2", "F", 0, 0, long(150)),
        ("1.5d-1", "D", 0, 0, long("0.15")),
        ("1.5E1    ", "E", 0, 0, b"\x7f" + b"\xff" * 7),
        ("1.5E-1   ", "E", 0, 0, long(0)),
        ("   -", "F", 0, 0, b"\x80\0\0\0"),
        ("1250", "F", 1, 2, short(1.25)),
        ("2.5E+01", "E", 1, 2, short(25)),
        (" 1A", "Z", 0, 0, integer(26)),
        (" FALSE", "L", 0, 0, integer(0)),
        (".TRUE.", "L", 0, 0, b"\1"),
        ("ABCD", "A", 0, 0, ebcdic.encode("ABCD    ")),
        ("ABCDEF", "A", 0, 0, ebcdic.encode("CDEF")),
    ],
)
def test_input_fields(field, code, decimals, scale, data):
    assert read_field(code, decimals, scale, field, len(data)) == (data, -1)


@pytest.mark.parametrize(
    ("field", "code", "data", "offset"),
    [
        ("1O3", "I", integer(103), 1),
        ("1.5", "I", integer(105), 1),
        ("1.5.", "F", short(1.5), 3),
        ("1G", "Z", b"\x10", 1),
    ],
)
def test_a_bad_character_is_placed_and_read_as_zero(field, code, data, offset):
    assert read_field(code, 0, 0, field, len(data)) == (data, offset)


def test_input_is_the_exact_decimal_truncated_and_fourteen_digits_come_back():
    chance = random.Random(1)
    for _ in range(2000):
        digits, power = chance.randrange(10**13, 10**14), chance.randrange(-70, 70)
        data, _ = read_field("D", 0, 0, f".{digits}D{power}", 8)
        assert data == long(digits * Fraction(10) ** (power - 14))
        assert write_field("D", 20, 14, 0, data) == f"0.{digits}D{power: 03}"
