"""Record the edits that have been made to an exhibit's files as emendations, and renew the checksums."""

from __future__ import annotations

import csv
import io
import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from anovarium.curation import recorded
from anovarium.curation.edits import Edit, edits_of
from anovarium.curation.template import part_text, toml_value
from anovarium.files import write_files
from programs.framework import catalog
from programs.framework.checksums import checksum
from programs.framework.emendations import POSITION_COLUMNS, REQUIRED_COLUMNS, read_rows
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.manifest import MANIFEST, Part
from programs.framework.result import json_ready
from simulators.errors import InputError
from simulators.media.folder import is_within
from simulators.media.source import Source

NO_EVIDENCE = "No evidence was given."
NOTHING = "(nothing)"
_HEADER = re.compile(r"\s*\[")
_PARTS = re.compile(r"\s*\[\[\s*parts\s*\]\]")


class Emended(NamedTuple):
    """What has been recorded."""

    edits: list[Edit]
    renewed: list[str]  # the files whose checksums are new

    def to_json(self) -> dict[str, Any]:
        return {"schema": 1, "ok": True, "emendations": json_ready(self.edits), "renewed": self.renewed}


def emend_exhibit(folder: str | os.PathLike[str], *, evidence: str = "", kind: str = "misread") -> Emended:
    """Add a row to the exhibit's table of emendations for each edit since the last time, and renew the checksums.

    An edit to a support file, or only to line ends and trailing blanks, is no emendation.
    """
    if not catalog.is_folder(folder):
        catalog.manifest(folder)
        raise InputError(f"{folder} is one of Anovarium's own exhibits, and only a folder can be emended")
    exhibit = FolderExhibit.at(folder)
    home, manifest = exhibit.manifest.folder, exhibit.manifest
    edited = exhibit.edited()
    table = next(iter(manifest.files("emendations")), recorded.EMENDATIONS)
    rows = [row for _, row in read_rows(exhibit.file(table))] if manifest.files("emendations") else []
    edits: list[Edit] = []
    changes = {
        part.file: {"sha256": checksum(exhibit.file(part.file).data)}
        for part in manifest.parts
        if part in edited or not part.sha256
    }
    for part in edited:
        if part.role in recorded.TRANSCRIBED:
            found = list(edits_of(part, recorded.earlier(home, part), exhibit.file(part.file), rows))
            if found and part.standing == "read":
                changes[part.file]["standing"] = "emended"
            edits += found
    written: dict[str, bytes] = {}
    if edits:
        if not manifest.files("emendations") and os.path.lexists(home / table):
            raise InputError(f"{home / table}: it is in the way; list it in the manifest, with the role 'emendations'")
        written[table] = _table_text([*rows, *(_row(edit, kind, evidence) for edit in edits)]).encode()
        changes[table] = {"sha256": checksum(written[table])}
    if changes:
        roles = {table: Part(table, "emendations", "reconstructed", "", "")} | {
            each.file: each for each in manifest.parts
        }
        written[MANIFEST] = _renewed(Source(str(home / MANIFEST), exhibit.file(MANIFEST).data), changes, roles).encode()
        _write(home, recorded.copies(exhibit), written)
    return Emended(edits, list(changes))


def _row(edit: Edit, kind: str, evidence: str) -> dict[str, str]:
    scanned, reading = (text if text.strip() else "(blank)" if text else NOTHING for text in edit[3:])
    row = dict(zip(REQUIRED_COLUMNS, (edit.place, scanned, reading, kind, evidence or NO_EVIDENCE), strict=True))
    if edit.column and edit.reading:
        row |= {"restored text": edit.reading, "scanned text": edit.scanned}
        row |= dict(zip(POSITION_COLUMNS, map(str, edit[:3]), strict=True))
    return row


def _table_text(rows: Sequence[Mapping[str, str]]) -> str:
    columns = list(dict.fromkeys(name for row in rows for name in row if name not in POSITION_COLUMNS))
    text = io.StringIO()
    writer = csv.DictWriter(text, [*columns, *POSITION_COLUMNS], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _renewed(manifest: Source, changes: Mapping[str, Mapping[str, str]], parts: Mapping[str, Part]) -> str:
    """Change some keys of some [[parts]] in the manifest's text, and leave its comments as they are."""
    text = manifest.text(compose=False)
    lines, wanted = text.splitlines(), tomllib.loads(text)
    listed = wanted.setdefault("parts", [])
    starts = [at for at, line in enumerate(lines) if _PARTS.match(line)]
    for start, entry in reversed(list(zip(starts, listed, strict=False))):
        for key, value in changes.get(entry["file"], {}).items():
            end = next((at for at in range(start + 1, len(lines)) if _HEADER.match(lines[at])), len(lines))
            at = next((at for at in range(start, end) if re.match(rf"\s*{key}\s*=", lines[at])), None)
            if at is None:
                lines.insert(start + 1, f"{key} = {toml_value(value)}")
            else:
                lines[at] = f"{key} = {toml_value(value)}"
    for entry in listed:
        entry |= changes.get(entry["file"], {})
    for file in [file for file in changes if all(entry["file"] != file for entry in listed)]:
        part = parts[file]._replace(sha256=changes[file]["sha256"])
        lines += ["", *part_text(part).splitlines()]
        listed.append(part._asdict())
    text = "\n".join(lines) + "\n"
    try:
        is_sound = tomllib.loads(text) == wanted
    except ValueError:
        is_sound = False
    if not is_sound:
        raise InputError(f"{manifest.name}: its checksums cannot be renewed; write each part as a [[parts]] table")
    return text


def _write(home: Path, copies: Mapping[str, bytes], written: Mapping[str, bytes]) -> None:
    """Write the copies, and then the table and the manifest. No link may carry any of them out of the folder."""
    for name in (*copies, *written):
        if not is_within(home / name, home):
            raise InputError(f"{home / name}: a link leads it out of the exhibit's folder")
    write_files({home / name: data for name, data in {**copies, **written}.items()}, updating=True)
