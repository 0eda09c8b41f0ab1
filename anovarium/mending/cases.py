"""Set up the trials for an exhibit: which files are searched, and which runs are made."""

from __future__ import annotations

import os

from anovarium.mending.scans import Language, Scan
from anovarium.mending.trials import PATIENCE, Case
from programs.framework import catalog
from programs.framework.exhibit import MachineExhibit
from programs.framework.folders.exhibit import ASSEMBLED, FolderExhibit
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.media.source import Source

NOT_SCANNED = 0.02  # the doubt of a file that was written for the exhibit


def searchable(name: catalog.ExhibitName) -> MachineExhibit:
    exhibit = catalog.exhibit(name)
    if not isinstance(exhibit, MachineExhibit):
        raise InputError(f"{name} has no listing to search: numpy makes its figures from the data")
    if isinstance(exhibit, FolderExhibit) and not any(page.lines for page in exhibit.definition.published):
        raise InputError(f"{name} has no published output, so nothing can tell one reading from another")
    return exhibit


def case_of(
    name: catalog.ExhibitName,
    exhibit: MachineExhibit,
    stand_in: Source | None = None,
    sample: bool = False,
    patience: int | None = None,
) -> tuple[Case, list[str]]:
    """Make the case, with a note on each file that cannot be searched. A stand-in is the only listing searched."""
    listing, manifest = exhibit.listing(stand_in), exhibit.manifest
    if sample and not manifest.files("sample"):
        raise InputError(f"--sample: {name} has no sample data")
    keys = [exhibit.replaced_by(stand_in)] if stand_in else list(listing)
    written = {part.file for part in manifest.parts if part.standing == "reconstructed" and len(keys) > 1}
    files: dict[str | None, Source] = {key: listing[key] for key in keys}
    if sample:
        files[None] = exhibit.prepare().data
    scans: list[Scan] = []
    notes: list[str] = []
    for key, source in files.items():
        try:
            scans.append(Scan.of(key, source, _language(exhibit, key), NOT_SCANNED if key in written else 1.0))
        except InputError as error:
            if len(notes) + 1 == len(files):
                raise
            notes.append(f"One file was not searched. {error}.")
    runs = tuple(range(len(exhibit.published_runs)))
    return Case(os.fspath(name), tuple(listing.items()), tuple(scans), runs, patience or PATIENCE), notes


def _language(exhibit: MachineExhibit, key: str | None) -> Language:
    if key is None:
        return "medium"
    if key.lower().endswith(ASSEMBLED):
        return "assembler"
    if isinstance(exhibit, FolderExhibit):
        starter = exhibit.definition.starter
    else:
        starter = machines.starter_for(exhibit.file(key), exhibit.manifest.machine)
    return "fortran" if machines.starter(starter).compiles else "medium"
