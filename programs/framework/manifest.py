"""An exhibit's `manifest.toml`: whose work it is, what it consists of, and what is wrong with it."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from simulators.options import Option


class Part(NamedTuple):
    """A file of the exhibit, and how far it can be trusted."""

    file: str
    role: Literal["listing", "sample", "published", "emendations"]  # a job loads the listing files, in this order
    standing: Literal["read", "emended", "inferred", "reconstructed"]  # the last means written by us
    note: str
    sha256: str


class Flaw(NamedTuple):
    """A defect of the program, or a misprint in its document."""

    name: str  # a `defect` verdict's reason begins with it
    text: str


@dataclass(frozen=True, slots=True)
class Manifest:
    folder: Path
    name: str
    title: str
    author: str
    date: str
    institution: str
    citation: str
    summary: str  # one line
    account: str  # a few paragraphs in our own words
    machine: str | None = None
    notice: str = ""  # any distribution notice that the source carries
    caveats: tuple[str, ...] = ()  # said whenever the published figures are verified
    parts: tuple[Part, ...] = ()
    defects: tuple[Flaw, ...] = ()
    misprints: tuple[Flaw, ...] = ()
    options: tuple[Option, ...] = ()
    driver: str = ""  # the package under `programs` whose code runs the exhibit, if it is not the folder itself

    @classmethod
    def load(cls, folder: Path) -> Manifest:
        fields = tomllib.loads((folder / "manifest.toml").read_text("utf-8"))
        for key, record in (("parts", Part), ("defects", Flaw), ("misprints", Flaw), ("options", Option)):
            fields[key] = tuple(record(**entry) for entry in fields.get(key, ()))
        fields["caveats"] = tuple(fields.get("caveats", ()))
        return cls(folder, **fields)

    def files(self, role: str) -> list[str]:
        return [part.file for part in self.parts if part.role == role]

    @property
    def main_listing(self) -> str | None:
        """The program's own file, which is loaded last, after any library routines.

        It is the only file that a stored job must have by name, since a later release may rename or add the others.
        """
        return next(reversed(self.files("listing")), None)
