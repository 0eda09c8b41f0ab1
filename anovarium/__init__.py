"""Anovarium: the analysis-of-variance programs of 1959 and 1969, run on emulated machines and checked by numpy.

The names below are the public API. Each is imported on first use, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from anovarium._version import __version__ as __version__
from anovarium.shadowing import claim_packages

if TYPE_CHECKING:
    from anovarium.api.analyze import Analyses as Analyses
    from anovarium.api.analyze import analyze as analyze
    from anovarium.api.audit import audit as audit
    from anovarium.api.check import TableCheck as TableCheck
    from anovarium.api.check import check as check
    from anovarium.api.compare import Comparisons as Comparisons
    from anovarium.api.compare import compare as compare
    from anovarium.api.debug import open_session as open_session
    from anovarium.api.mend import mend as mend
    from anovarium.api.run import assemble as assemble
    from anovarium.api.run import exhibits as exhibits
    from anovarium.api.run import run as run
    from anovarium.api.run import run_program as run_program
    from anovarium.api.run import verify as verify
    from anovarium.api.why import why as why
    from anovarium.archive import Archive as Archive
    from anovarium.archive import ArchiveVerification as ArchiveVerification
    from anovarium.archive import archive_program as archive_program
    from anovarium.archive import create_archive as create_archive
    from anovarium.archive import verify_archive as verify_archive
    from anovarium.batch import BatchSummary as BatchSummary
    from anovarium.batch import JobReport as JobReport
    from anovarium.batch import run_batch as run_batch
    from anovarium.curation.emend import Emended as Emended
    from anovarium.curation.emend import emend_exhibit as emend_exhibit
    from anovarium.curation.new import NewExhibit as NewExhibit
    from anovarium.curation.new import new_exhibit as new_exhibit
    from anovarium.pages import gallery as gallery
    from anovarium.pages import page as page
    from anovarium.pages.analysis import analysis_page as analysis_page
    from anovarium.records import Audit as Audit
    from anovarium.records import Mending as Mending
    from programs.framework.checks import Check as Check
    from programs.framework.manifest import Manifest as Manifest
    from programs.framework.result import Figure as Figure
    from programs.framework.result import Result as Result
    from programs.framework.result import Verification as Verification
    from simulators.catalog import Assembly as Assembly
    from simulators.catalog import new_machine as new_machine
    from simulators.debug.interpreter import execute as execute
    from simulators.debug.session import Session as Session
    from simulators.errors import InputError as InputError
    from simulators.machine import Machine as Machine
    from simulators.machine import Stop as Stop
    from simulators.media.source import Source as Source
    from simulators.probe import COMPILED as COMPILED

_PUBLIC = {
    "anovarium.api.analyze": ("Analyses", "analyze"),
    "anovarium.archive": ("Archive", "ArchiveVerification", "archive_program", "create_archive", "verify_archive"),
    "anovarium.api.audit": ("audit",),
    "anovarium.records": ("Audit", "Mending"),
    "anovarium.api.mend": ("mend",),
    "anovarium.batch": ("BatchSummary", "JobReport", "run_batch"),
    "anovarium.api.check": ("TableCheck", "check"),
    "anovarium.api.compare": ("Comparisons", "compare"),
    "anovarium.api.debug": ("open_session",),
    "anovarium.curation.emend": ("Emended", "emend_exhibit"),
    "anovarium.curation.new": ("NewExhibit", "new_exhibit"),
    "anovarium.pages": ("gallery", "page"),
    "anovarium.pages.analysis": ("analysis_page",),
    "anovarium.api.run": ("assemble", "exhibits", "run", "run_program", "verify"),
    "anovarium.api.why": ("why",),
    "programs.framework.checks": ("Check",),
    "programs.framework.manifest": ("Manifest",),
    "programs.framework.result": ("Figure", "Result", "Verification"),
    "simulators.catalog": ("Assembly", "new_machine"),
    "simulators.debug.interpreter": ("execute",),
    "simulators.debug.session": ("Session",),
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
