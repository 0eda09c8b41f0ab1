"""The numbered list of changes to what a run gives. Each is a file here, `0001.toml` and so on.

An archive and a batch record hold the last number that their release knew, and so can tell which corrections came
after them. See "Corrections" in docs/curating/archives.md, and docs/compatibility.md.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypeAlias

from programs.framework import catalog
from simulators.catalog import packages_with, starter

Kind: TypeAlias = Literal["time", "code", "checks", "output"]

# The kinds of difference that a correction of each kind can explain.
COVERS: dict[Kind, tuple[Kind, ...]] = {
    "time": ("time",),
    "code": ("time", "code"),
    "checks": ("checks",),
    "output": ("time", "code", "checks", "output"),
}


@dataclass(frozen=True, slots=True)
class Correction:
    """One change to what a run gives."""

    number: int
    scope: list[str]  # machines, compilers, exhibits, or the drivers of exhibits
    kind: Kind
    reason: str  # one sentence, for the owner of an old result
    only: list[str] = field(default_factory=list)  # regular expressions: a difference's place must have one of them
    when: dict[str, str] = field(default_factory=dict)  # a regular expression for each of some keys of the results

    @classmethod
    def load(cls, path: Path) -> Correction:
        """Read an entry. A faulty one raises `ValueError`, since it is a fault in the release and not in any input."""
        try:
            entry = cls(int(path.stem), **tomllib.loads(path.read_text("utf-8")))
            entry._validate()
        except (TypeError, ValueError, re.error) as error:
            raise ValueError(f"correction {path.name}: {error}") from None
        return entry

    def bears_on(self, subject: str) -> bool:
        """Tell whether the scope takes in an exhibit, or the programs of a machine or a compiler."""
        starters = packages_with("startup")
        if subject in starters:
            return subject in self.scope or starter(subject).machine in self.scope
        if not (manifest := catalog.manifests().get(subject)):
            return False
        if {manifest.name, manifest.driver, manifest.machine} & set(self.scope):
            return True
        compilers = [starter(name) for name in self.scope if name in starters and starter(name).compiles]
        return any((manifest.main_listing or "").endswith(compiler.suffixes) for compiler in compilers)

    def applies_to(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        """Tell whether a recorded result and a fresh one, both as JSON, meet every condition of `when`."""
        results = {"old": old, "new": new}
        return all(
            any(re.search(pattern, str(value)) for value in _values(results, path.split(".")))
            for path, pattern in self.when.items()
        )

    def explains(self, kind: Kind | None, place: str) -> bool:
        """Tell whether a difference of this kind at this place can be the correction's doing."""
        return kind in COVERS[self.kind] and (not self.only or any(re.search(each, place) for each in self.only))

    def _validate(self) -> None:
        if self.kind not in COVERS:
            raise ValueError(f"`kind` must be one of {', '.join(COVERS)}")
        if not (isinstance(self.scope, list) and self.scope and isinstance(self.only, list)):
            raise ValueError("`scope` must be a list of names, and `only` a list of patterns")
        if self.kind in ("checks", "output") and not (self.only or self.when):
            raise ValueError(f"a correction of {self.kind} must be narrowed by `only` or `when`")
        if not all(path.startswith(("old.", "new.")) for path in self.when):
            raise ValueError('each key of `when` must be in quotes, and begin with "old." or "new."')
        for pattern in (*self.only, *self.when.values()):
            re.compile(pattern)


@cache
def corrections() -> tuple[Correction, ...]:
    """Give every correction, oldest first."""
    return tuple(map(Correction.load, sorted(Path(__file__).parent.glob("[0-9]*.toml"))))


def last_number() -> int:
    """Give the number of this release's last correction, or 0."""
    return max((correction.number for correction in corrections()), default=0)


def since(number: int) -> list[Correction]:
    """Give the corrections that came after the one of this number."""
    return [correction for correction in corrections() if correction.number > number]


def _values(value: Any, keys: list[str]) -> Iterator[Any]:
    """Yield the values at a path of keys. A list on the way stands for each of its items."""
    if isinstance(value, list):
        for item in value:
            yield from _values(item, keys)
    elif not keys:
        yield value
    elif isinstance(value, Mapping) and keys[0] in value:
        yield from _values(value[keys[0]], keys[1:])
