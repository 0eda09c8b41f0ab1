"""`data/versions.json`: the software that made an archive. It says nothing of the computer or of its user."""

import hashlib
import platform
from functools import cache
from importlib import metadata

from anovarium._version import __version__
from anovarium.corrections import last_number
from anovarium.shadowing import HOME, PACKAGES

LIBRARIES = ("numpy", "scipy", "matplotlib", "jinja2", "charset-normalizer", "python-calamine")
# What an installed package holds, apart from compiled files.
_SOURCE = (".py", ".asm", ".css", ".csv", ".f", ".html", ".toml", ".tsv", ".txt")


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
