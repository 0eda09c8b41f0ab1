"""`data/settings.json`: the job of an archive, which is all that is needed to run it again."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from anovarium.api.inputs import input_errors
from programs.framework import catalog
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.table_options import as_stored
from simulators.errors import InputError
from simulators.media.source import Source

SCHEMA = 2  # a bag with no `folder` is written as format 1, which earlier releases read
SETTINGS = "data/settings.json"
_NONE: Mapping[str, str] = MappingProxyType({})


class NewerFormat(InputError):
    """The archive has a newer format. It may be sound, but this release cannot tell."""


class ArchivedJob(NamedTuple):
    """The job that a bag holds. Each file is given by its path in the bag."""

    exhibit: str
    listing: dict[str, str]  # by their names in the exhibit's manifest
    data: str  # empty if the program has none
    options: dict[str, Any]  # all of them, in case a default should change
    option_files: dict[str, str]  # the options whose values are files
    max_instructions: int | None
    originals: dict[str, str]  # the SHA-512 of each deck as it was given, if it was then put into SIMH's form
    contents: list[str]  # the whole payload
    folder: Mapping[str, str] = _NONE  # if the exhibit is a folder of data: its files, by their paths in it
    media: Sequence[str] = ()  # for `replay.py`: the deck or tape of each job, if they were punched from a table

    @classmethod
    def parse(cls, data: bytes) -> ArchivedJob:
        try:
            document = json.loads(data)
        except (ValueError, RecursionError):
            raise InputError("it is not JSON") from None
        schema = document.get("schema") if isinstance(document, dict) else None
        if type(schema) is int and schema > SCHEMA:
            raise NewerFormat(f"the archive's format, {schema}, is newer than this release reads ({SCHEMA}); upgrade")
        if type(schema) is not int or schema < 1:
            raise InputError("it has no known `schema`")
        job = cls(*map(({"folder": {}, "media": []} | document).get, cls._fields))
        for field, sound in job._soundness():
            if not sound:
                raise InputError(f"its `{field}` is missing or damaged")
        return job

    def to_bytes(self) -> bytes:
        fields = {name: value for name, value in self._asdict().items() if value or name not in self._field_defaults}
        return (json.dumps({"schema": SCHEMA if self.folder else 1} | fields, indent=1) + "\n").encode()

    @property
    def inputs(self) -> list[str]:
        data = [] if self.folder and not self.data else [self.data]
        return [*self.listing.values(), *data, *self.option_files.values(), *self.folder.values()]

    def make_exhibit(self, read: Callable[[str], bytes]) -> Exhibit:
        """Make the exhibit: one of ours, or the one whose files the bag holds. Its name never leads to a folder."""
        if self.folder:
            return FolderExhibit.holding({name: Source(name, read(path)) for name, path in self.folder.items()})
        if self.exhibit not in catalog.manifests():
            raise InputError(f"unknown exhibit {self.exhibit!r}; choose from {', '.join(catalog.manifests())}")
        return catalog.exhibit(self.exhibit)

    def prepare(self, exhibit: Exhibit, read: Callable[[str], bytes]) -> ExhibitInput:
        """Make the exhibit's input from the files that the job names, each through `read` and never from elsewhere."""
        if (main := exhibit.manifest.main_listing) and main not in self.listing:
            raise InputError(f"the listing lacks {main}")
        for option in exhibit.options:
            if option.kind == "file" and any(name.replace("-", "_") == option.name for name in self.options):
                raise InputError(f"the file for {option.flag} is not in the bag")

        def source(path: str) -> Source:
            return Source(path.rpartition("/")[2], read(path))

        listing = {name: Source(name, read(path)) for name, path in self.listing.items()}
        options = as_stored(self.options) | {name: source(path) for name, path in self.option_files.items()}
        with input_errors():
            return exhibit.prepare(source(self.data) if self.data else None, options, listing)

    def _soundness(self) -> Iterator[tuple[str, bool]]:
        limit = self.max_instructions
        yield from ((field, isinstance(getattr(self, field), str)) for field in ("exhibit", "data"))
        for field in ("listing", "option_files", "originals", "folder"):
            value = getattr(self, field)
            yield field, isinstance(value, dict) and all(isinstance(path, str) for path in value.values())
        yield "options", isinstance(self.options, dict)
        yield "max_instructions", limit is None or (type(limit) is int and limit > 0)
        yield "contents", isinstance(self.contents, list) and all(isinstance(path, str) for path in self.contents)
