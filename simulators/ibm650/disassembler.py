"""Words as instructions, in SOAP's mnemonics."""

from simulators.ibm650.addresses import tag_of, untagged
from simulators.ibm650.operations import OPS
from simulators.ibm650.words import INVALID, MAGNITUDE, format_word


def fields(word: int) -> tuple[int, int, int]:
    """A word's operation code, data address and instruction address."""
    code, addresses = divmod(word & MAGNITUDE, 10**8)
    return code, *divmod(addresses, 10**4)


def disassemble(word: int) -> str:
    """Write a word as an instruction such as `RAL 1951A 1309`, where a letter names an index register.

    A word that is no instruction is left as it is.
    """
    code, data, following = fields(word)
    if code not in OPS or word >= INVALID:
        return format_word(word)
    return f"{OPS[code].soap} {_address(data)} {_address(following)}"


def _address(written: int) -> str:
    return f"{untagged(written):04}{('', 'A', 'B', 'C')[tag_of(written)]}"
