"""Make this bag's output again, and compare it with the output that the bag holds.

    python -I -S data/replay.py

This needs only Python 3.11 or later. It runs the emulator's source in `software/`, on the listing and the input that
`settings.json` names, and it writes nothing. The exit status is 0 if all is the same, 1 if not, and 2 if the job cannot
be run here.
"""

from __future__ import annotations

import hashlib
import io
import json
import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from programs.framework.result import Result
    from simulators.job import Job

BAG = Path(__file__).resolve().parent.parent


class Integer:
    """Stands in for mypyc's native integers. The cores keep within their ranges, so Python's own will do."""

    typecode: ClassVar[str]

    def __new__(cls, value: Any = 0) -> Any:
        return int(value)


class Vector:
    """Stands in for librt's `vec`, as an array of the same layout."""

    def __class_getitem__(cls, item: type[Integer]) -> Callable[[Iterable[int]], array[int]]:
        # An array would take bytes for its own layout, and not for its items.
        return lambda items: array(item.typecode, iter(items) if isinstance(items, bytes | bytearray) else items)


def stand_in() -> None:
    """Supply the two libraries that the cores import so that they can be compiled."""
    integers = {"i64": "q", "i32": "i", "i16": "h", "u8": "B"}
    contents: dict[str, dict[str, object]] = {
        "mypy_extensions": {name: type(name, (Integer,), {"typecode": code}) for name, code in integers.items()},
        "librt": {},
        "librt.vecs": {"vec": Vector},
    }
    for name, names in contents.items():
        sys.modules[name] = ModuleType(name)
        vars(sys.modules[name]).update(names)


def damaged_files() -> Iterator[str]:
    for line in (BAG / "manifest-sha512.txt").read_text("utf-8").splitlines():
        checksum, path = line.split(maxsplit=1)
        if not (BAG / path).is_file():
            yield f"missing: {path}"
        elif hashlib.sha512((BAG / path).read_bytes()).hexdigest() != checksum.lower():
            yield f"changed: {path}"


def jobs(settings: dict[str, Any]) -> Iterator[Job]:
    """Load and start each machine. A table with several responses may have needed several."""
    from programs.framework import catalog
    from programs.framework.exhibit import ExhibitInput
    from programs.framework.folders.exhibit import FolderExhibit
    from simulators.media.source import Source
    from simulators.options import resolve_options

    def source(path: str, name: str = "") -> Source:
        return Source(name or path.rpartition("/")[2], (BAG / path).read_bytes())

    listing = {name: source(path, name) for name, path in settings["listing"].items()}
    options = settings["options"] | {name: source(path) for name, path in settings["option_files"].items()}
    if folder := settings.get("folder"):
        exhibit = FolderExhibit.holding({name: source(path, name) for name, path in folder.items()})
        yield exhibit.start(exhibit.prepare(source(settings["data"]) if settings["data"] else None, options, listing))
        return
    manifest = catalog.manifest(settings["exhibit"])
    own = {option.name: options.get(option.name) for option in manifest.options}
    start = import_module(f"programs.{manifest.package}.startup").start
    for path in settings.get("media") or [settings["data"]]:
        yield start(
            ExhibitInput(listing, source(path), resolve_options(manifest.options, own, manifest.name)), manifest
        )


def run_again(settings: dict[str, Any]) -> Result:
    from programs.framework.punching import joined
    from programs.framework.result import Result

    results = [Result.of_job(job, job.run(settings["max_instructions"])) for job in jobs(settings)]
    for result in results:
        result.details.setdefault("responses", [])
    return joined(results)


def differences(result: Result, recorded: dict[str, Any]) -> Iterator[str]:
    made = {f"{device}.txt": "".join(f"{line}\n" for line in lines) for device, lines in result.output.items()}
    files = {name: text.encode(errors="replace") for name, text in made.items()}
    files |= {volume.name: volume.data for volume in result.volumes.values()}
    held = {path.name: path.read_bytes() for path in (BAG / "data" / "output").glob("*")}
    for name in sorted(files.keys() | held.keys()):
        pairs = zip_longest(*(each[name].split(b"\n") if name in each else () for each in (held, files)))
        for number, (old, new) in enumerate(pairs, 1):
            if old != new:
                yield f"differs: data/output/{name}, line {number}: it has {old!r:.140}, and the run gives {new!r:.140}"
                break
    assert result.machine
    facts: dict[str, tuple[object, object]] = {
        "the output": (recorded["output"], result.output),
        "the ending": (recorded["ending"], result.ending),
        "the count of instructions": (recorded["machine"]["instructions"], result.machine.instructions),
        "the count of cycles": (recorded["machine"]["cycles"], result.machine.cycles),
    }
    if not result.output:  # the machine has no device, so the registers at its last stop are all that it gives
        facts["the last stop"] = recorded["message"], result.message
    for fact, (was, now) in facts.items():
        if was != now:
            yield f"differs: data/result.json: {fact} is {was!r:.140}, and the run gives {now!r:.140}"


def main() -> int:
    sys.dont_write_bytecode = True  # or the bag would gain files
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows' code pages lack the LGP-30's Δ and π
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if faults := list(damaged_files()):
            print(*faults, "FAILED: the bag is damaged, so its job was not run.", sep="\n")
            return 1
        settings, recorded = (
            json.loads((BAG / "data" / f"{name}.json").read_bytes()) for name in ("settings", "result")
        )
        if not recorded["machine"]:
            print("Every file is intact. No figure was made again: numpy made them all, on no emulated machine.")
            return 2
        stand_in()
        sys.path.insert(0, str(BAG / "data" / "software"))
        result = run_again(settings)
    except (OSError, ValueError) as error:
        print(f"FAILED: the job cannot be run again: {error}")
        return 2
    if faults := list(differences(result, recorded)):
        print(*faults, "FAILED: the run does not give what the bag holds.", sep="\n")
        return 1
    lines, instructions = sum(map(len, result.output.values())), recorded["machine"]["instructions"]
    print(
        f"Replayed {settings['exhibit']}: the same output ({lines:,} lines), in the same {instructions:,} instructions."
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
