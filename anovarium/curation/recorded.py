"""A copy of each file as it was when its checksum was taken, from which a later edit is told."""

from __future__ import annotations

import gzip
import zlib
from pathlib import Path

from programs.framework.checksums import checksum
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.manifest import Part
from simulators.errors import InputError
from simulators.media.folder import Folder
from simulators.media.source import MAX_BYTES, Source

EMENDATIONS = "emendations.tsv"
HOME = ".recorded"
TRANSCRIBED = ("listing", "sample", "published")  # the roles of the files that are read from a scan


def copies(exhibit: FolderExhibit) -> dict[str, bytes]:
    """Give the copies of the files as they now are, by their paths in the exhibit's folder."""
    files = (exhibit.file(part.file).data for part in exhibit.manifest.parts if part.role in TRANSCRIBED)
    return {_path(checksum(data)): gzip.compress(data, mtime=0) for data in files}


def earlier(folder: Path, part: Part) -> Source | None:
    """Give a part as it was when it had its checksum, or None if no sound copy of that is left."""
    try:
        packed = Folder.at(str(folder)).read(_path(part.sha256)).data
        data = zlib.decompressobj(wbits=31).decompress(packed, MAX_BYTES)
    except (InputError, zlib.error):
        return None
    return Source(part.file, data) if checksum(data) == part.sha256 else None


def _path(sha256: str) -> str:
    return f"{HOME}/{sha256}.gz"
