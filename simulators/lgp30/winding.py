"""What an operator winds past on a tape as it is found: titles, blank tape, and marks after the last word.

The machine would take a title's last characters for part of the first word, and load the program one word off. So a
tape for the input routine is first read here by the rules of 10.4, which also tells where its words will go.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple

from simulators.errors import InputError
from simulators.lgp30 import codes
from simulators.lgp30.flexowriter import enters
from simulators.lgp30.tapes import AS_PUNCHED, Tape
from simulators.lgp30.words import DRUM_WORDS, SECTORS, address_of, format_address, parse_word

# A tape is looked at as one character a frame: the key that enters, a gap, or a control that parts nothing.
# A code that has no key is shown as the digit that it enters.
_BLANK, _CONTROL = "\0", "\1"
_GAPS = {codes.START_READER: _BLANK, codes.CARRIAGE_RETURN: "\n", codes.TAB: "\t", codes.STOP_CODE: "'"}
_KEYS = "".join(
    _GAPS.get(code) or (mark.replace("\0", codes.LOWER[code - 1]) if enters(code) else _CONTROL)
    for code, mark in enumerate(codes.LOWER)
)
_UNENTERED = str.maketrans("", "", f"{_BLANK}{_CONTROL}\n\t")
_LEADER = _BLANK * 8  # enough blank tape to part two programs

_HEX = "[0-9fgjkqw]"
_ORDER = "[zbyridnmpeuthcas]"
_CODE_WORD = re.compile(f"[;/.,]000[0-9]{{4}}|\\+00{_ORDER}[0-9]{{4}}|v{_HEX}{{7}}")
_WHOLE_WORD = re.compile(f"[08]0[0x]{_ORDER}[0-9]{{4}}|{_CODE_WORD.pattern}")
_NUMBER = re.compile("0000[0-9]{4}")  # a Z order without its letter; an empty word is one
_NO_PROSE = re.compile(f"[^ ]{{0,4}}{_HEX}{{4}}|{_HEX}*")
_RELOCATABLE_HEX = re.compile(f"m{_HEX}{{2}}k{_HEX}{{4}}")  # opens a block for the LGP-21's input routine
_LONGEST_MARK = 4  # the frames that a tear or the reader's lid leaves


class Word(NamedTuple):
    """The frames up to a stop code."""

    start: int
    keys: str  # without the stop code

    @property
    def end(self) -> int:
        return self.start + len(self.keys) + 1

    @property
    def entered(self) -> str:
        return self.keys.translate(_UNENTERED)

    @property
    def read(self) -> str:
        """The eight characters that stay in the accumulator. A space enters as zero."""
        return self.entered[-8:].replace(" ", "0").rjust(8, "0")

    @property
    def written(self) -> str:
        """The word as it would be punched afresh, with no remark."""
        return self.entered[-8:].lstrip(" ").replace(" ", "0")

    @property
    def first_key(self) -> int:
        return self.end - 1 - len(self.keys.lstrip(f"{_BLANK}{_CONTROL}\n\t "))

    @property
    def last_line(self) -> Word:
        start = max(map(self.keys.rfind, (_BLANK, "\n", "\t"))) + 1
        return Word(self.start + start, self.keys[start:])


class Contents(NamedTuple):
    """A tape for the input routine, and what loading it will do."""

    tape: Tape  # without what the operator winds past
    words: list[Word]  # that the input routine reads, apart from transfers
    transfers: list[int]  # the address of each `.` word
    stored: set[int]  # the addresses that it fills, as far as they are known
    is_cut_short: bool  # it ends where the input routine still expects words of a group


def words_of(tape: Tape) -> Iterator[Word]:
    start = 0
    for keys in _keys(tape).split("'")[:-1]:
        yield Word(start, keys)
        start += len(keys) + 1


def has_code_words(tape: Tape) -> bool:
    return any(_CODE_WORD.fullmatch(word.read) for word in words_of(tape))


def places_itself(tape: Tape) -> bool:
    """Say whether a tape opens with a start-fill word or a hex fill, and so needs no origin."""
    whole = (word.last_line.read for word in words_of(tape) if _WHOLE_WORD.fullmatch(word.last_line.read))
    return next((word for word in whole if word[0] != "/"), " ")[0] in ";v"


def without_trailer(tape: Tape, is_program: bool = True, as_punched: bool = False) -> Tape:
    """Take a tape out after its last stop code, unless what follows may be a word that has lost its own."""
    if codes.STOP_CODE not in tape.codes:
        raise InputError(f"{tape.name}: the tape has no stop code ('), so it holds no word")
    end = tape.codes.rindex(codes.STOP_CODE) + 1
    tail = Word(end, _keys(tape, end))
    marks = tail.entered.split()
    if not marks:
        return tape.without(range(end, len(tape.codes)))
    is_stray = _BLANK in tail.keys[: tail.first_key - end] and len(marks[-1]) <= _LONGEST_MARK
    last = Word(end, tail.last_line.entered.rpartition(" ")[2])
    is_remark = is_program and (len(marks) > 1 or not _may_begin_a_word(marks[0])) and not _is_whole(last)
    if as_punched or not (is_stray or is_remark):
        return tape
    remark = f"{tape.place(tail.first_key)}: passed over {_quoted(tail)}, after the last stop code."
    return tape.without(range(end, len(tape.codes)), remark=remark)


def survey(tape: Tape, origin: int | None, checksums: bool = True, to_the_end: bool = True) -> Contents:
    """Read a tape as the input routine will, and wind past its titles. One that is in doubt is refused.

    Unless `to_the_end`, what follows the word that starts the program is the program's own to read.
    """
    cuts: list[tuple[Word, str]] = []
    kept: list[Word] = []
    transfers: list[int] = []
    stored: set[int] = set()
    pointer = origin
    words = list(words_of(tape))
    at, opening = 0, True
    while at < len(words):
        if opening and (passed := _preamble(tape, words, at)):
            cuts.append(passed)
            at = next(index for index in range(at, len(words)) if words[index].end > passed[0].end)
            words[at] = Word(passed[0].end - 1, words[at].keys[passed[0].end - 1 - words[at].start :])
        word = words[at]
        if word.read != word.last_line.read and _is_whole(word.last_line):
            cuts.append((Word(word.start, word.keys[: word.last_line.start - word.start]), "the title"))
            word = word.last_line
        _check(tape, word, opening)
        code = word.read[0] if _CODE_WORD.fullmatch(word.read) else ""
        address = _decimal(word.read) if code != "v" else address_of(parse_word(word.read[4:]))
        following = 0
        if code == ";":
            pointer = address
        elif code == "v":
            count = parse_word(word.read[1:4])
            stored.update(range(address, address + count))
            following = count + checksums
        elif code == "+":
            following = 1
        elif code in ("", ","):
            following = address if code else 0
            count = following if code else 1
            if pointer is not None:
                stored.update(range(pointer, pointer + count))
                pointer += count
        if code == ".":
            transfers.append(address)
        else:
            kept += [word, *words[at + 1 : at + 1 + following]]
        if (code == "." and address and not to_the_end) or word.read.startswith("+00u"):
            break
        at, opening = at + 1 + following, code == "."
    wound = tape.without(*(range(cut.start, cut.end - 1) for cut, _ in cuts), remark=_remark(tape, cuts))
    return Contents(wound, kept, transfers, {address % DRUM_WORDS for address in stored}, at > len(words))


def check_room(name: str, stored: set[int], filled: Mapping[str, Set[int]]) -> None:
    """Refuse a tape that would be loaded over something else."""
    for owner, addresses in filled.items():
        if shared := stored & addresses:
            span = f"{format_address(min(shared))}-{format_address(max(shared))}"
            raise InputError(f"{name}: it would be loaded over {owner}, at {span}")


def _preamble(tape: Tape, words: list[Word], at: int) -> tuple[Word, str] | None:
    """Find what stands before a program and has stop codes of its own, where it is certain to be no part of it."""
    first = words[at]
    is_foreign = _RELOCATABLE_HEX.fullmatch(first.last_line.read)
    if not is_foreign and (_is_whole(first) or _is_whole(first.last_line)):
        return None
    later = (words[index] for index in range(at + 1, len(words)))
    whole = (word for word in later if _is_whole(word.last_line))
    if is_foreign:
        what = "a copy in the LGP-21's relocatable hex, which 10.4 cannot read, from"
        if not (program := next((word for word in whole if _LEADER in word.keys), None)):
            raise InputError(f"{tape.place(first.last_line.start)}: this is {what} {_quoted(first.last_line)} on")
    else:
        what, program = "the title", next(whole, None)
        places = program is not None and program.last_line.read[0] in ";/v"
        if _NUMBER.fullmatch(first.read) and not places:
            _check_lone_number(tape, first, words[at + 1 : at + 2])
        if _NUMBER.fullmatch(first.read) or program is None or not places:
            return None
    return Word(first.start, _keys(tape, first.start, program.last_line.start)), what


def _check_lone_number(tape: Tape, word: Word, following: list[Word]) -> None:
    """Refuse a tape that opens with a bare number or stop code on a line of its own: a serial number would do so."""
    if following and following[0].keys.startswith(("\n", _BLANK)) and _is_whole(following[0].last_line):
        raise InputError(
            f"{tape.place(word.first_key)}: cannot tell whether this stop code ends a title or the first word, which "
            f"has no order letter. Delete it, or write the word as z{word.read[4:]}; {AS_PUNCHED}"
        )


def _check(tape: Tape, word: Word, opening: bool) -> None:
    """Refuse prose, which the input routine would store as an order. A bad code word is for the routine to find."""
    if _is_whole(word) or _NUMBER.fullmatch(word.read):
        return
    keys = word.entered.lstrip(" ")
    if _NO_PROSE.fullmatch(keys) and (len(keys) > _LONGEST_MARK or not opening):
        return
    raise InputError(
        f"{tape.place(word.first_key)}: cannot tell whether {_quoted(word)} is a title or a word of the program. "
        f"Put a title on a line of its own, with no stop code ('); {AS_PUNCHED}"
    )


def _remark(tape: Tape, cuts: list[tuple[Word, str]]) -> str:
    if not cuts:
        return ""
    (first, what), *others = cuts
    more = f", and other text that would have joined a word ({len(others):,} more)" if others else ""
    return f"{tape.place(first.first_key)}: wound past {what} {_quoted(first)}{more}."


def _is_whole(word: Word) -> bool:
    return bool(_WHOLE_WORD.fullmatch(word.read))


def _may_begin_a_word(keys: str) -> bool:
    return bool(re.fullmatch(f"[;/.,+v]?[08]*x?{_ORDER}?{_HEX}*", keys))


def _decimal(read: str) -> int:
    return int(read[4:6]) * SECTORS + int(read[6:]) if read[4:].isdigit() else 0


def _keys(tape: Tape, start: int = 0, end: int | None = None) -> str:
    return tape.codes[start:end].decode().translate(_KEYS)


def _quoted(word: Word) -> str:
    text = " ".join(word.keys.replace(_CONTROL, "").replace(_BLANK, " ").split())
    text = re.sub("(?<=[a-z])1(?=[a-z])", "l", text)  # one key serves for both
    return f'"{text}"' if len(text) <= 40 else f'"{text[:40]}..."'
