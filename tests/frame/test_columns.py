import pytest

from simulators.columns import columns, text_width


def test_the_last_mark_stands_for_the_other_columns():
    assert columns([("a", "1", "22"), ("bbb", "333", "")], "<>") == ["a      1  22", "bbb  333"]


@pytest.mark.parametrize(("text", "width"), [("wheat", 5), ("小麦", 4), ("ble\u0301", 3), ("blé", 3), ("ข้าวสาลี", 6)])
def test_a_cell_is_padded_by_its_width_on_the_screen(text, width):
    assert text_width(text) == width
    assert columns([(text, "1"), ("12345678", "2")], "<")[0] == text + " " * (10 - width) + "1"


def test_no_rows_give_no_lines():
    assert columns([], "<>") == []
