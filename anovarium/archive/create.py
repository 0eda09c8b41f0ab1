"""Run an exhibit or anyone's program, and write the bag whole or not at all."""

import os
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from anovarium._version import __version__
from anovarium.api.inputs import File, check_counts, input_errors, source_of
from anovarium.api.run import inputs_for
from anovarium.archive import bag, contents
from anovarium.archive.settings import SETTINGS
from anovarium.archive.software import source_files
from anovarium.curation.draft import Draft, name_from
from anovarium.files import write_folder
from programs.framework import catalog
from programs.framework.catalog import ExhibitName
from programs.framework.exhibit import Exhibit, MachineExhibit
from programs.framework.manifest import Manifest
from programs.framework.result import Result, json_ready
from simulators.errors import InputError


class Archive(NamedTuple):
    """A bag that has just been written."""

    path: Path
    files: list[str]
    sha512: str  # of the tag manifest, and so of everything; kept elsewhere, it shows that the bag is this one
    result: Result

    def to_json(self) -> dict[str, Any]:
        result = self.result
        run = {name: json_ready(getattr(result, name)) for name in ("ok", "exhibit", "machine", "ending", "message")}
        return {"schema": 1, **run, "path": str(self.path), "files": self.files, "sha512": self.sha512}


def create_archive(
    exhibit: ExhibitName,
    data: File | Any = None,
    *,
    out: str | os.PathLike[str],
    max_instructions: int | None = None,
    with_software: bool = False,
    **options: object,
) -> Archive:
    """Run an exhibit as `run` does, and keep the run in `out`, a new or empty folder.

    A run that meets a defect or a fault is archived like any other. Bad input raises `InputError`, and writes nothing.
    `with_software` adds the emulator's source, and a script that runs the job again with nothing but Python.
    """
    return _archived(catalog.exhibit(exhibit), data, options, Path(out), max_instructions, with_software)


def archive_program(
    kind: str,
    *files: File,
    out: str | os.PathLike[str],
    data: File | None = None,
    max_instructions: int | None = None,
    with_software: bool = False,
    **options: object,
) -> Archive:
    """Run anyone's program as `run_program` does, and keep the run as `create_archive` does, with a manifest for it."""
    sources = [source_of(file) for file in files]
    name = name_from(Path(sources[0].name).stem if sources else kind)
    draft = Draft(name, kind, sources, source_of(data) if data else None, options)
    return _archived(draft.exhibit_with(draft.job), None, {}, Path(out), max_instructions, with_software)


def _archived(
    chosen: Exhibit,
    data: File | Any,
    options: Mapping[str, object],
    folder: Path,
    max_instructions: int | None,
    with_software: bool,
) -> Archive:
    epoch = _epoch()
    check_counts(max_instructions=max_instructions)
    with input_errors():
        given = inputs_for(chosen, data, options)
        if isinstance(chosen, MachineExhibit) and not given.punched_inputs:
            chosen.start(given)  # so that a refusal cites the user's own file and line
        job, payload = contents.inputs(chosen, given, max_instructions)
        chosen = job.make_exhibit(payload.__getitem__)  # what runs is just what the bag will hold
        inputs = job.prepare(chosen, payload.__getitem__)
        result = chosen.run(inputs, max_instructions)
        payload |= contents.results(chosen, result) | contents.accounts(chosen, inputs, result)
    if with_software:
        payload |= source_files(chosen)
        job = job._replace(media=contents.punched_paths(result, inputs))
    payload[SETTINGS] = job._replace(contents=sorted([*payload, SETTINGS])).to_bytes()
    files = bag.with_tags(payload, _info(chosen.manifest, epoch))
    try:
        _write(folder, files, epoch)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    return Archive(folder, sorted(files), bag.checksum(files[bag.TAG_MANIFEST]), result)


def _epoch() -> int | None:
    text = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if text and not (text.isascii() and text.isdigit() and len(text) <= 11):
        raise InputError(f"SOURCE_DATE_EPOCH must be a whole number of seconds since 1970, not {text[:40]!r}")
    return int(text) if text else None


def _info(manifest: Manifest, epoch: int | None) -> dict[str, str]:
    """Give the fields of bag-info.txt. The clock is never read: with no SOURCE_DATE_EPOCH the bag has no date."""
    byline = manifest.byline and f" ({manifest.byline})"
    info = {
        "Bag-Software-Agent": f"anovarium {__version__}",
        "External-Description": f"A run of {manifest.title}{byline}. See data/README.txt.",
        "Internal-Sender-Identifier": manifest.name,
    }
    return info if epoch is None else info | {"Bagging-Date": datetime.fromtimestamp(epoch, UTC).date().isoformat()}


def _write(folder: Path, files: Mapping[str, bytes], epoch: int | None) -> None:
    exists = os.path.lexists(folder)
    if exists and not folder.is_dir():
        raise InputError(f"{folder}: it is a file, and an archive needs a folder")
    if exists and any(folder.iterdir()):
        if _holds(folder, files):
            return
        raise InputError(f"{folder}: the folder is not empty, and nothing is ever overwritten; give a new one")
    write_folder(folder, files)
    if epoch is not None:
        for path in (folder, *folder.rglob("*")):
            os.utime(path, (epoch, epoch))


def _holds(folder: Path, files: Mapping[str, bytes]) -> bool:
    """Tell whether the folder is this very bag already."""
    if not (folder / bag.TAG_MANIFEST).is_file():
        return False
    found = bag.Bag(folder)
    return not found.others and found.checksums == {name: bag.checksum(data) for name, data in files.items()}
