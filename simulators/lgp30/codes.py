"""The Flexowriter's 64 codes [PM p. 33]. The top four bits of a code are the digit that it enters in 4-bit mode."""

from typing import Final

START_READER: Final = 0  # as the track of a P order; on tape it is a blank frame
LOWER_CASE: Final = 4
UPPER_CASE: Final = 8
COLOUR_SHIFT: Final = 12
CARRIAGE_RETURN: Final = 16
BACKSPACE: Final = 20
TAB: Final = 24
STOP_CODE: Final = 32
DELETE: Final = 63

# What each code types, by case. A NUL stands for a code that leaves no mark.
_MARKS = (
    ("\0z0 ", "\0Z) "),
    ("\0b1-", "\0BL_"),
    ("\0y2+", "\0Y*="),
    ("\0r3;", '\0R":'),
    ("\ni4/", "\nIΔ?"),
    ("\bd5.", "\bD%]"),
    ("\tn6,", "\tN$["),
    ("\0m7v", "\0MπV"),
    ("'p8o", "'PΣO"),
    ("\0e9x", "\0E(X"),
    ("\0uf\0", "\0UF\0"),
    ("\0tg\0", "\0TG\0"),
    ("\0hj\0", "\0HJ\0"),
    ("\0ck\0", "\0CK\0"),
    ("\0aq\0", "\0AQ\0"),
    ("\0sw\0", "\0SW\0"),
)
LOWER: Final = "".join(lower for lower, _ in _MARKS)
UPPER: Final = "".join(upper for _, upper in _MARKS)
