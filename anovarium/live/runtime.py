"""The pinned files that run Python in a browser: fetched once, kept in a cache, and checked at every use."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from anovarium.files import write_file
from simulators.errors import InputError

FETCH_SECONDS = 300
# The wheels are built for Pyodide's own Python and binary interface, so these move with the pins.
_PYTHON, _PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
_BINARY, _PURE = f"cp314-cp314-{_PLATFORM}.whl", "py3-none-any.whl"


class Pin(NamedTuple):
    """One file of the runtime, fixed by its version and checksum."""

    package: str
    version: str
    tag: str  # how a wheel's name ends; empty for a package of npm
    sha256: str

    @property
    def file(self) -> str:
        return f"{self.package}-{self.version}" + (f"-{self.tag}" if self.tag else ".tgz")


PYODIDE = Pin("pyodide", "314.0.8", "", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb")
WHEELS = (
    Pin("numpy", "2.6.0rc1", _BINARY, "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8"),
    Pin("librt", "0.17.0", _BINARY, "b3132402abc0063823c91012bb74ae02787c8f77086e659f9b41655d3ef18b71"),
    Pin("mypy_extensions", "1.2.0", _PURE, "993e7a20aa5671eb41a7132cf555af30062da99729601601b9a8382b11cae768"),
    Pin("click", "8.5.1", _PURE, "8bb5376d2006950386f8c6427613334a2acadc5f559cb80e638d00b4df957e37"),
)
PINS = (PYODIDE, *WHEELS)


def cache_folder() -> Path:
    if chosen := os.environ.get("ANOVARIUM_CACHE"):
        return Path(chosen) / "runtime"
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(home) / "anovarium" / "runtime"


def read_runtime(folder: Path) -> dict[Pin, bytes]:
    """Read the files from a folder. One that is missing, or is not the pinned one, is refused."""
    if not folder.is_dir():
        raise InputError(f"{folder}: is no folder, and the runtime is a folder of {_names(PINS)}")
    if missing := [pin for pin in PINS if not (folder / pin.file).is_file()]:
        raise InputError(f"{folder}: the runtime lacks {_names(missing)}")
    return {pin: _checked(pin, folder / pin.file, str(folder / pin.file)) for pin in PINS}


def cached_runtime(notify: Callable[[str], object] = lambda text: None) -> dict[Pin, bytes]:
    """Give the files from the cache, and first fetch those that it lacks or holds damaged."""
    folder, found = cache_folder(), {}
    for pin in PINS:
        try:
            found[pin] = _checked(pin, folder / pin.file, pin.file)
        except InputError:
            notify(f"Fetching {pin.file} into {folder}")
            found[pin] = _fetch(pin)
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"{folder}: cannot be made: {error.strerror}; set ANOVARIUM_CACHE") from None
            write_file(folder / pin.file, found[pin])
    return found


def _checked(pin: Pin, path: Path, name: str) -> bytes:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
    if (found := hashlib.sha256(data).hexdigest()) != pin.sha256:
        raise InputError(f"{name}: is not the pinned file: its SHA-256 checksum is {found}, and should be {pin.sha256}")
    return data


def _fetch(pin: Pin) -> bytes:
    """Fetch a file with the user's own client, so that their mirrors and proxies apply."""

    def failure(cause: str) -> InputError:
        return InputError(
            f"{pin.file} could not be fetched: {cause}. Without a network, give --runtime a folder of {_names(PINS)}"
        )

    if pin.tag:
        client = "pip"
        command = [sys.executable, "-m", "pip", "download", "--no-deps", "--no-input", "--only-binary=:all:"]
        command += ["--disable-pip-version-check", "--retries=1", f"--platform={_PLATFORM}"]
        command += [f"--python-version={_PYTHON}", f"{pin.package}=={pin.version}"]
    elif npm := shutil.which(client := "npm"):
        command = [npm, "pack", "--ignore-scripts", "--fetch-retries=0", f"{pin.package}@{pin.version}"]
    else:
        raise failure("npm is not installed")
    # Windows cannot delete the folder while a child of the client still works in it.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, tempfile.TemporaryFile() as said:
        try:
            # Into a file, since a child of the client could hold a pipe open past the time limit.
            done = subprocess.run(
                command, cwd=scratch, stdin=subprocess.DEVNULL, stdout=said, stderr=said, timeout=FETCH_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise failure(f"{client} had not finished after {FETCH_SECONDS} s") from None
        except OSError as error:
            raise failure(f"{client} cannot be started: {error.strerror}") from None
        if done.returncode:
            said.seek(0)
            lines = said.read().decode(errors="replace").strip().splitlines() or ["nothing"]
            cause = next((line for line in lines if "error" in line.lower()), lines[-1])
            raise failure(f"{client} failed, and said {cause.strip()[:200]!r}")
        return _checked(pin, Path(scratch, pin.file), f"{pin.file}, as {client} fetched it")


def _names(pins: Sequence[Pin]) -> str:
    return ", ".join(pin.file for pin in pins)
