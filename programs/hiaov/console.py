"""The storage-entry switches, through which the operator tells HI-AOV what to compute."""

from __future__ import annotations

import re
from typing import NamedTuple

from simulators.errors import InputError

LOADING = "7019511299"  # reads the first card, and then the third

# While the data go through, the word is a no-op that leads to the read of the next card.
_SETTING = re.compile(r"([+-]?)(?:00|70)([01][0-9]{3}12[89][89])([+-]?)")


class Console(NamedTuple):
    """A setting of the storage-entry switches."""

    digits: str
    minus: bool  # a card is punched for each variable as each D class ends

    @classmethod
    def parse(cls, text: str, place: str = "--console") -> Console:
        """Read a setting. The operation may be given as 70, as it is for loading: the operator turns it to 00."""
        found = _SETTING.fullmatch("".join(text.split()))
        if not found or (found[1] and found[3]):
            raise InputError(
                f"{place}: HI-AOV does not accept the console setting {text!r}; "
                "it must be 00195112 and two digits, each 8 or 9, then + or -, as in 0019511299+"
            )
        return cls("00" + found[2], "-" in (found[1], found[3]))

    @property
    def analysis(self) -> bool:
        return self.digits[-2] == "9"

    @property
    def coefficients(self) -> bool:
        return self.digits[-1] == "9"

    @property
    def word(self) -> str:
        """The setting, as the machine's `console` switch takes it."""
        return self.digits + ("-" if self.minus else "")

    def __str__(self) -> str:
        return self.digits + ("-" if self.minus else "+")
