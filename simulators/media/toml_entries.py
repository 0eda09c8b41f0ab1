"""The tables of a TOML file, read so that each fault is reported with its file, line and key."""

from __future__ import annotations

import re
import tomllib
from bisect import bisect_left
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from simulators.errors import InputError
from simulators.media.source import Source
from simulators.prose import unknown

MAX_BYTES = 2**18
MAX_DEPTH = 30  # of tables and lists, one within another
MAX_PATTERN = 500  # characters; the time to compile a pattern grows as the square of its length
_KINDS = {bool: "true or false", str: "text in quotes", int: "a whole number", dict: "a table", list: "a list"}
# What may close a line that leaves a list or a text open, and how many lines are tried for one that can be closed.
_CLOSERS = ("", "]", "]}", "]]", "]}]", '"""', "'''")
_LINES_TRIED = 20
_MOST_BITS = 14_000  # Python will not write a number of more than 4,300 digits
# tomllib's memory grows as the square of the number of parts in a key, so a long one is refused before it is read.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"^[ \t\[]*+(?:{_KEY_PART}\.){{{MAX_DEPTH},}}+{_KEY_PART}[=\]]", re.MULTILINE)
_TOO_DEEP = f"keys and lists can go at most {MAX_DEPTH} deep"


class Entry(NamedTuple):
    """A value in a TOML file, with the keys and indices that lead to it. One that the file lacks is None."""

    value: Any
    source: Source
    path: tuple[str | int, ...] = ()

    @classmethod
    def of_file(cls, source: Source) -> Entry:
        if len(source.data) > MAX_BYTES:
            raise InputError(f"{source.name}: larger than the limit of {MAX_BYTES // 1024} KiB")
        text = source.text(compose=False)
        check_keys(source)
        try:
            document = cls(tomllib.loads(text), source)
        except (ValueError, RecursionError) as error:
            found = re.fullmatch(r"(.*) \(at (line \d+, column \d+)\)", str(error), re.DOTALL)
            place, cause = (found[2], found[1]) if found else (f"line {len(source.lines())}", error)
            raise InputError(f"{source.name}, {place}: not valid TOML: {cause}") from None
        document.check_values()
        return document

    def check_values(self) -> None:
        """Refuse the values that Python could not even quote in a message."""
        if len(self.path) > MAX_DEPTH:
            raise self.fault(_TOO_DEEP)
        if isinstance(self.value, dict | list):
            for entry in self.table().values() if isinstance(self.value, dict) else self.items():
                entry.check_values()
        elif isinstance(self.value, int) and self.value.bit_length() > _MOST_BITS:
            raise self.fault("the number has thousands of digits")

    def fault(self, cause: str) -> InputError:
        keys = ".".join(key for key in self.path if isinstance(key, str))
        return InputError(f"{self.source.name}, line {self._line()}: {f'{keys}: {cause}' if keys else cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Report an `InputError` within as a fault of this entry."""
        try:
            yield
        except InputError as error:
            raise self.fault(str(error)) from None

    def at(self, key: str) -> Entry:
        """Give an entry of this table."""
        return Entry(self._typed(dict, {}).get(key), self.source, (*self.path, key))

    def table(self, keys: Collection[str] | None = None, required: Collection[str] = ()) -> dict[str, Entry]:
        """Give the entries of this table, and refuse any that is not among `keys`."""
        entries = {key: self.at(key) for key in self._typed(dict, {})}
        for key, entry in entries.items():
            if keys is not None and key not in keys:
                raise entry.fault(unknown("key", key, keys))
        for key in required:
            if key not in entries:
                raise self.fault(f"{key!r} is missing")
        return entries

    def items(self) -> list[Entry]:
        """Give the entries of this list. A single text stands for a list of one."""
        if isinstance(self.value, str):
            return [self]
        return [Entry(value, self.source, (*self.path, at)) for at, value in enumerate(self._typed(list, []))]

    def text(self, choices: Collection[str] | None = None, what: str = "value") -> str:
        """Give this text, or an empty one if there is none."""
        text: str = self._typed(str, "")
        if choices is not None and self.value is not None and text not in choices:
            raise self.fault(unknown(what, text, choices))
        return text

    def texts(self, choices: Collection[str] | None = None, what: str = "value") -> tuple[str, ...]:
        return tuple(item.text(choices, what) for item in self.items())

    def pattern(self) -> str:
        """Give this text, which is a shell pattern."""
        if len(self.text()) > MAX_PATTERN:
            raise self.fault(f"a pattern may have at most {MAX_PATTERN} characters")
        return self.text()

    def patterns(self) -> tuple[str, ...]:
        return tuple(item.pattern() for item in self.items())

    def integer(self) -> int:
        number: int = self._typed(int, 0)
        return number

    def flag(self) -> bool:
        flag: bool = self._typed(bool, False)
        return flag

    def _typed(self, kind: type, absent: Any) -> Any:
        if self.value is None:
            return absent
        if type(self.value) is not kind:
            raise self.fault(f"must be {_KINDS[kind]}, not {repr(self.value)[:60]}")
        return self.value

    def _line(self) -> int:
        """Find the line as the length of the shortest head of the file that has the entry, for tomllib gives none."""
        lines = self.source.lines(compose=False)
        path = self.path if self.value is not None else self.path[:-1]
        return 1 + bisect_left(range(1, len(lines)), True, key=lambda count: _head_has(lines, count, path))


def check_keys(source: Source) -> None:
    """Refuse a key of too many parts. This must be done before the file is parsed."""
    text = source.text(compose=False)
    if deep := _DEEP_KEY.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"{source.name}, line {line}: {_TOO_DEEP}")


def _head_has(lines: list[str], count: int, path: tuple[str | int, ...]) -> bool:
    for end in range(count, count + _LINES_TRIED):
        for closer in _CLOSERS:
            with suppress(ValueError, RecursionError):
                value: Any = tomllib.loads("\n".join([*lines[:end], closer]))
                try:
                    for key in path:
                        value = value[key]
                except (LookupError, TypeError):
                    return False
                return True
    return True
