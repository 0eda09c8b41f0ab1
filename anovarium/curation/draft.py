"""An exhibit that is put together in memory from a program's files, for a new folder or for an archive."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from anovarium.curation import recorded
from anovarium.curation.fitting import JobTable
from anovarium.curation.template import manifest_text
from anovarium.report.media import plain_name
from programs.framework.checksums import checksum
from programs.framework.folders.definition import files_under
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.manifest import MANIFEST, Part, Role
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.options import Option, resolve_options
from simulators.procedures.procedure import read_procedure


def name_from(text: str) -> str:
    """Make an exhibit's name from that of a file or a folder."""
    return re.sub("[^A-Za-z0-9_-]+", "-", text).strip("-_")[:60] or "exhibit"


class Draft:
    """An exhibit that is being put together, in memory."""

    def __init__(
        self, name: str, machine: str, program: Sequence[Source], data: Source | None, options: Mapping[str, object]
    ) -> None:
        kind = _kind(machine, program)
        starter = machines.starter(kind)
        given = {key.replace("-", "_"): value for key, value in options.items() if value is not None}
        limit = given.pop("max_instructions", None)
        settings = resolve_options(starter.options, given, kind)
        if not program and not settings.get("procedure"):
            raise InputError("an exhibit needs a --program")
        self.facts = {"name": name, "machine": kind, "title": name, "author": "", "date": ""}
        self.files: dict[str, Source] = {}
        self.parts: list[Part] = []
        self.of_published: dict[str, object] = {}
        self.job: dict[str, Any] = {} if limit is None else {"max_instructions": limit}
        for option in starter.options:
            if option.name in given:
                self.job[option.name] = self._stated(option, settings[option.name])
        for source in program:
            self.add(source, "listing")
        if data:
            self.add(data, "sample")

    def add(self, source: Source, role: Role, name: str = "") -> str:
        """Take a file in, under its own name unless that is taken."""
        if role == "listing" and not source.data.strip():
            raise InputError(f"{source.name}: the file is empty")
        if role == "published":
            source.lines()  # so that a binary file is refused by the name that the user gave
        if not name:
            name = own = plain_name(source.name)
            taken = {each.lower().partition("/")[0] for each in (*self.files, MANIFEST, recorded.EMENDATIONS)}
            for number in range(2, len(taken) + 3):
                if name.lower() in taken:
                    name = f"{number}-{own}"
        self.files[name] = Source(name, source.data)
        self.parts.append(Part(name, role, "read", "", checksum(source.data)))
        return name

    def exhibit_with(self, job: JobTable) -> FolderExhibit:
        """Make the exhibit, as it would be with these options in its manifest."""
        parts = sorted(self.parts, key=lambda part: part.role == "support")
        text = manifest_text(self.facts, job, parts, self.of_published)
        return FolderExhibit(Folder({**self.files, MANIFEST: Source(MANIFEST, text.encode(errors="replace"))}))

    def _stated(self, option: Option, value: Any) -> Any:
        """Give an option's value for the manifest, and take in the files that it names."""
        if isinstance(value, Source):
            return self.add(value, "support")
        if not isinstance(value, Folder):
            return list(value) if isinstance(value, tuple) else value
        if option.kind == "folder":
            names = files_under(value.path) if value.path else list(value.files)
        else:
            media = read_procedure(value.read(value.main)).media.values()
            names = list(dict.fromkeys([value.main, *(medium.name for medium in media if medium.origin == "file")]))
        for name in names:
            self.add(value.read(name), "support", f"{option.name}/{name}")
        return option.name if option.kind == "folder" else f"{option.name}/{value.main}"


def _kind(machine: str, program: Sequence[Source]) -> str:
    """Name the starter. A machine stands for its compiler too, where the program is named as source for that."""
    own = machines.starter(machine)
    for name in machines.packages_with("startup"):
        other = machines.starter(name)
        if other.machine == own.machine and program and program[0].name.lower().endswith(other.suffixes):
            return name if other.compiles else machine
    return machine
