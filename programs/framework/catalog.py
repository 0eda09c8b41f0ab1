"""Find the exhibits. Manifests are read without importing any exhibit's code."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from programs.framework.manifest import Manifest
from simulators.errors import InputError

if TYPE_CHECKING:
    from programs.framework.exhibit import Exhibit


@cache
def manifests() -> dict[str, Manifest]:
    """Every exhibit's manifest by name: those with a machine first, oldest first."""
    home = Path(__file__).parent.parent
    paths = [*home.glob("*/manifest.toml"), *home.glob("*/*/manifest.toml")]
    found = [Manifest.load(path.parent) for path in paths]
    found.sort(key=lambda manifest: (manifest.machine is None, manifest.date[:4], manifest.name))
    return {manifest.name: manifest for manifest in found}


def manifest(name: str) -> Manifest:
    if name not in manifests():
        raise InputError(f"unknown exhibit {name!r}; choose from {', '.join(manifests())}")
    return manifests()[name]


@cache
def exhibit(name: str) -> Exhibit:
    """Make the exhibit of this name. Its driver offers its class as `exhibit.EXHIBIT`."""
    described = manifest(name)
    driver = described.driver or described.folder.name
    found: Exhibit = import_module(f"programs.{driver}.exhibit").EXHIBIT(described)
    return found
