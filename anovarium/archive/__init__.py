"""Keep a run as a BagIt bag, and prove later that it still gives the same result. See docs/curating/archives.md."""

from anovarium.archive.bag import Problem
from anovarium.archive.create import Archive, archive_program, create_archive
from anovarium.archive.revisions import Revision
from anovarium.archive.verify import ArchiveVerification, verify_archive

__all__ = [
    "Archive",
    "ArchiveVerification",
    "Problem",
    "Revision",
    "archive_program",
    "create_archive",
    "verify_archive",
]
