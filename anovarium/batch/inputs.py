"""The files that a job reads. Each is noted with its checksum, so that a later run can tell whether it has changed."""

import os
from pathlib import Path

from anovarium.batch.jobfile import BatchJob
from anovarium.batch.keys import local_path
from anovarium.batch.names import beyond_locale
from programs.framework.checksums import checksum
from simulators.errors import InputError
from simulators.media.inputs import note_input
from simulators.media.source import Source


def note_inputs(job: BatchJob, base: Path) -> None:
    """Protect the files that a job names, since its earlier results are cleared away before it reads them."""
    values = list(job.keys.values())
    while values:
        value = values.pop()
        if isinstance(value, dict | list):
            values += value.values() if isinstance(value, dict) else value
        elif isinstance(value, str) and os.path.isfile(path := local_path(base, value)):
            note_input(str(path), value)


class Inputs:
    """The reader of one job's files, whose paths start from `base`, the job file's folder."""

    def __init__(self, base: Path) -> None:
        self.base = base
        self.checksums: dict[str, str | None] = {}  # by the path as written; None if it could not be read

    def read(self, written: str) -> Source:
        """Read a file under the name that the job file gives it, so that no result depends on the working folder."""
        self.checksums[written] = None
        if why := beyond_locale(written):
            raise InputError(f"{written}: cannot be read: {why}")
        path = local_path(self.base, written)
        if not written.isprintable() and not os.path.exists(path):
            raise InputError(f"{written!r}: no such file; a backslash in double quotes is an escape, so write /")
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe would hold up its worker for ever
            raise InputError(f"{written}: cannot be read: it is {'a folder' if path.is_dir() else 'not a plain file'}")
        try:
            data = Source.read(path).data
        except InputError as error:
            raise InputError(written + str(error).removeprefix(str(path))) from None
        self.checksums[written] = checksum(data)
        return Source(written, data)

    def checksum_of(self, written: str) -> str | None:
        try:
            self.read(written)
        except InputError:
            return None
        return self.checksums[written]
