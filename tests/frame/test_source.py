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


@pytest.mark.parametrize("encoding", ["cp1252", "cp1250", "mac_roman", "cp932", "gbk", "cp949", "cp950"])
def test_curly_apostrophes_are_found_in_any_code_page(encoding):
    assert Source("f", "12\u2019ab\u2019\u2019".encode(encoding)).text() == "12'ab''"


def test_letters_of_the_western_page_are_not_taken_for_punctuation():
    assert Source("f", "VOCÊ PÕE".encode("cp1252")).text() == "VOCÊ PÕE"


def test_an_older_editor_may_have_added_to_a_utf8_file():
    assert Source("f", "1\u2019é".encode() + "2\u2019é".encode("cp1252")).text() == "1'é2'é"


@pytest.mark.parametrize("padding", ["\x1a" * 90, "\x1a\r\n", "\0" * 40, "\f\n"])
def test_padding_after_the_text_is_no_part_of_it(padding):
    assert Source.of_text("f", TEXT + padding).lines() == LINES


@pytest.mark.parametrize("end", ["\x85", "\u2028", "\u2029"])
def test_unicode_line_ends_end_lines(end):
    assert Source.of_text("f", TEXT.replace("\n", end).replace("-", "\u2011")).lines() == LINES


def test_rich_text_is_refused_by_name():
    with pytest.raises(InputError, match=r"f: this is rich text \(RTF\); save it as plain text"):
        Source("f", rb"{\rtf1\ansi 12'}").text()


@pytest.mark.parametrize("final", ["", "\n"])
def test_a_limit_of_lines_is_exact(final):
    source = Source.of_text("f", "a\nb\nc" + final)
    assert source.lines(3) == [*"abc"]
    with pytest.raises(InputError, match="f: longer than the limit of 2 lines"):
        source.lines(2)


def test_a_letter_and_its_accent_take_one_column_unless_that_is_declined():
    source = Source.of_text("deck", "cafe\u0301\n")
    assert source.lines() == ["caf\xe9"]
    assert source.lines(compose=False) == ["cafe\u0301"]
