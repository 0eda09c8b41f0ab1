"""Write files whole or not at all, and never over an input or a read-only file."""

import os
import re
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from simulators.errors import InputError
from simulators.media.inputs import input_name

PARTIAL = ".partial"  # ends the name of a file that is still being written

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(?=\.|$)", re.IGNORECASE)


def no_device(name: str) -> str:
    """Change a name such as `aux.f`, which on Windows is a device's and can be no file's."""
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def guard(path: str | os.PathLike[str], updating: bool = False) -> None:
    """Refuse to replace or delete a file that is read-only, or that the present command has read.

    `updating` allows the second, for a file that is saved back as a later form of itself.
    """
    if not os.path.isfile(path):
        return
    if not updating and (name := input_name(path)):
        raise InputError(f"{os.fspath(path)}: writing it would overwrite the input, {name}; give another name")
    # Renaming over a file needs no leave to write it, and the superuser has that leave anyway.
    if not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError(f"{os.fspath(path)}: cannot be written: the file is read-only")


def write_file(path: str | os.PathLike[str], content: str | bytes, updating: bool = False) -> None:
    """Write beside the file and then rename, so that a failure or a kill leaves the old content in place."""
    guard(path, updating)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced
            return
        target = Path(path).resolve()
        scratch = target.with_name(f".{target.name[:100]}.{os.getpid()}{PARTIAL}")
        try:
            scratch.write_bytes(data)
            if target.exists():
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        # Windows denies access to a file that is open in a spreadsheet, say.
        may_be_open = sys.platform == "win32" and isinstance(error, PermissionError) and os.path.isfile(path)
        advice = "; close it in any program that has it open" if may_be_open else ""
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}{advice}") from None


def write_files(files: Mapping[Path, str | bytes], updating: bool = False) -> None:
    """Write several files, and make the folders that they need. If `guard` refuses one, none is written."""
    for path in files:
        guard(path, updating)
    for folder in dict.fromkeys(path.parent for path in files):
        make_folder(folder)
    for path, content in files.items():
        write_file(path, content, updating)


def make_folder(folder: Path) -> None:
    """Make a folder and those above it, unless it is there already."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Make a folder of files, or fill an empty one. A failure leaves none of them behind."""
    # A folder that exists may be a mount point or someone's working directory, so it is filled and not replaced.
    exists = os.path.lexists(folder)
    home = folder if exists else folder.parent
    scratch = home / f".folder.{os.urandom(4).hex()}{PARTIAL}"
    try:
        scratch.mkdir(parents=True)
        for name, data in files.items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            with (scratch / name).open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        if exists:
            for name in dict.fromkeys(name.partition("/")[0] for name in files):
                (scratch / name).rename(folder / name)
        else:
            scratch.rename(folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
