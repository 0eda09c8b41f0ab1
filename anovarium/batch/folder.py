"""A job's folder, and the record in it that tells whether the job is finished.

The record is written first, and gives the checksum of every input and of every file to come. So the job is finished
just when the disk agrees with the record, however it was interrupted; and a file is ours just when the record names it.
"""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from anovarium import corrections
from anovarium._version import __version__
from anovarium.batch import names
from anovarium.batch.inputs import Inputs
from anovarium.batch.jobfile import BatchJob
from anovarium.batch.keys import has_folder
from anovarium.batch.summary import RESULT, JobReport
from anovarium.files import PARTIAL, guard, write_file
from programs.framework import catalog
from programs.framework.checksums import checksum
from simulators.errors import InputError

RECORD = ".anovarium-job"
SCHEMA = 1

_PARTIAL = re.compile(rf"\..+\.[0-9]+{re.escape(PARTIAL)}")


def remove_partial_files(folder: Path) -> None:
    """Delete the files that `write_file` leaves if it is killed."""
    for name in filter(_PARTIAL.fullmatch, os.listdir(folder)):
        (folder / name).unlink()


def read_record(folder: Path) -> dict[str, Any] | None:
    """Read a job's record, of any version. Give None if there is none, or if it is damaged."""
    try:
        record = json.loads((folder / RECORD).read_bytes()) if os.path.isfile(folder / RECORD) else None
    except (OSError, ValueError):
        return None
    if not isinstance(record, dict) or not isinstance(record.get("files"), dict):
        return None
    return None if any(map(names.why_invalid, record["files"])) else record


class JobFolder:
    """The folder of one job, with the record that an earlier run left there."""

    def __init__(self, out: Path, job: BatchJob) -> None:
        self.job = job
        self.path = out
        for part in job.folder.split("/"):
            self.path /= part
            if self.path.is_symlink() or (self.path.exists() and not self.path.is_dir()):
                raise InputError(f"{self.path.relative_to(out)}: a file or a link stands where the job's folder goes")
        self.record = read_record(self.path)
        schema = self.record.get("schema") if self.record else None
        if type(schema) is int and schema > SCHEMA:
            raise InputError(f"{job.folder} was written by a newer release; upgrade, or use another folder")

    def finished(self, inputs: Inputs) -> JobReport | None:
        """Give the job's report, if nothing that bears on it has changed since it ran."""
        record = self.record
        if not record or record.get("job") != self._fingerprint():
            return None
        if self._last_correction() is None or self.later_corrections():
            return None
        try:
            if record["report"].keys() != set(JobReport._fields):  # a default would pass for something counted
                return None
            report = JobReport(**record["report"])
            unchanged = all(inputs.checksum_of(path) == known for path, known in record["inputs"].items())
            whole = all(checksum((self.path / name).read_bytes()) == known for name, known in record["files"].items())
        except (OSError, KeyError, TypeError, AttributeError):
            return None
        return report if unchanged and whole and report.status != "crashed" else None

    def later_corrections(self) -> list[corrections.Correction]:
        """Give the corrections that bear on the job and came after its earlier run.

        A script may load any program, and an exhibit's folder may hold any.
        """
        if (number := self._last_correction()) is None:
            return []
        any_program = "script" in self.job.keys or has_folder(self.job.keys)
        return [each for each in corrections.since(number) if any_program or each.bears_on(self.job.subject)]

    def clear(self) -> None:
        """Take away the files of an earlier run, the result first."""
        files = sorted(self.record["files"] if self.record else (), key=lambda name: name != RESULT)
        for name in files:
            guard(self.path / name)
        for name in files:
            (self.path / name).unlink(missing_ok=True)

    def store(self, report: JobReport, files: Mapping[str, bytes], inputs: Mapping[str, str | None]) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        remove_partial_files(self.path)
        self.clear()
        # A power cut can leave the record empty. The folder is ours even so, and so are the files that we now make.
        damaged = self.record is None and os.path.lexists(self.path / RECORD)
        for name in (RECORD, *files):
            path = self.path / name
            if path.is_symlink() or (path.exists() and not (path.is_file() and (damaged or name == RECORD))):
                raise InputError(f"{self.job.folder}/{name} was not made by this batch; move it, or rename the job")
        record = {
            "schema": SCHEMA,
            "job": self._fingerprint(),
            "corrections": corrections.last_number(),
            "inputs": inputs,
            "files": {name: checksum(data) for name, data in files.items()},
            "report": report._asdict(),
        }
        write_file(self.path / RECORD, json.dumps(record) + "\n")
        self.record = record
        for name, data in files.items():
            write_file(self.path / name, data)

    def _last_correction(self) -> int | None:
        """Give the last correction that the earlier run had, or None if it is not one that this release knows."""
        number = self.record.get("corrections", 0) if self.record else None
        return number if type(number) is int and 0 <= number <= corrections.last_number() else None

    def _fingerprint(self) -> str:
        """Give a checksum of the job's keys, its exhibit's files and the release's version."""
        manifest = catalog.manifests().get(self.job.subject)
        parts = [part.sha256 for part in manifest.parts] if manifest else []
        return checksum(json.dumps([__version__, parts, self.job], sort_keys=True, default=str).encode())
