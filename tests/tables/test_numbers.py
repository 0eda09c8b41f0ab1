import random
from decimal import Decimal
from fractions import Fraction

import pytest

from analysis.errors import DataError
from analysis.nested import nested_anova
from analysis.tables.roles import Roles
from tests.support import shared
from tests.tables.support import read, rows_of

ONE_WAY = Roles(("y",), ("g",))


def column(texts, delimiter="\t", **reading):
    return read(f"g{delimiter}y\n" + "".join(f'a{delimiter}"{text}"\n' for text in texts), ONE_WAY, **reading)


def values(texts, delimiter="\t", **reading):
    return [row[-1] and float(row[-1]) for row in rows_of(column(texts, delimiter, **reading))]


@pytest.mark.parametrize("most", [3, 9, 25])
def test_every_digit_is_kept_and_the_origin_is_taken_off_exactly(most):
    draw = random.Random(most)

    def digits():
        return "".join(draw.choices("0012345679", k=draw.randint(1, most)))

    texts = [draw.choice(["", "-", "+"]) + digits() + draw.choice(["", ".", "." + digits()]) for _ in range(501)]
    response = column(texts).responses["y"]
    exact = [Fraction(Decimal(text)) for text in texts]
    assert [Fraction(int(scaled), 10**response.decimals) for scaled in response.scaled] == exact
    median = sorted(exact)[250]
    assert response.origin == float(median)
    assert response.centred.tolist() == pytest.approx([float(value - median) for value in exact], rel=3e-16, abs=0)


def test_decimals_are_the_fewest_that_hold_every_value():
    response = column(["1.500", "20.0", "3e2", "NA"]).responses["y"]
    assert (response.scaled.tolist(), response.decimals) == ([15, 200, 3000, 0], 1)


@pytest.mark.parametrize(
    ("texts", "delimiter", "expected"),
    [
        (["1.234", "2.345"], ",", [1.234, 2.345]),
        (["1,234", "2,345"], ";", [1.234, 2.345]),
        (["1,234", "2,5"], "\t", [1.234, 2.5]),
        (["1,234", "0,345"], ",", [1.234, 0.345]),
        (["1,234", "2.5"], ",", [1234, 2.5]),
        (["1.234", "2,5"], ";", [1234, 2.5]),
        (["1.234", "1.234.567"], ";", [1234, 1234567]),
        (["1.5", "2,5", "."], ";", [1.5, 2.5, None]),
        (["1'234.5", "12,34,567.5"], ";", [1234.5, 1234567.5]),
    ],
)
def test_the_column_shows_its_decimal_mark(texts, delimiter, expected):
    assert values(texts, delimiter) == expected


@pytest.mark.parametrize(("text", "delimiter"), [("1,234", ","), ("1,234", "\t"), ("1.234", ";")])
def test_a_mark_in_doubt_is_refused_until_it_is_named(text, delimiter):
    with pytest.raises(DataError, match=f"line 3, column 'y': '{text}' may have .* --decimal point"):
        values(["987", text], delimiter)
    found = [values([text], delimiter, decimal=mark)[0] for mark in ("point", "comma")]
    assert found == ([1234, 1.234] if "," in text else [1.234, 1234])


def test_another_response_can_settle_the_mark():
    assert rows_of(read("g\ty\tz\na\t1,234\t2,5\n", Roles(("y", "z"), ("g",))))[0][1] == Decimal("1.234")


def test_further_marks_of_missing_values_match_by_value_or_text():
    assert values(["-99.0", "Lost", "-9.9"], missing=("-99", "lost")) == [None, None, -9.9]


@pytest.mark.parametrize("text", ["inf", "1_000", "1.2.3", "1-2", ".-5", "5%", "(4)", "12\xb2", "e5", "1 2", "9" * 500])
def test_what_is_no_number_is_not_guessed_at(text):
    with pytest.raises(DataError, match=r"line 3, column 'y': .* is not a number"):
        values(["1", text])


@pytest.mark.parametrize("text", ["1e61", "1e-81", "1e9999"])
def test_sizes_past_the_limit_are_refused(text):
    with pytest.raises(DataError, match="past the limit of 60 digits"):
        values([text])


@pytest.mark.parametrize("name", ["SiRstv", "AtmWtAg", *(f"SmLs0{number}" for number in (1, 2, 4, 5, 7, 8))])
def test_nist_sets_keep_14_digits_of_f(name):
    lines = shared("nist-anova", f"{name}.dat").read_text().splitlines()
    certified = float(next(line for line in lines[40:47] if line.startswith("Between")).split()[-1])
    table = read("g,y\n" + "\n".join(",".join(line.split()) for line in lines[60:]), ONE_WAY)
    between, within = nested_anova(table.responses["y"].centred, [table.factors["g"].codes]).ms
    assert between / within == pytest.approx(certified, rel=1e-14, abs=0)
