"""`data/settings.json`: the job of an archive, which is all that is needed to run it again."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from anovarium.api.inputs import input_errors
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.table_options import as_stored
from simulators.errors import InputError
from simulators.media.source import Source

SCHEMA = 1
SETTINGS = "data/settings.json"


class NewerFormat(InputError):
    """The archive has a newer format. It may be sound, but this release cannot tell."""


class ArchivedJob(NamedTuple):
    """The job that a bag holds. Each file is given by its path in the bag."""

    exhibit: str
    listing: dict[str, str]  # by their names in the exhibit's manifest
    data: str
    options: dict[str, Any]  # all of them, in case a default should change
    option_files: dict[str, str]  # the options whose values are files
    max_instructions: int | None
    originals: dict[str, str]  # the SHA-512 of each deck as it was given, if it was then put into SIMH's form
    contents: list[str]  # the whole payload

    @classmethod
    def parse(cls, data: bytes) -> ArchivedJob:
        try:
            document = json.loads(data)
        except (ValueError, RecursionError):
            raise InputError("it is not JSON") from None
        schema = document.get("schema") if isinstance(document, dict) else None
        if type(schema) is int and schema > SCHEMA:
            raise NewerFormat(f"the archive's format, {schema}, is newer than this release reads ({SCHEMA}); upgrade")
        if schema != SCHEMA:
            raise InputError("it has no known `schema`")
        job = cls(*map(document.get, cls._fields))
        for field, sound in job._soundness():
            if not sound:
                raise InputError(f"its `{field}` is missing or damaged")
        return job

    def to_bytes(self) -> bytes:
        return (json.dumps({"schema": SCHEMA} | self._asdict(), indent=1) + "\n").encode()

    @property
    def inputs(self) -> list[str]:
        return [*self.listing.values(), self.data, *self.option_files.values()]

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
            return exhibit.prepare(source(self.data), options, listing)

    def _soundness(self) -> Iterator[tuple[str, bool]]:
        limit = self.max_instructions
        yield from ((field, isinstance(getattr(self, field), str)) for field in ("exhibit", "data"))
        for field in ("listing", "option_files", "originals"):
            value = getattr(self, field)
            yield field, isinstance(value, dict) and all(isinstance(path, str) for path in value.values())
        yield "options", isinstance(self.options, dict)
        yield "max_instructions", limit is None or (type(limit) is int and limit > 0)
        yield "contents", isinstance(self.contents, list) and all(isinstance(path, str) for path in self.contents)
