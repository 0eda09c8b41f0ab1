"""Make in the user's files a repair that `mend` has found."""

from dataclasses import replace
from pathlib import Path

from anovarium.curation.emend import emend_exhibit
from anovarium.files import guard, write_files
from anovarium.mending.scans import Edit, Scan
from anovarium.mending.writing import repaired
from anovarium.records import Mending, Repair
from programs.framework import catalog
from simulators.errors import InputError
from simulators.media.source import Source


def check_writable(exhibit: catalog.ExhibitName, listing: str | None, sample: bool) -> None:
    """Refuse, before a search is made, to write where no repair could be written."""
    if not catalog.is_folder(exhibit) and (sample or not listing):
        catalog.manifest(exhibit)
        raise InputError(f"--write: {exhibit} is one of Anovarium's own, so only a file for --listing can be changed")
    if listing == "-":
        raise InputError("--write: the listing comes from standard input; give it as a file")
    if listing:
        guard(listing, updating=True)


def with_repair_written(found: Mending, exhibit: str, listing: str | None, number: int | None) -> Mending:
    """Write repair `number`, or else the only best one, and give the result with a note on what was done.

    In a folder, the changes are recorded as emendations too.
    """

    def noted(note: str) -> Mending:
        return replace(found, notes=[*found.notes, note])

    if found.ending == "interrupted":
        return noted("Nothing was written, since the search was interrupted.")
    if number is None and found.equal > 1:
        return noted("Nothing was written, since several readings fit; choose one with --write --repair N.")
    if number and number > len(found.repairs):
        return noted(f"Nothing was written, since there is no repair {number}.")
    repair = found.repairs[(number or 1) - 1]
    in_folder = any(change.file != listing for change in repair.changes)
    if in_folder:  # so that the curator's own edits are not put down to the search
        emend_exhibit(exhibit)
    files = _write(exhibit, repair, listing)
    if in_folder:
        rivals = f", though {found.equal} readings fit equally" if found.equal > 1 else ""
        emend_exhibit(exhibit, evidence=f"Found by `anovarium mend`: the published output then comes out{rivals}.")
    recorded = ", and recorded among the emendations" if in_folder else ""
    return replace(noted(f"Repair {number or 1} was written to {', '.join(files)}{recorded}."), written=files)


def _write(exhibit: catalog.ExhibitName, repair: Repair, listing: str | None) -> list[str]:
    """Make a repair in the user's files, and name them."""
    home = catalog.manifest(exhibit).folder
    contents: dict[Path, bytes] = {}
    for name in dict.fromkeys(change.file for change in repair.changes):
        path = Path(name) if name == listing else home / name
        source = Source.read(path)
        scan = Scan.of(name, source, "medium")
        changes = [change for change in repair.changes if change.file == name]
        for _, line, column, scanned, _, _ in changes:
            if line > len(scan.lines) or scan.character(line - 1, column - 1) != scanned:
                raise InputError(f"{path}, line {line}: the file has changed since the search, so nothing was written")
        edits = [Edit(0, change.line - 1, change.column - 1, change.reading) for change in changes]
        contents[path] = repaired(source, scan, edits)
    write_files(contents, updating=True)
    return list(map(str, contents))
