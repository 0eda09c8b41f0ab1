"""The new values that each correction gives for the version 1 bags and batch folder.

`python -m tests.released.pins` writes `revised/NNNN.json` for each correction that has no such file yet. A file has
what changed since the corrections before it, as `[recorded value, new value]` by fixture and place.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from anovarium.archive import contents, diff, verify_archive
from anovarium.archive.revisions import applicable
from anovarium.batch.inputs import Inputs
from anovarium.batch.perform import perform
from anovarium.batch.runner import Batch
from anovarium.corrections import corrections
from programs.framework import catalog
from tests.released.surface import FIXTURES

PINS = Path(__file__).with_name("revised")


class Change(NamedTuple):
    old: object
    new: object
    causes: list  # the numbers of the corrections that can explain it


def reruns():
    """Yield each fixture's name and subject, its recorded and fresh results, and the differences of punched media."""
    bags = sorted((FIXTURES / "bag-v1").iterdir())
    for bag in bags:
        fresh = contents.results(catalog.exhibit(bag.name), verify_archive(bag).result)
        punched = [
            difference
            for path, data in fresh.items()
            if path.startswith(contents.PUNCHED) and (bag / path).exists()
            for difference in diff.lines("punched", (bag / path).read_text().splitlines(), data.decode().splitlines())
        ]
        results = (bag / contents.RESULT).read_bytes(), fresh[contents.RESULT]
        yield f"bag-v1/{bag.name}", bag.name, *map(json.loads, results), punched
    folder = FIXTURES / "batch-v1"
    for job in Batch(folder / "jobs.toml", folder / "out").jobs:
        # A bag runs its own listing, so an exhibit that has one needs no correction when its files change.
        if job.subject not in (bag.name for bag in bags):
            fresh = perform(job, Inputs(folder)).files["result.json"]
            results = (folder / "out" / job.folder / "result.json").read_bytes(), fresh
            yield f"batch-v1/{job.name}", job.subject, *map(json.loads, results), []


def changes():
    """Give all that differs today from the fixtures, by fixture and place."""
    found = {}
    for name, subject, recorded, fresh, punched in reruns():
        entries = applicable(corrections(), subject, recorded, fresh)
        for place, old, new, kind in (*diff.result(recorded, fresh), *punched):
            found[name, place] = Change(old, new, [each.number for each in entries if each.explains(kind, place)])
    return found


def pin_file(number):
    return PINS / f"{number:04}.json"


def pinned():
    """Give what the pins say should differ, each place from the last correction that changed it."""
    found = {}
    for path in sorted(PINS.glob("*.json")):
        for name, places in json.loads(path.read_text("utf-8")).items():
            for place, (old, new) in places.items():
                found[name, place] = Change(old, new, [int(path.stem)])
    return {key: change for key, change in found.items() if change.old != change.new}


def unpinned():
    """Give the changes that no pin accounts for. A value that is again as it was recorded counts."""
    today, known = changes(), pinned()
    undone = {key: Change(pin.old, pin.old, []) for key, pin in known.items() if key not in today}
    return undone | {key: change for key, change in today.items() if not _agree(change, known.get(key))}


def _agree(change, pin):
    if pin is None or pin.causes[0] not in change.causes:
        return False
    return change.new == (pytest.approx(pin.new, rel=diff.CLOSE_FITTED) if isinstance(pin.new, float) else pin.new)


def write_pins():
    new = {each.number: {} for each in corrections() if not pin_file(each.number).exists()}
    unexplained = []
    for (name, place), change in unpinned().items():
        if causes := [number for number in new if number in change.causes or change.old == change.new]:
            new[causes[0]].setdefault(name, {})[place] = [change.old, change.new]
        else:
            unexplained.append(f"{name}: {place} was {change.old!r}, and is now {change.new!r}")
    if unexplained:
        sys.exit("\n".join(["No new correction explains these, so nothing was pinned:", *unexplained]))
    for number, fixtures in new.items():
        PINS.mkdir(exist_ok=True)
        pin_file(number).write_text(json.dumps(fixtures, indent=1) + "\n", "utf-8")
        print(f"{pin_file(number).name}: {sum(map(len, fixtures.values()))} values")


if __name__ == "__main__":
    write_pins()
