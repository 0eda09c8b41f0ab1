"""A folder whose files a job reads by name, and from which no name can lead out."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from simulators.errors import InputError
from simulators.media.source import Source

_LEADS_OUT = re.compile(r"^/|(^|/)\.\.(/|$)|[\\:\x00-\x1f]")


@dataclass(slots=True)
class Folder:
    """The files that have been read from a folder. A saved state holds these, and so needs the folder no more."""

    files: dict[str, Source] = field(default_factory=dict)  # by their paths within it
    main: str = ""  # the file that the user named, if it was a file and not the folder
    name: str = field(default="", compare=False)  # as the user wrote it
    path: Path | None = field(default=None, compare=False)  # None if it has no files but those held
    reader: Callable[[str], Source] = field(default=Source.read, compare=False)  # takes a path that begins with `name`

    @classmethod
    def at(cls, name: str, path: Path | None = None, reader: Callable[[str], Source] = Source.read) -> Folder:
        """Open a folder. `path` is where it is, if that is not what `name` says."""
        if not os.path.isdir(path or name):
            raise InputError(f"{name}: there is no such folder")
        return cls({}, "", name, path or Path(name), reader)

    @classmethod
    def around(cls, name: str, path: Path | None = None, reader: Callable[[str], Source] = Source.read) -> Folder:
        """Read a file, and open the folder that it is in."""
        source = reader(name)
        if not os.path.isfile(path or name):  # a pipe is in no folder
            return cls.of_one(source)
        folder, main = os.path.split(name)
        return cls({main: source}, main, folder, (path or Path(name)).parent, reader)

    @classmethod
    def of_one(cls, source: Source) -> Folder:
        main = os.path.basename(source.name)
        return cls({main: source}, main)

    def names(self) -> list[str]:
        """List the plain files that lie directly in the folder, but for hidden ones."""
        if self.path is None:
            return sorted(self.files)
        try:
            return sorted(
                each.name for each in os.scandir(self.path) if each.is_file() and not each.name.startswith(".")
            )
        except OSError as error:
            raise InputError(f"{self.name}: cannot be read: {error.strerror}") from None

    def read(self, within: str) -> Source:
        """Give a file by its path within the folder, which has `/` between its parts."""
        if within not in self.files:
            written = os.path.join(self.name, within)
            if _LEADS_OUT.search(within):
                raise InputError(f"{within!r} is not a path within the folder; write it with /, and with no ..")
            if self.path is None or not os.path.isfile(self.path / within):
                raise InputError(f"{written}: there is no such file")
            if not is_within(self.path / within, self.path):
                raise InputError(f"{written}: it is a link that leads out of the folder")
            self.files[within] = self.reader(written)
        return self.files[within]


def is_within(path: Path, folder: Path) -> bool:
    """Say whether a path lies in a folder once every link has been followed. Neither need exist."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
