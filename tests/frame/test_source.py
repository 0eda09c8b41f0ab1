import pytest

from anovarium import InputError, Source

TEXT = "first 'card'\n\n  third -1\n"
LINES = ["first 'card'", "", "  third -1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("final", [True, False])
def test_encoding_and_line_ends_change_nothing(encoding, end, final):
    text = TEXT if final else TEXT.rstrip("\n")
    assert Source("f", text.replace("\n", end).encode(encoding)).lines() == LINES


def test_word_processor_punctuation_is_made_plain():
    assert Source.of_text("f", "first \u2018card\u2019\n\n\xa0 third \u22121\n\x1a").lines() == LINES


def test_a_binary_file_is_refused_with_the_place():
    with pytest.raises(InputError, match=r"f, line 2, column 3: .* binary"):
        Source("f", b"abc\nde\x00\x01\x02").text()


def test_an_unreadable_file_is_named(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match=f"{path.name}: cannot be read"):
            Source.read(path)
