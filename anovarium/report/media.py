"""A run's media as files, for a batch's folders and for archives."""

import os
import re
from collections.abc import Iterable, Sequence

from anovarium.files import no_device
from anovarium.report.labels import file_name
from programs.framework.result import Result
from simulators.media.source import Source

_MAX_STEM, _MAX_SUFFIX = 60, 10


def text_file(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def plain_name(path: str) -> str:
    """The last part of a path, in characters that every file system and manifest keeps as they are."""
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", file_name(path)).strip(".")
    stem, dot, suffix = name.rpartition(".") if "." in name else (name, "", "")
    return no_device(f"{stem[:_MAX_STEM]}{dot}{suffix[:_MAX_SUFFIX]}") or "file"


def device_files(result: Result) -> dict[str, bytes]:
    """What came from each output device, raw: a card, a printer's record or a typed line on each line.

    A magnetic tape or a disk that was written on comes in its own form.
    """
    files = {f"{device}.txt": text_file(lines) for device, lines in result.output.items()}
    return files | {volume.name: volume.data for volume in result.volumes.values()}


def made_files(result: Result) -> dict[str, bytes]:
    """What the run made for the machine to read, such as the deck that was punched from a table."""
    files: dict[str, bytes] = {}
    for number, source in enumerate(result.media, 1):
        name = plain_name(source.name)
        files[f"{number}-{name}" if name.lower() in map(str.lower, files) else name] = source.data
    return files


def numbered_files(name: str, media: Sequence[Source]) -> dict[str, bytes]:
    """Give each medium the name that the user chose. Of several, tape.txt becomes tape-1.txt, tape-2.txt and so on."""
    if len(media) == 1:
        return {name: media[0].data}
    stem, suffix = os.path.splitext(name)
    return {f"{stem}-{number}{suffix}": medium.data for number, medium in enumerate(media, 1)}
