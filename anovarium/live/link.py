"""A link to a moment: the visitor's data, what they did at the console, and an instruction count."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple
from urllib.parse import parse_qsl, urlencode

from simulators.errors import InputError

MOST_CHARACTERS = 100_000  # of a visitor's cards or table

_TOUCH = re.compile(r"([0-9]{1,18}) (press|set) (\S+) ?(.*)")


class Touch(NamedTuple):
    """A key that was pressed, or a switch that was set."""

    at: int
    verb: Literal["press", "set"]
    target: str
    position: str = ""


class Link(NamedTuple):
    """All that is needed to bring a live page to one moment of a run."""

    at: int | None = None  # None for where the page opens
    data: str | None = None  # None for the sample
    roles: dict[str, str] | None = None  # of the columns, if the data are a table
    touches: tuple[Touch, ...] = ()

    def fragment(self) -> str:
        """Give the text that follows the `#`."""
        pairs = [("at", str(self.at)), *(("do", " ".join(map(str, touch)).strip()) for touch in self.touches)]
        if self.data is not None:
            pairs.append(("cards" if self.roles is None else "table", self.data))
        return urlencode([*pairs, *(self.roles or {}).items()], errors="replace")

    @classmethod
    def parse(cls, fragment: str) -> Link:
        pairs = parse_qsl(fragment, keep_blank_values=True)
        fields = dict(pairs)
        at, cards, table = (fields.pop(name, None) for name in ("at", "cards", "table"))
        if at is not None and not re.fullmatch("[0-9]{1,18}", at):
            raise InputError("the link is damaged: its moment is no count of instructions")
        touches = []
        for text in (value for name, value in pairs if name == "do"):
            if not (found := _TOUCH.fullmatch(text)):
                raise InputError("the link is damaged: it names no key or switch")
            touches.append(Touch(int(found[1]), "press" if found[2] == "press" else "set", found[3], found[4]))
        data, roles = (cards, None) if table is None else (table, fields)
        return cls(None if at is None else int(at), data, roles, tuple(touches))
