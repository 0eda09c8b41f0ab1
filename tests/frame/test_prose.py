import pytest

from simulators.prose import counted, listed, named_spans, runs


def test_only_a_count_of_one_is_singular():
    assert [counted(count, "card") for count in (0, 1, 1200)] == ["0 cards", "1 card", "1,200 cards"]


def test_the_last_of_a_list_follows_and():
    assert [listed(list(parts)) for parts in ("", "a", "ab", "abc")] == ["", "a", "a and b", "a, b and c"]


def test_a_gap_or_a_step_back_ends_a_run():
    assert runs([1, 2, 4, 3, 4]) == [range(1, 3), range(4, 5), range(3, 5)]


@pytest.mark.parametrize(
    ("numbers", "most", "text"),
    [
        ([3], None, "line 3"),
        ([3, 4], None, "lines 3-4"),
        ([1, 3, 4, 7, 8, 9], 3, "lines 1, 3-4, 7-9"),
        ([1, 3, 4, 7, 8, 9], 2, "lines 1, 3-4 and 3 more"),
    ],
)
def test_numbers_beyond_the_first_runs_are_counted(numbers, most, text):
    assert named_spans("line", numbers, most) == text
