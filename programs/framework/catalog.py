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
    found = [Manifest.load(path.parent) for path in Path(__file__).parent.parent.glob("*/manifest.toml")]
    found.sort(key=lambda manifest: (manifest.machine is None, manifest.date[:4], manifest.name))
    return {manifest.name: manifest for manifest in found}


def manifest(name: str) -> Manifest:
    if name not in manifests():
        raise InputError(f"unknown exhibit {name!r}; choose from {', '.join(manifests())}")
    return manifests()[name]


@cache
def exhibit(name: str) -> Exhibit:
    """An exhibit's folder offers its class as `exhibit.EXHIBIT`."""
    described = manifest(name)
    found: Exhibit = import_module(f"programs.{described.folder.name}.exhibit").EXHIBIT(described)
    return found
