"""Find the exhibits. Manifests are read without importing any exhibit's code."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from programs.framework.manifest import MANIFEST, Manifest
from simulators.errors import InputError

if TYPE_CHECKING:
    from programs.framework.exhibit import Exhibit

ExhibitName: TypeAlias = str | os.PathLike[str]  # one of ours, or the path of a folder


@cache
def manifests() -> dict[str, Manifest]:
    """Every exhibit's manifest by name: those with a machine first, oldest first."""
    home = Path(__file__).parent.parent
    paths = [*home.glob("*/manifest.toml"), *home.glob("*/*/manifest.toml")]
    found = [Manifest.load(path.parent) for path in paths]
    found.sort(key=lambda manifest: (manifest.machine is None, manifest.date[:4], manifest.name))
    return {manifest.name: manifest for manifest in found}


def is_folder(name: ExhibitName) -> bool:
    """Say whether a name is that of a folder, or of a manifest in one. The names of our own exhibits come first."""
    if isinstance(name, str) and name in manifests():
        return False
    return os.path.isdir(name) or (os.path.basename(name) == MANIFEST and os.path.isfile(name))


def manifest(name: ExhibitName) -> Manifest:
    return exhibit(name).manifest if is_folder(name) else _own_manifest(os.fspath(name))


def exhibit(name: ExhibitName) -> Exhibit:
    """Make the exhibit of this name, or read the one in this folder as it now is."""
    if not is_folder(name):
        return _own_exhibit(os.fspath(name))
    from programs.framework.folders.exhibit import FolderExhibit

    return FolderExhibit.at(name)


def _own_manifest(name: str) -> Manifest:
    if name not in manifests():
        raise InputError(f"unknown exhibit {name!r}; choose from {', '.join(manifests())}, or give an exhibit's folder")
    return manifests()[name]


@cache
def _own_exhibit(name: str) -> Exhibit:
    """Make one of the package's exhibits. Its driver offers its class as `exhibit.EXHIBIT`."""
    described = _own_manifest(name)
    found: Exhibit = import_module(f"programs.{described.package}.exhibit").EXHIBIT(described)
    return found
