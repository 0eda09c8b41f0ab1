"""Our program input routine, which reads the tapes of Royal McBee's 10.4, and the tape that loads it."""

from functools import cache
from pathlib import Path

from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.words import format_word
from simulators.media.source import Source

_WORDS_A_LINE = 8


def words() -> dict[int, int]:
    """Each word of 0000-0263, as the bootstrap tape leaves it."""
    return dict.fromkeys(range(FIRST_FREE), 0) | _assembled("input_routine.asm").words


def bootstrap_tape() -> str:
    """Pairs of a `c` order and a word for the operator to fill, a `u` order, and then what that loop reads.

    The loop stops when the routine is on the drum, and Start enters it.
    """
    loop = _assembled("bootstrap.asm")
    assert loop.start is not None
    lines = [f"{_by_hand('c', address)}'{format_word(word)}'" for address, word in loop.words.items()]
    lines.append(f"{_by_hand('u', loop.start)}'")
    routine = [format_word(word).lstrip("0") + "'" for word in words().values()]
    lines += ["".join(routine[at : at + _WORDS_A_LINE]) for at in range(0, len(routine), _WORDS_A_LINE)]
    return "".join(f"{line}\n" for line in lines)


def _by_hand(letter: str, address: int) -> str:
    """An order as it is entered at the console, where nothing converts a decimal address."""
    return letter + format_word(address << 2)[4:]


@cache
def _assembled(name: str) -> Program:
    return Program(Source.read(Path(__file__).with_name(name)), 0)
