"""The folder of a whole batch: one batch at a time may use it, and it may hold other people's files."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from anovarium.batch.folder import RECORD, read_record, remove_partial_files
from anovarium.batch.summary import SUMMARY_FILES
from anovarium.files import guard
from simulators.errors import InputError

LOCK = ".anovarium-batch"  # it stays, and shows that the summaries are ours
PATIENCE = 3.0  # seconds; the workers of a killed batch hold the lock for a moment more


def is_output(path: Path, out: Path) -> bool:
    """Tell whether the batch in `out` wrote this file."""
    if path.name in SUMMARY_FILES and os.path.exists(path.parent / LOCK):
        return path.parent.resolve() == out.resolve()
    if not (os.path.exists(path.parent / RECORD) and path.parent.resolve().is_relative_to(out.resolve())):
        return False
    record = read_record(path.parent)
    return record is None or path.name in record["files"]  # a damaged record still marks the folder as a job's


@contextmanager
def claimed(out: Path) -> Iterator[int]:
    """Make the folder, lock it, and take away the summaries of an earlier run. Gives the lock's file descriptor."""
    if os.path.lexists(out) and not out.is_dir():
        raise InputError(f"{out}: it is a file, and the batch needs a folder")
    for path in (out / name for name in (*SUMMARY_FILES, LOCK)):
        if path.is_symlink() or path.is_dir() or (path.exists() and not (out / LOCK).exists()):
            raise InputError(f"{path} was not made by a batch; move it, or give another folder")
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock = os.open(out / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}") from None
    try:
        deadline = time.monotonic() + PATIENCE
        while not _take(lock):
            if time.monotonic() > deadline:
                raise InputError(f"{out}: another batch is writing here; wait for it, or give another folder")
            time.sleep(0.05)
        remove_partial_files(out)
        for name in SUMMARY_FILES:
            guard(out / name)
        for name in SUMMARY_FILES:
            (out / name).unlink(missing_ok=True)
        yield lock
    finally:
        os.close(lock)


def _take(lock: int) -> bool:
    """Try to take the lock. The system frees it when its holders die, so none is ever stale."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        pass  # some network file systems have no locks
    return True
