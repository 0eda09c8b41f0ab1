"""What a batch came to, as a table, JSON, CSV and JUnit XML. No file tells when it ran, or on how many processes."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias
from xml.etree import ElementTree

import click

from anovarium.corrections import Correction
from anovarium.report.spreadsheet import csv_bytes, csv_text
from anovarium.report.text import duration, printable, styled, table
from simulators.prose import counted

SCHEMA = 1
RESULT = "result.json"
SUMMARY_FILES = ("summary.txt", "summary.csv", "summary.xml", "summary.json")

Status: TypeAlias = Literal["ok", "failed", "bad-input", "fault", "limit", "crashed"]
EXIT_STATUS: dict[Status, int] = {"ok": 0, "failed": 1, "bad-input": 2, "fault": 3, "limit": 3, "crashed": 3}

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class JobReport(NamedTuple):
    """One line of the summary."""

    name: str
    folder: str  # inside the batch's
    subject: str  # the exhibit or the machine
    status: Status
    message: str = ""
    instructions: int | None = None
    cycles: int | None = None
    seconds: float | None = None  # on the emulated machine
    exact: int = 0  # this and the rest count the cross-check's verdicts
    arithmetic: int = 0
    defect: int = 0
    mismatch: int = 0

    @property
    def ok(self) -> bool:
        return self.status == "ok"


@dataclass(frozen=True, slots=True)
class BatchSummary:
    """The reports of all the jobs of a batch."""

    name: str  # of the job file, without its suffix
    jobs: list[JobReport]  # in the order of the job file
    kept: int = 0  # how many had been finished by an earlier run
    # The jobs that were run again, each with the corrections that had made its earlier result out of date.
    corrected: dict[str, tuple[Correction, ...]] = field(default_factory=dict)

    @property
    def exit_status(self) -> int:
        return max(EXIT_STATUS[job.status] for job in self.jobs)

    @property
    def ok(self) -> bool:
        return self.exit_status == 0

    @property
    def counts(self) -> dict[Status, int]:
        found = Counter(job.status for job in self.jobs)
        return {status: found[status] for status in EXIT_STATUS}

    def to_json(self) -> dict[str, Any]:
        jobs = [{"name": job.name, "ok": job.ok} | job._asdict() for job in self.jobs]
        return {"schema": SCHEMA, "ok": self.ok, "counts": self.counts, "jobs": jobs}


def summary_files(summary: BatchSummary) -> Iterator[tuple[str, str | bytes]]:
    text, csv, xml, document = SUMMARY_FILES
    yield text, "".join(f"{click.unstyle(line)}\n" for line in summary_lines(summary))
    yield csv, csv_bytes(csv_text([JobReport._fields, *summary.jobs]))
    yield xml, _junit(summary)
    yield document, json.dumps(summary.to_json(), indent=1) + "\n"


def summary_lines(summary: BatchSummary) -> Iterator[str]:
    """Give the table, then why each job failed, then the count."""
    header = ("Job", "Runs", "Status", "Instructions", "Machine time", "Figures", "Defect", "Mismatch")
    yield from table(header, map(_row, summary.jobs), "<<<>>>>>", [None if job.ok else "red" for job in summary.jobs])
    if not summary.ok:
        yield ""
        for job in (job for job in summary.jobs if not job.ok):
            first, *rest = f"{job.name}: {job.message}".splitlines()  # the rest may be a card, with a caret under it
            yield from map(printable, (first, *(f"  {line}" for line in rest)))
    counts = ", ".join(f"{count:,} {status}" for status, count in summary.counts.items() if count)
    total = len(summary.jobs)
    yield ""
    yield styled(f"{counted(total, 'job')}: {counts}.", "green" if summary.ok else "red", bold=True)


def _row(job: JobReport) -> tuple[str, ...]:
    figures = job.exact + job.arithmetic + job.defect + job.mismatch
    return (
        job.name,
        job.subject,
        job.status,
        "-" if job.instructions is None else f"{job.instructions:,}",
        "-" if job.seconds is None else duration(job.seconds),
        *(f"{count:,}" if figures else "-" for count in (figures, job.defect, job.mismatch)),
    )


def _junit(summary: BatchSummary) -> str:
    """Write JUnit XML. A job that gave a wrong answer is a failure, and one that gave none is an error."""
    counts, total = summary.counts, len(summary.jobs)
    errors = total - counts["ok"] - counts["failed"]
    totals = {"name": summary.name, "tests": str(total), "failures": str(counts["failed"]), "errors": str(errors)}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for job in summary.jobs:
        case = ElementTree.SubElement(suite, "testcase", name=job.name, classname=job.subject or summary.name)
        if not job.ok:
            kind = "failure" if job.status == "failed" else "error"
            ElementTree.SubElement(case, kind, type=job.status, message=job.message).text = job.message
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
