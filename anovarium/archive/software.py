"""The software that made an archive: its versions, and on request its source. Neither tells of the computer."""

import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

from anovarium._version import __version__
from anovarium.corrections import last_number
from anovarium.shadowing import HOME, PACKAGES
from programs.framework.exhibit import Exhibit
from programs.framework.folders.exhibit import FolderExhibit

REPLAY, SOFTWARE = "data/replay.py", "data/software/"
# scipy is not needed, but the released bags name it, and no key is ever taken away.
LIBRARIES = ("numpy", "scipy", "matplotlib", "jinja2", "charset-normalizer", "python-calamine")
# What an installed package holds, apart from compiled files.
_SOURCE = (".py", ".asm", ".css", ".csv", ".f", ".html", ".panel", ".toml", ".tsv", ".txt")


@cache
def versions() -> dict[str, str | int]:
    """Describe this software. Compiled and uncompiled cores give the same results, so which was used is left out."""
    return {
        "anovarium": __version__,
        "anovarium-source-sha256": _source_digest(),
        "corrections": last_number(),
        "python": platform.python_version(),
        **{name: _version_of(name) for name in LIBRARIES},
    }


def source_files(exhibit: Exhibit) -> dict[str, bytes]:
    """Give `replay.py`, and the source that it runs. Other exhibits are left out, since a notice may restrict them."""
    folders = ["simulators", "analysis", "programs/framework"]
    if not isinstance(exhibit, FolderExhibit):
        folders.append(f"programs/{exhibit.manifest.package}")
    paths = [HOME / "programs" / "__init__.py", *(path for folder in folders for path in (HOME / folder).rglob("*"))]
    files = {
        SOFTWARE + path.relative_to(HOME).as_posix(): path.read_bytes() for path in paths if path.suffix in _SOURCE
    }
    return {REPLAY: Path(__file__).with_name("replay.py").read_bytes(), **dict(sorted(files.items()))}


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "unknown"


def _source_digest() -> str:
    """Give a checksum of the source, which tells apart two states of it that have the same version number."""
    paths = (path for package in ("anovarium", *PACKAGES) for path in (HOME / package).rglob("*"))
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(HOME).as_posix() for path in paths if path.suffix in _SOURCE):
        digest.update(f"{name}\0".encode() + hashlib.sha256((HOME / name).read_bytes()).digest())
    return digest.hexdigest()
