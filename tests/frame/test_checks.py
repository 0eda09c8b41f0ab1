import pytest

from programs.framework.checks import Expectation

EXPECTED = Expectation("y", "A", "ss", modern=10.004, unit=0.01, bound=0.02, arithmetic="truncation")


@pytest.mark.parametrize(
    ("machine", "defect", "verdict"),
    [
        (10.00, "", "exact"),
        (10.01, "", "arithmetic"),
        (10.03, "", "mismatch"),
        (None, "", "mismatch"),
        (10.00, "overflow: lost digits", "exact"),
        (10.01, "overflow: lost digits", "arithmetic"),
        (10.03, "overflow: lost digits", "defect"),
    ],
)
def test_a_defect_is_blamed_only_outside_the_bound(machine, defect, verdict):
    assert EXPECTED._replace(defect=defect).judge(machine).verdict == verdict


def test_a_count_must_be_equal():
    count = Expectation("y", "A", "df", 3)
    assert [count.judge(value).verdict for value in (3, 4)] == ["exact", "mismatch"]
