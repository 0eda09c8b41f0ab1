"""Write files whole or not at all."""

import os
from pathlib import Path

from simulators.errors import InputError

PARTIAL = ".partial"  # ends the name of a file that is still being written


def write_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write beside the file and then rename, so that a failure or a kill leaves the old content in place."""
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
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}") from None
