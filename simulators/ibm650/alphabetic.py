"""The alphabetic device, which turns a card column into two digits and back [MAN].

It has the special-character option. Any other pattern of holes reads as 00 [1E], and any other code punches a blank.
"""

from typing import Final

_CHARACTERS: Final = {
    f"{code:02}": character
    for first, characters in (
        (0, " "),
        (18, ".)+"),
        (28, "$*-/"),
        (38, ",("),
        (48, "='"),
        (61, "ABCDEFGHI"),
        (71, "JKLMNOPQR"),
        (82, "STUVWXYZ"),
        (90, "0123456789"),
    )
    for code, character in enumerate(characters, first)
}
CODES: Final = {character: code for code, character in _CHARACTERS.items()}
# The commercial keypunch prints other signs for the same holes.
CODES.update({commercial: CODES[fortran] for commercial, fortran in zip("<&%#@", ")+(='", strict=True)})


def encode(characters: str) -> str:
    return "".join([CODES.get(character, "00") for character in characters])


def decode(digits: str) -> str:
    return "".join([_CHARACTERS.get(digits[at : at + 2], " ") for at in range(0, len(digits), 2)])
