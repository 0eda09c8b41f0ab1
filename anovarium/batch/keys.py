"""The keys of a `[[job]]` table, and what can be found wrong with them before anything runs."""

import difflib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from anovarium.batch import names
from programs.framework import catalog
from programs.framework.manifest import Manifest
from programs.framework.table_options import EVERY_TABLE_OPTION
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.options import Option
from simulators.prose import unknown

COMMON = ("name", "exhibit", "machine", "program", "data", "script", "expect", "expect_status", "max_instructions")
OUTPUTS = ("punch", "save_medium", "save_program", "html", "csv")  # the options of `run` that name a file to write
OWN = (*COMMON, *OUTPUTS, "json", "full", "scanned", "no_history", "listing")
# Each of these keys is only for a job that has the other.
NEEDS = (("scanned", "exhibit"), ("scanned", "script"), ("no_history", "script"), ("listing", "exhibit"))
PATTERNS = ("data", "program", "script", "listing")  # one of them may stand for many files


def spelt_alike(table: Mapping[str, Any]) -> dict[str, Any]:
    """Give the keys one spelling, since an option may be spelt as on the command line or as in Python."""
    keys: dict[str, Any] = {}
    for key, value in table.items():
        if (name := key.lstrip("-").replace("-", "_")) in keys:
            raise InputError(f"{key!r} is given twice, in two spellings")
        keys[name] = value
    return keys


def local_path(base: Path, written: str) -> Path:
    return base / os.path.expanduser(written.replace("\\", "/"))


def has_folder(keys: Mapping[str, Any]) -> bool:
    """Say whether the job's exhibit is a folder, and not one of ours."""
    return isinstance(keys.get("exhibit"), str) and keys["exhibit"] not in catalog.manifests()


def _manifest(keys: Mapping[str, Any], base: Path) -> Manifest:
    return catalog.manifest(local_path(base, keys["exhibit"]) if has_folder(keys) else keys["exhibit"])


def options_of(keys: Mapping[str, Any], base: Path = Path()) -> tuple[Option, ...]:
    """Give the options that the job may have. Which roles an exhibit takes is left to it, to spare importing it."""
    if has_folder(keys):
        return _manifest(keys, base).options
    if "exhibit" in keys:
        return (*catalog.manifest(keys["exhibit"]).options, *EVERY_TABLE_OPTION)
    return machines.starter(keys["machine"]).options if "program" in keys or "procedure" in keys else ()


def check(keys: Mapping[str, Any], base: Path) -> None:
    """Raise `InputError` for the first thing wrong. An exhibit's folder is sought from `base`."""
    _check_subject(keys, base)
    known = [*OWN, *(option.name for option in options_of(keys, base))]
    if strange := [_misplaced(key, keys) or unknown("key", key, known) for key in keys if key not in known]:
        raise InputError("; ".join(strange))
    _check_values(keys)
    for key, needed in NEEDS:
        if key in keys and needed not in keys:
            raise InputError(f"{key!r} is only for a job that has {needed!r}")
    for key in OUTPUTS:
        if key in keys and key != "punch" and ("script" in keys or "exhibit" not in keys):
            raise InputError(f"{key!r} is only for a job that has 'exhibit' and no 'script'")


def _misplaced(key: str, keys: Mapping[str, Any]) -> str:
    """Give advice, if there is any, on a key that is well spelt but out of place."""
    if key == "options":
        return "a job has no table of 'options'; write each as a key of the job itself"
    owners = [name for name, each in catalog.manifests().items() if key in (option.name for option in each.options)]
    subject = keys.get("exhibit") or keys["machine"]
    return f"{key!r} is an option of {', '.join(owners)}, and not of this job for {subject}" if owners else ""


def _check_subject(keys: Mapping[str, Any], base: Path) -> None:
    subjects = {"exhibit": list(catalog.manifests()), "machine": machines.packages_with("startup")}
    given = [key for key in subjects if key in keys]
    if not given:
        hints = [unknown("key", key, subjects) for key in keys if difflib.get_close_matches(key.lower(), subjects)]
        needs = f"a job needs an 'exhibit', or a 'machine' ({', '.join(subjects['machine'])}) with a 'program'"
        raise InputError(hints[0] if hints else needs)
    for key in given:
        is_folder = (
            key == "exhibit" and has_folder(keys) and keys[key] and catalog.is_folder(local_path(base, keys[key]))
        )
        if keys[key] not in subjects[key] and not is_folder:
            raise InputError(unknown(key, str(keys[key]), subjects[key]))
    if "exhibit" in keys:
        if "program" in keys or keys.get("machine") not in (None, _manifest(keys, base).machine):
            raise InputError("an exhibit has its own machine and program; leave out 'exhibit', or leave out those")
    elif "program" not in keys and "procedure" not in keys:
        hints = [unknown("key", key, COMMON) for key in keys if difflib.get_close_matches(key.lower(), ["program"])]
        if hints or "script" not in keys or "data" in keys or keys["machine"] not in machines.packages_with("machine"):
            needs = f"a job for {keys['machine']} needs a 'program', the path of its deck, tape or source"
            raise InputError(hints[0] if hints else needs)


def _check_values(keys: Mapping[str, Any]) -> None:
    for key in PATTERNS:
        if key in keys and not _are_paths(keys[key] if isinstance(keys[key], list) else [keys[key]]):
            raise InputError(f"{key!r} takes a path in quotes, or a list of them, not {keys[key]!r}")
    expect = keys.get("expect")
    if "expect" in keys and not _are_paths(list(expect.values()) if isinstance(expect, dict) else [expect]):
        raise InputError("""'expect' takes a path, or one for each device, as in { printer = "page.txt" }""")
    if type(status := keys.get("expect_status", 0)) is not int or not 0 <= status <= 3:
        raise InputError(f"'expect_status' takes 0, 1, 2 or 3, not {status!r}")
    if type(limit := keys.get("max_instructions", 1)) is not int or limit < 1:
        raise InputError(f"'max_instructions' takes a whole number above 0, not {limit!r}")
    if not isinstance(keys.get("no_history", False), bool):
        raise InputError(f"'no_history' takes true or false, not {keys['no_history']!r}")
    for key in OUTPUTS:
        if key in keys and (why := names.why_invalid(keys[key])):
            raise InputError(f"{key!r} names a file in the job's folder: {why}")


def _are_paths(values: list[Any]) -> bool:
    return bool(values) and all(isinstance(value, str) and value and "\0" not in value for value in values)
