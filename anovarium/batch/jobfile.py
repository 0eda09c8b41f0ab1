"""Read a job file, and make a job of each file that its patterns find.

A fault in the file as a whole, or in a name, stops the batch before it starts. Any other belongs to one job.
"""

import glob
import os
import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from anovarium.batch import keys as job_keys
from anovarium.batch import names
from anovarium.batch.keys import local_path
from anovarium.batch.summary import SUMMARY_FILES
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.media.toml_entries import Entry, check_keys
from simulators.prose import unknown

SCHEMA = 1
STEM = "{stem}"

_WILDCARD = re.compile(r"[*?[]")


class BatchJob(NamedTuple):
    """One job: a `[[job]]` table, or one of the files that its pattern finds."""

    name: str  # for a file that a pattern found, the table's name, a slash and the file's label
    keys: dict[str, Any]  # as in the table, with one file in the place of the pattern
    fault: str = ""  # why it cannot run, if the job file alone shows that

    @property
    def folder(self) -> str:
        return "/".join(map(names.portable, self.name.split("/")))

    @property
    def subject(self) -> str:
        """The exhibit or the machine."""
        return str(self.keys.get("exhibit") or self.keys.get("machine") or "")


def read_jobs(source: Source, base: Path, passed_over: Callable[[Path], bool]) -> list[BatchJob]:
    """Read the jobs. Paths are relative to `base`, and patterns do not find the files that are `passed_over`."""
    jobs: list[BatchJob] = []
    taken: dict[str, int] = {}
    for number, table in enumerate(_tables(source), 1):
        name = _name(table, f"{source.name}, job {number}")
        if (first := taken.setdefault(names.folded(name), number)) != number:
            raise InputError(f"{source.name}, job {number}: the name {name!r} would share a folder with job {first}")
        try:
            keys = job_keys.spelt_alike(table)
            job_keys.check(keys, base)
            jobs += list(_expanded(name, keys, base, passed_over))
        except InputError as error:
            jobs.append(BatchJob(name, table, f"{Path(source.name).name}, job {number}: {error}"))
    return jobs


def _tables(source: Source) -> list[dict[str, Any]]:
    check_keys(source)
    document = _parse(source)
    Entry(document, source).check_values()
    schema = document.get("schema")
    if type(schema) is int and schema > SCHEMA:
        raise InputError(f"{source.name}: schema {schema} is newer than this release reads ({SCHEMA}); upgrade")
    for key in document:
        if key not in ("schema", "job"):
            raise InputError(f"{source.name}: {unknown('key', key, ('schema', 'job'))}")
    if schema == str(SCHEMA):
        raise InputError(f"{source.name}: the schema is a number; write `schema = {SCHEMA}`, without quotes")
    if type(schema) is not int or schema != SCHEMA:
        raise InputError(f"{source.name}: the file must begin with the line `schema = {SCHEMA}`")
    tables = document.get("job")
    if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError(f"{source.name}: it has no jobs; begin each with the line `[[job]]`, in double brackets")
    return tables


def _parse(source: Source) -> dict[str, Any]:
    """Parse the TOML. A word processor's dashes and quotes are undone only if need be, since a name may have them."""
    try:
        try:
            return tomllib.loads(source.text(keep_punctuation=True).lstrip("\ufeff"))
        except tomllib.TOMLDecodeError:
            return tomllib.loads(source.text(compose=False))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:  # a number of thousands of digits raises no TOMLDecodeError
        advice = "; write paths with /" if re.search("Unescaped|hex value", str(error)) else ""
        advice = "; text goes in quotes" if "Invalid value" in str(error) else advice
        raise InputError(f"{source.name}: not valid TOML: {error}{advice}") from None


def _name(table: dict[str, Any], place: str) -> str:
    if "name" not in table:
        raise InputError(f"{place}: it has no 'name'; its keys are: {', '.join(map(repr, table)) or 'none'}")
    name = table["name"]
    why = names.why_invalid(name) or ("the summary has it" if names.folded(name) in SUMMARY_FILES else "")
    if why:
        raise InputError(f"{place}: the name {repr(name)[:80]} cannot be used: {why}")
    return str(name)


def _expanded(name: str, keys: dict[str, Any], base: Path, passed_over: Callable[[Path], bool]) -> Iterator[BatchJob]:
    varying = [key for key in job_keys.PATTERNS if key in keys and _varies(key, keys[key], base)]
    if len(varying) > 1:
        raise InputError(f"only one of {' and '.join(map(repr, varying))} can stand for several files")
    if not varying:
        yield BatchJob(name, keys)
        return
    (key,) = varying
    tails: dict[str, str] = {}
    for pattern in keys[key] if isinstance(keys[key], list) else [keys[key]]:
        tails |= _matches(pattern, base, passed_over)
    for (path, tail), label in zip(tails.items(), names.labels(list(tails), list(tails.values())), strict=True):
        filled = {other: _with_stem(value, names.stem(tail)) for other, value in keys.items()}
        yield BatchJob(f"{name}/{label}", filled | {"name": name, key: path})


def _varies(key: str, value: str | list[str], base: Path) -> bool:
    """Tell whether a value stands for several jobs. A list of a program's files is one program."""
    return key != "program" if isinstance(value, list) else _is_pattern(value, base)


def _is_pattern(written: str, base: Path) -> bool:
    return bool(_WILDCARD.search(written)) and not os.path.isfile(local_path(base, written))


def _matches(pattern: str, base: Path, passed_over: Callable[[Path], bool]) -> dict[str, str]:
    """Find each file, in order, with its path from the last folder that the pattern spells out."""
    pattern = os.path.expanduser(pattern.replace("\\", "/"))
    if not _is_pattern(pattern, base):
        return {pattern: pattern.rpartition("/")[2]}
    if why := names.beyond_locale(pattern):
        raise InputError(f"{pattern!r} cannot be looked for: {why}")
    fixed = _fixed_part(pattern, base)
    escaped = glob.escape(fixed) + pattern.removeprefix(fixed)
    found = (path.replace(os.sep, "/") for path in glob.iglob(escaped, root_dir=base, recursive=True))
    files = sorted({path for path in found if not (os.path.isdir(base / path) or passed_over(base / path))}, key=_order)
    if not files:
        raise InputError(f"no file matches {pattern!r}; patterns start from the job file's folder")
    return {path: path.removeprefix(fixed).lstrip("/") for path in files}


def _fixed_part(pattern: str, base: Path) -> str:
    """Give the folders that a pattern spells out. Brackets in the name of one that exists are no wildcard."""
    folder = pattern.rpartition("/")[0]
    while _WILDCARD.search(folder) and not os.path.isdir(base / folder):
        folder = folder.rpartition("/")[0]
    return folder


def _order(path: str) -> tuple[str, str]:
    """Give a key for natural order, in which deck 2 comes before deck 10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), path), path


def _with_stem(value: Any, stem: str) -> Any:
    if isinstance(value, dict):
        return {key: _with_stem(item, stem) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_stem(item, stem) for item in value]
    return value.replace(STEM, stem) if isinstance(value, str) else value
