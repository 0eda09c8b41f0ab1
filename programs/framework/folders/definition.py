"""What a folder's manifest says, read and checked, with every file that it names."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from programs.framework.folders.published import Published, read_published
from programs.framework.folders.rules import CrossCheck, FigureRule, read_cross_check, read_rule
from programs.framework.manifest import KEYS, MANIFEST, Manifest, Part
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.media.folder import Folder, is_within
from simulators.media.source import MAX_BYTES, Source
from simulators.media.toml_entries import Entry
from simulators.options import Option
from simulators.procedures.procedure import Procedure, procedure_of, read_procedure

MAX_FILES = 5000
_PROCEDURE_KEYS = ("origin", "media", "phases", "stops")
_OWN_KEYS = ("job", "figures", "check")


class Definition(NamedTuple):
    """An exhibit that needs no code."""

    manifest: Manifest
    files: dict[str, Source]  # the manifest and every part, by their paths in the folder; no more is ever read
    starter: str
    fixed: dict[str, Any]  # the starter's options that name files, which a run cannot change
    data_option: str  # the starter's option that takes the data
    limit: int | None  # of instructions
    procedure: Procedure | None
    published: list[Published]
    rules: list[FigureRule]
    cross_check: CrossCheck | None


def read_definition(folder: Folder) -> Definition:
    """Read the exhibit in a folder, which is on a disk or is held by a saved state or an archive."""
    document = Entry.of_file(folder.read(MANIFEST))
    manifest = Manifest.of(document, folder.path or Path())
    if document.at("driver").value is not None:
        raise document.at("driver").fault("an exhibit in a folder is only data, and runs no Python")
    document.table((*KEYS, *_PROCEDURE_KEYS, *_OWN_KEYS), ("machine",))
    kind = document.at("machine").text(machines.packages_with("startup"), "machine")
    starter = machines.starter(kind)
    holdings = _Holdings(folder)
    entries = document.at("parts").items()
    for entry in entries:
        holdings.file(entry.at("file"))
    if len(manifest.files("sample")) > 1:
        raise document.at("parts").fault("only one part can have the role 'sample'")

    job = document.at("job")
    options = [option for option in starter.options if option.name != "data"]
    job.table([*(option.name for option in options), "data_as", "max_instructions"])
    fixed = {option.name: holdings.setting(option, job.at(option.name)) for option in options if option.is_path}
    plain = tuple(_with_default(option, job.at(option.name)) for option in options if not option.is_path)
    data_option = job.at("data_as").text([each.name for each in starter.options if each.kind == "file"], "option")
    if fixed.get(data_option) is not None:
        raise job.at("data_as").fault(f"{data_option!r} is given a file of its own too")
    limit = job.at("max_instructions")
    if limit.value is not None and limit.integer() < 1:
        raise limit.fault("must be 1 or more")
    procedure = _procedure(document, holdings, fixed)
    if not (procedure or manifest.files("listing")):
        raise document.at("parts").fault("no part has the role 'listing', so there is nothing to run")

    rules = [read_rule(entry) for entry in document.at("figures").items()]
    check = document.at("check")
    if check.value is not None and not rules:
        raise check.fault("there are no [[figures]], to say where the output has the figures that are to be checked")
    cross_check = None if check.value is None else read_cross_check(check, holdings.file)
    printed = [
        (entry, holdings.files[part.file])
        for entry, part in zip(entries, manifest.parts, strict=True)
        if part.role == "published"
    ]
    published = read_published(printed, document.at("misprints").items())

    listed = {MANIFEST, *(part.file for part in manifest.parts)}
    others = [Part(name, "support", "read", "", "") for name in holdings.files if name not in listed]
    main = manifest.main or next(iter(manifest.files("listing")), "")
    manifest = replace(manifest, machine=starter.machine, options=plain, parts=(*manifest.parts, *others), main=main)
    return Definition(
        manifest,
        holdings.files,
        kind,
        fixed,
        data_option or "data",
        limit.value,
        procedure,
        published,
        rules,
        cross_check,
    )


class _Holdings:
    """The files that a manifest names. Each is called by its path in the folder, wherever the folder may be."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.files = {MANIFEST: Source(MANIFEST, folder.read(MANIFEST).data)}
        self.size = 0

    def file(self, entry: Entry) -> Source:
        return self.read(entry.text(), entry)

    def read(self, name: str, entry: Entry) -> Source:
        with entry.blamed():
            if name == MANIFEST:
                raise InputError("the manifest cannot be one of its own files")
            if name not in self.files:
                self.files[name] = Source(name, self.folder.read(name).data)
                self.size += len(self.files[name].data)
            if {"", "."} & set(name.split("/")):
                raise InputError(f"write {name!r} as a plain path, such as decks/main.dck")
            if len(self.files) > MAX_FILES or self.size > MAX_BYTES:
                raise InputError(f"an exhibit may have {MAX_FILES:,} files, and {MAX_BYTES // 2**20} MiB in all")
        return self.files[name]

    def setting(self, option: Option, entry: Entry) -> Any:
        """Give the value of an option that names a file or a folder."""
        if entry.value is None or option.is_choice(entry.text()):
            return entry.value
        if option.kind == "file":
            return self.file(entry)
        if option.kind == "file-in-folder":
            self.file(entry)
            return entry.text()
        prefix = entry.text().rstrip("/") + "/"
        files = {name.removeprefix(prefix): self.read(name, entry) for name in self._under(prefix, entry)}
        if not files:
            raise entry.fault(f"the exhibit's folder has no folder {entry.text()!r} with files in it")
        return Folder(files, name=entry.text())

    def _under(self, prefix: str, entry: Entry) -> Iterator[str]:
        home = self.folder.path
        if home is None:
            yield from sorted(name for name in self.folder.files if name.startswith(prefix))
            return
        if "\0" in prefix or not is_within(home / prefix, home):
            raise entry.fault(f"{entry.text()!r} leads out of the exhibit's folder")
        yield from (prefix + name for name in files_under(home / prefix))


def files_under(folder: Path) -> list[str]:
    """List the files in a folder and in its folders, but for hidden ones. No link to a folder is followed."""
    found = []
    for place, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(place, name).relative_to(folder).as_posix() for name in files if not name.startswith(".")]
        if len(found) > MAX_FILES:
            raise InputError(f"{folder}: it has more than the limit of {MAX_FILES:,} files")
    return sorted(found)


def _with_default(option: Option, entry: Entry) -> Option:
    if entry.value is None:
        return option
    with entry.blamed():
        return option._replace(default=option.convert(entry.value))


def _procedure(document: Entry, holdings: _Holdings, fixed: dict[str, Any]) -> Procedure | None:
    """Read the procedure that is in the manifest, or in the file that it names, and fix the folder of its media."""
    named, home = fixed.pop("procedure", None), ""
    if any(document.at(key).value is not None for key in _PROCEDURE_KEYS):
        if named:
            raise document.at("job").at("procedure").fault("the manifest has [[stops]] or [[phases]] of its own too")
        procedure = procedure_of(document, (*KEYS, *_OWN_KEYS))._replace(machine="")
    elif named:
        procedure, home = read_procedure(holdings.files[named]), named[: named.rfind("/") + 1]
    else:
        return None
    if document.at("job").at("system").value is not None:
        raise document.at("job").at("system").fault("an exhibit has a system or a procedure, and not both")
    media = [medium for medium in procedure.media.values() if medium.origin == "file"]
    fixed["procedure"] = Folder({each.name: holdings.read(home + each.name, each.entry.at("file")) for each in media})
    return procedure
