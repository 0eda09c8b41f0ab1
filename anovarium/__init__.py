"""Anovarium: the analysis-of-variance programs of 1959 and 1969, run on emulated machines and checked by numpy.

The names below are the public API. Each is imported on first use, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from anovarium.shadowing import claim_packages

if TYPE_CHECKING:
    from anovarium.running import assemble as assemble
    from anovarium.running import exhibits as exhibits
    from anovarium.running import run as run
    from anovarium.running import run_program as run_program
    from anovarium.running import verify as verify
    from programs.checks import Check as Check
    from programs.manifest import Manifest as Manifest
    from programs.result import Figure as Figure
    from programs.result import Result as Result
    from programs.result import Verification as Verification
    from simulators.catalog import Assembly as Assembly
    from simulators.catalog import new_machine as new_machine
    from simulators.errors import InputError as InputError
    from simulators.machine import Machine as Machine
    from simulators.machine import Stop as Stop
    from simulators.media.source import Source as Source
    from simulators.probe import COMPILED as COMPILED

__version__ = "1.0.0"

_PUBLIC = {
    "anovarium.running": ("assemble", "exhibits", "run", "run_program", "verify"),
    "programs.checks": ("Check",),
    "programs.manifest": ("Manifest",),
    "programs.result": ("Figure", "Result", "Verification"),
    "simulators.catalog": ("Assembly", "new_machine"),
    "simulators.errors": ("InputError",),
    "simulators.machine": ("Machine", "Stop"),
    "simulators.media.source": ("Source",),
    "simulators.probe": ("COMPILED",),
}
__all__ = [name for names in _PUBLIC.values() for name in names]


def __getattr__(name: str) -> Any:
    for module, names in _PUBLIC.items():
        if name in names:
            claim_packages()
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'anovarium' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
