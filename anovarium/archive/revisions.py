"""Compare a bag's files with a fresh run, and sort the differences: explained by a later correction, or a problem."""

import csv
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from anovarium.archive import diff
from anovarium.archive.bag import Bag, Problem
from anovarium.archive.contents import CROSS_CHECK, LOG, OUTPUT, PUNCHED, RESULT
from anovarium.archive.diff import Difference, Record
from anovarium.corrections import Correction
from anovarium.report.media import text_file
from anovarium.report.spreadsheet import csv_bytes, csv_text

# What reading a record raises if it has been given another shape.
MALFORMED = (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError, csv.Error)

_TABLES = {LOG: ("log", diff.stops), CROSS_CHECK: ("checks", diff.checks)}  # with their keys in the result


class Revision(NamedTuple):
    """A recorded value that a later correction has changed. None stands for a value that is absent."""

    file: str  # its path in the bag
    place: str
    old: Any
    new: Any
    reason: str  # the sentence of each correction that can explain it
    corrections: tuple[int, ...]  # their numbers


def applicable(later: Sequence[Correction], subject: str, recorded: Record, fresh: Record) -> list[Correction]:
    """Choose the corrections that may explain differences between two results.

    None may explain new output that the cross-check finds wrong, since that is no correction.
    """
    chosen = [each for each in later if each.bears_on(subject) and each.applies_to(recorded, fresh)]
    if diff.mismatches(fresh["checks"]) - diff.mismatches(recorded["checks"]):
        return [each for each in chosen if each.kind != "output"]
    return chosen


class RerunComparison:
    """A bag beside the files of a fresh run. Each file is compared by itself, so that only wrong ones are named."""

    def __init__(self, bag: Bag, damaged: set[str], recorded: Any, fresh: Mapping[str, bytes]) -> None:
        self.bag, self.recorded, self.fresh = bag, recorded, fresh
        self.sound = bag.sizes.keys() - damaged
        self.again = json.loads(fresh[RESULT])

    def judge(self, later: Sequence[Correction], subject: str) -> tuple[list[Problem], list[Revision]]:
        """Give the first problem of each file, and the revisions of the files that have none.

        `subject` is the exhibit or the machine's command, as the scope of a correction would name it.
        """
        try:
            corrections = applicable(later, subject, self.recorded, self.again)
        except MALFORMED:
            corrections = []
        problems: list[Problem] = []
        revised: list[Revision] = []
        for path in self._paths():
            try:
                fault, revisions = self._judge_file(path, corrections)
            except MALFORMED:
                fault, revisions = "it is not in the form that an archive has", []
            if fault:
                problems.append(Problem(path, "differs", fault))
            revised += revisions
        if RESULT in self.sound and not any(problem.file == RESULT for problem in problems):
            problems += self._contradictions({revision.file for revision in revised})
        return problems, revised

    def _paths(self) -> list[str]:
        """Name the files to compare. A device that the bag's release did not have is compared in the result alone."""
        media = [path for path in self.fresh if path.startswith((OUTPUT, PUNCHED))]
        return [path for path in (RESULT, *_TABLES, *media) if path in self.sound]

    def _judge_file(self, path: str, corrections: Sequence[Correction]) -> tuple[str, list[Revision]]:
        revisions = []
        for difference in self._differences(path):
            place, old, new, kind = difference
            if not (causes := [each for each in corrections if each.explains(kind, place)]):
                return difference.described(), []
            reason = " ".join(each.reason for each in causes)
            revisions.append(Revision(path, place, old, new, reason, tuple(each.number for each in causes)))
        return "", revisions

    def _differences(self, path: str) -> Iterator[Difference]:
        if path == RESULT:
            return diff.result(self.recorded, self.again)
        old, new = self.bag.read(path), self.fresh[path]
        if path in _TABLES:
            return _TABLES[path][1](diff.rows(old), diff.rows(new))
        if path.startswith(PUNCHED):
            return diff.lines("punched", old.decode().split("\n"), new.decode().split("\n"))
        compare = diff.lines if self.again["machine"] else diff.figures
        return compare(Path(path).stem, _lines(old), _lines(new))

    def _contradictions(self, revised: set[str]) -> Iterator[Problem]:
        """Find where the bag disagrees with its own result. One run wrote it all, so no correction explains that."""
        devices = {f"{OUTPUT}{device}.txt": device for device in self.recorded["output"]}
        for path in (*_TABLES, *devices):
            if path not in self.bag.sizes:
                yield Problem(path, "missing", f"{RESULT} has its content")
            elif path in self.sound and (path in devices or revised):
                try:
                    difference = next(self._against_result(path, devices.get(path, "")), None)
                except MALFORMED:
                    continue  # it has been named already, for that
                if difference is None:
                    continue
                if RESULT in revised and path not in revised:  # the file agrees with the fresh run
                    swapped = difference._replace(old=difference.new, new=difference.old)
                    yield Problem(RESULT, "differs", swapped.described(path))
                else:
                    yield Problem(path, "differs", difference.described(RESULT))

    def _against_result(self, path: str, device: str) -> Iterator[Difference]:
        data = self.bag.read(path)
        if path in _TABLES:
            key, compare = _TABLES[path]
            return compare(diff.rows(data), _as_csv_rows(self.recorded[key]))
        return diff.lines(device, _lines(data), _lines(text_file(self.recorded["output"][device])))


def _lines(data: bytes) -> list[str]:
    *lines, unended = data.decode().split("\n")
    if unended:
        raise ValueError("the last line has no line feed")
    return lines


def _as_csv_rows(records: Sequence[Record]) -> list[dict[str, str]]:
    """Put records through CSV, which marks text that looks like a formula."""
    header = list(records[0]) if records else []
    return diff.rows(csv_bytes(csv_text([header, *([record[key] for key in header] for record in records)])))
