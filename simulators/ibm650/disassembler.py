"""Words as instructions, in SOAP's mnemonics."""

from simulators.ibm650.addresses import DRUM_END, large_drum_tags, tag_of, untagged
from simulators.ibm650.operations import OPS
from simulators.ibm650.words import INVALID, MAGNITUDE, format_word

_TAGS = ("", "A", "B", "C")


def fields(word: int) -> tuple[int, int, int]:
    """A word's operation code, data address and instruction address."""
    code, addresses = divmod(word & MAGNITUDE, 10**8)
    return code, *divmod(addresses, 10**4)


def disassemble(word: int, drum_end: int = DRUM_END) -> str:
    """Write a word as an instruction such as `RAL 1951A 1309`, where a letter names an index register.

    A word that is no instruction is left as it is.
    """
    code, data, following = fields(word)
    if code not in OPS or word >= INVALID:
        return format_word(word)
    tagged = (untagged(data), tag_of(data), untagged(following), tag_of(following))
    data, data_tag, following, following_tag = tagged if drum_end == DRUM_END else large_drum_tags(data, following)
    return f"{OPS[code].soap} {data:04}{_TAGS[data_tag]} {following:04}{_TAGS[following_tag]}"
