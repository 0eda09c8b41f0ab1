"""Words as instructions, in the notation of the coding sheets."""

from simulators.lgp30.operations import OPS, TEST
from simulators.lgp30.words import SIGN, address_of, format_address, order_of


def disassemble(word: int) -> str:
    """Write a word as an order, such as `B2436`.

    Every word is an instruction: the machine ignores the bits that this leaves out.
    """
    order = order_of(word)
    sign = "800" if order == TEST and word & SIGN else ""
    return f"{sign}{OPS[order].letter.upper()}{format_address(address_of(word))}"
