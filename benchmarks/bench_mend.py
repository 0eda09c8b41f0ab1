"""How often, and how soon, `mend` finds seeded random misreadings that alter the output.

Every character is as likely to be misread as another. Half of the misreadings are look-alikes, and half are any other
character of the same kind. Each of a pair alters the output by itself. A refusal names its line, which makes the search
easy, so in every second trial only misreadings that load or compile are drawn.

To end in about three minutes, the benchmark makes few trials and cuts each short. With MEND_TRIALS=N in the environment
it makes N of each kind, with the command's own time limit.
`python -m benchmarks.bench_mend EXHIBIT FAULTS TRIALS [SECONDS [SEED [JOBS]]]` shows each trial.
"""

from __future__ import annotations

import os
import random
import statistics
import string
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from anovarium import Source, mend
from anovarium.mending.cases import case_of, searchable
from anovarium.mending.readings import look_alike
from anovarium.mending.scans import Edit, words_of
from anovarium.mending.trials import Rig
from anovarium.records import TIME_LIMIT
from benchmarks.measure import ANOVARIUM, Row, process

SEED = 1959
TRIALS = {1: 8, 2: 2}  # for each exhibit, by the number of faults
SHORT_LIMIT = 25  # seconds
SECONDS = {"hiaov": 10, "lamm": 10, "type1": 60}  # the targets for the median
PROPOSALS = 3
_KINDS = (string.digits, string.ascii_uppercase, string.ascii_lowercase, "=+-*/(),.'")


class Trial(NamedTuple):
    found: bool  # among the first proposals
    seconds: float
    report: str


def misread(
    exhibit: str, faults: int, chance: random.Random, must_load: bool = False
) -> tuple[Source, set[tuple[int, int, str]]]:
    """Give an exhibit's main listing with misreadings, and the line, column and true reading of each."""
    chosen = searchable(exhibit)
    case, _ = case_of(exhibit, chosen, chosen.file(chosen.manifest.main_listing or ""))
    rig, (scan,) = Rig(case), case.scans
    usual = rig.trial(())
    places = [(line, column) for _, line, columns in words_of(case.scans) for column in columns]
    edits: dict[tuple[int, int], Edit] = {}
    alike = [chance.random() < 0.5 for _ in range(faults)]
    while len(edits) < faults:
        line, column = place = chance.choice(places)
        true = scan.character(line, column)
        if alike[len(edits)]:
            others = [
                other for other in "".join(_KINDS) if look_alike(true, other) and other.isdigit() == true.isdigit()
            ]
        else:
            others = [other for kind in _KINDS if true in kind for other in kind if other != true]
        if others:
            outcome = rig.trial((edit := Edit(0, line, column, chance.choice(others)),), usual)
            if not (outcome.fits or (must_load and outcome.refusal)):
                edits[place] = edit
    truth = {(line + 1, column + 1, scan.character(line, column)) for line, column in edits}
    return Source.of_text(scan.name, "\n".join(scan.edited(edits.values()))), truth


def trials(exhibit: str, faults: int, count: int, limit: float, seed: int, jobs: int | None) -> Iterator[Trial]:
    for number in range(count):
        listing, truth = misread(exhibit, faults, random.Random(f"{seed} {exhibit} {faults} {number}"), number % 2 == 1)
        began = time.perf_counter()
        found = mend(exhibit, listing, time_limit=limit, jobs=jobs)
        seconds = time.perf_counter() - began
        proposed = [{(each.line, each.column, each.reading) for each in repair.changes} for repair in found.repairs]
        rank = proposed.index(truth) + 1 if truth in proposed else 0
        report = f"{number}: rank {rank} of {len(proposed)}, {found.trials:,} trials, {seconds:.1f} s, {sorted(truth)}"
        yield Trial(0 < rank <= PROPOSALS, seconds, f"{report} {found.message[:50]!r}")


def measure() -> Iterator[Row]:
    asked = int(os.environ.get("MEND_TRIALS", "0"))
    limit = TIME_LIMIT if asked else SHORT_LIMIT
    for exhibit, target in SECONDS.items():
        for faults, share in ((1, 95), (2, 80)):
            made = list(trials(exhibit, faults, asked or TRIALS[faults], limit, SEED, None))
            name = f"{exhibit}, {'one fault' if faults == 1 else 'two faults'}, at most {limit:g} s"
            found = sum(trial.found for trial in made)
            count = f"true reading among the first {PROPOSALS} in {found} of {len(made)} trials"
            yield Row(f"{name}: {count}", 100 * found / len(made), "%", at_least=share)
            median = statistics.median(trial.seconds for trial in made)
            yield Row(f"{name}: median", median, "s", at_most=target if faults == 1 else None)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "deck.txt")).write_bytes(misread("hiaov", 1, random.Random(SEED), True)[0].data)
        largest = process([*ANOVARIUM, "mend", "hiaov", "--listing", path, "--jobs", "2"], 1).megabytes
        yield Row("hiaov, the search and two workers, at three times the largest", 3 * largest, "MB", at_most=500)


def _show(exhibit: str, faults: str, count: str, limit: str = "180", seed: str = str(SEED), jobs: str = "") -> None:
    made = []
    for trial in trials(exhibit, int(faults), int(count), float(limit), int(seed), int(jobs) if jobs else None):
        print(trial.report, flush=True)
        made.append(trial)
    median = statistics.median(trial.seconds for trial in made)
    print(f"{exhibit}: {sum(trial.found for trial in made)} of {len(made)} found; median {median:.1f} s")


if __name__ == "__main__":
    _show(*sys.argv[1:])
