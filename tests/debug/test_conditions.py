import pytest

from simulators.debug.conditions import parse_condition
from simulators.errors import InputError
from tests.debug.rig import counting, obey

pytestmark = pytest.mark.machine


@pytest.fixture(scope="module")
def job():
    session = counting()
    obey(session, "deposit 1951 6010031007", "deposit 1952 123-", "step 3001")
    return session.job


@pytest.mark.parametrize(
    "text",
    [
        "upper == 0", "UPPER=0000000000+", "[1951] = 6010031007", "mem[1951]==6010031007", "@1951 > 6e9",
        "[1952] == -123", "[1952] == 0000000123-", "[ 1952 ] < 0", "lower == 0x3E8", "1000 == lower", "lower == [100]",
        "instructions == 3,001", "instructions >= 3_001 && cycles > instructions", "seconds > 0.5", "lines == 0",
        "pc == 0001", "not upper", "lower", "!(upper != 0)", "lower <> 5", "lower.GT.5.AND..NOT.upper.NE.0",
        "upper == 1 and lower == 1 or true", "not (upper == 0 and (lower == 1 or lower == 2))", "1 == 1", "$a == 0",
    ],
)  # fmt: skip
def test_a_condition_holds_however_it_is_spelt_and_its_denial_does_not(job, text):
    assert parse_condition(job, text).holds()
    assert not parse_condition(job, f"not ({text})").holds()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("uper == 0", "neither a number nor a name"), ("upper ==", "lacks a value"), ("(upper", "not closed"),
        ("upper 0", "should end"), ("[2000] == 0", "no address 2000"), ("1 < lower < 3", "should end"),
        ("__import__('os').system('true')", "neither|cannot read"), ("(" * 99 + "1" + ")" * 99, "nested deeper"),
        ("not " * 99 + "1", "nested deeper"), ("1 or " * 999 + "1", "longer than"),
        ("upper == " + "9" * 500, "too long"),
    ],
)  # fmt: skip
def test_a_bad_condition_is_explained(job, text, said):
    with pytest.raises(InputError, match=said):
        parse_condition(job, text)
