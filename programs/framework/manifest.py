"""An exhibit's `manifest.toml`: whose work it is, what it consists of, and what is wrong with it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias, cast, get_args

from programs.framework.story import Story, read_story
from simulators.media.source import Source
from simulators.media.toml_entries import Entry
from simulators.options import Option

MANIFEST = "manifest.toml"
VERSION = 1  # curators keep manifests, so a change of meaning needs a new one
NAME = re.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
NO_STORY = Story()

_TEXTS = ("name", "title", "author", "date", "institution", "citation", "summary", "account", "machine", "notice")
KEYS = ("schema", *_TEXTS, "main", "caveats", "parts", "defects", "misprints", "story")
OWN_KEYS = ("options", "driver", "stops")  # of the package's exhibits

# A job loads the files of the listing in their order. `support` is any other file that the run or its check reads.
Role: TypeAlias = Literal["listing", "sample", "published", "emendations", "support"]
Standing: TypeAlias = Literal["read", "emended", "inferred", "reconstructed"]  # the last means written anew


class Part(NamedTuple):
    """A file of the exhibit, and how far it can be trusted."""

    file: str
    role: Role
    standing: Standing
    note: str
    sha256: str


class Flaw(NamedTuple):
    """A defect of the program, or a misprint in its document."""

    name: str  # a `defect` verdict's reason begins with it
    text: str


@dataclass(frozen=True, slots=True)
class Manifest:
    """The description of an exhibit, as its `manifest.toml` gives it."""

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
    main: str = ""  # the main file of the listing, if it is not the last
    story: Story = NO_STORY

    @classmethod
    def load(cls, folder: Path) -> Manifest:
        """Read the manifest of one of the package's own exhibits."""
        document = Entry.of_file(Source(str(folder / MANIFEST), (folder / MANIFEST).read_bytes()))
        document.table((*KEYS, *OWN_KEYS))
        options = tuple(Option(**entry.value) for entry in document.at("options").items())
        return replace(cls.of(document, folder), options=options, driver=document.at("driver").text())

    @classmethod
    def of(cls, document: Entry, folder: Path) -> Manifest:
        """Read the keys that every manifest has. A fault is reported by file, line and key."""
        schema = document.at("schema")
        if schema.integer() > VERSION:
            raise schema.fault(f"{schema.value} is newer than this release reads ({VERSION}); upgrade")
        if schema.value != VERSION:
            raise schema.fault(f"a manifest must begin with the line `schema = {VERSION}`")
        texts = {key: document.at(key).text() for key in _TEXTS}
        if not NAME.fullmatch(texts["name"]):
            raise document.at("name").fault(
                "give up to 60 letters, digits, hyphens and underscores, a letter or digit first"
            )
        parts: dict[str, Part] = {}
        for entry in document.at("parts").items():
            part = _part(entry)
            if parts.setdefault(part.file, part) is not part:
                raise entry.at("file").fault(f"{part.file!r} is listed twice")
        return cls(
            folder=folder,
            name=texts["name"],
            title=texts["title"] or texts["name"],
            author=texts["author"],
            date=texts["date"],
            institution=texts["institution"],
            citation=texts["citation"],
            summary=texts["summary"],
            account=texts["account"],
            machine=texts["machine"] or None,
            notice=texts["notice"],
            caveats=document.at("caveats").texts(),
            parts=tuple(parts.values()),
            defects=tuple(_flaw(entry) for entry in document.at("defects").items()),
            misprints=tuple(_flaw(entry, "printed", "correct", "line") for entry in document.at("misprints").items()),
            main=document.at("main").text([file for file in parts if parts[file].role == "listing"], "listing"),
            story=_story(document.at("story")),
        )

    @property
    def byline(self) -> str:
        """The author and the date, or as much as is known of them."""
        return ", ".join(filter(None, (self.author, self.date)))

    @property
    def credit(self) -> str:
        """The author, the institution and the date, or as much as is known of them."""
        return ", ".join(filter(None, (self.author, self.institution, self.date)))

    @property
    def package(self) -> str:
        """The package under `programs` whose code runs one of our own exhibits."""
        return self.driver or self.folder.name

    def files(self, role: str) -> list[str]:
        return [part.file for part in self.parts if part.role == role]

    @property
    def main_listing(self) -> str | None:
        """The program's own file, which is loaded last, after any library routines.

        It is the only file that a stored job must have by name, since a later release may rename or add the others.
        """
        return self.main or next(reversed(self.files("listing")), None)


def _part(entry: Entry) -> Part:
    entry.table((*Part._fields, "excerpt", "spacing"), ("file", "role"))
    sha256 = entry.at("sha256").text().lower()
    if sha256 and not re.fullmatch("[0-9a-f]{64}", sha256):
        raise entry.at("sha256").fault("takes the 64 hexadecimal digits of a file's checksum")
    role = cast(Role, entry.at("role").text(get_args(Role), "role"))
    standing = cast(Standing, entry.at("standing").text(get_args(Standing), "standing") or "read")
    return Part(entry.at("file").text(), role, standing, entry.at("note").text(), sha256)


def _flaw(entry: Entry, *other_keys: str) -> Flaw:
    entry.table((*Flaw._fields, *other_keys), ("name",))
    return Flaw(entry.at("name").text(), entry.at("text").text())


def _story(entry: Entry) -> Story:
    try:
        return read_story({} if entry.value is None else entry.value)
    except ValueError as error:
        raise entry.fault(re.sub(r"^story(\.|: )", "", str(error))) from None  # the fault names the table itself
