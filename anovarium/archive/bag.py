"""BagIt 1.0 (RFC 8493) with SHA-512: the tag files of a new bag, and the checksums of an old one.

The `bagit` package is not used here, since it writes the clock and its own version into a bag, declares version 0.97,
follows links, and stops at the first kind of fault that it finds.
"""

import hashlib
import os
import re
import stat
from collections.abc import Iterator, Mapping
from io import BufferedReader
from pathlib import Path
from typing import Literal, NamedTuple

from simulators.errors import InputError
from simulators.media.source import read_limited

PAYLOAD = "data/"
DECLARATION, INFO = "bagit.txt", "bag-info.txt"
MANIFEST, TAG_MANIFEST = "manifest-sha512.txt", "tagmanifest-sha512.txt"
TAG_FILES = (DECLARATION, INFO, MANIFEST, TAG_MANIFEST)

_DECLARED = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
_ENTRY = re.compile(r"([0-9a-fA-F]{32,128})([ \t]+)([^\x00-\x20][^\x00-\x1f]*)")
_LINE_END = re.compile(r"\r\n|\r|\n")
# Another tool may add manifests with other checksums.
_ANY_MANIFEST = re.compile(r"(tag)?manifest-(md5|sha1|sha224|sha256|sha384|sha512|sha3_(?:256|512)|blake2[bs])\.txt")
_MAX_LINES = 100_000  # of a manifest


class Problem(NamedTuple):
    """What is wrong with one file of a bag."""

    file: str  # its path in the bag
    kind: Literal["changed", "missing", "extra", "differs"]  # the last: from a fresh run, whatever its checksum
    detail: str


def checksum(data: bytes) -> str:
    return hashlib.sha512(data).hexdigest()


def with_tags(payload: Mapping[str, bytes], info: Mapping[str, str]) -> dict[str, bytes]:
    """Add the tag files to a payload. This gives every file of the bag, with the declaration last."""
    fields = {**info, "Payload-Oxum": f"{sum(map(len, payload.values()))}.{len(payload)}"}
    described = "".join(f"{label}: {' '.join(value.split())}\n" for label, value in sorted(fields.items()))
    tags = {INFO: described.encode(), MANIFEST: _manifest(payload), DECLARATION: _DECLARED}
    return {**payload, TAG_MANIFEST: _manifest(tags), **tags}


def _manifest(files: Mapping[str, bytes]) -> bytes:
    return "".join(f"{checksum(data)}  {path}\n" for path, data in sorted(files.items())).encode()


class Bag:
    """A bag on disk. A path that the bag gives is only ever looked up among the plain files found by walking it."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.sizes: dict[str, int] = {}  # of the plain files
        self.others: set[str] = set()  # links, pipes and devices, which are never opened
        folders = [""]
        while folders:
            folder = folders.pop()
            for name, status in self._entries(folder):
                if stat.S_ISDIR(status.st_mode) and not getattr(status, "st_reparse_tag", 0):  # a Windows junction
                    folders.append(f"{folder}{name}/")
                elif stat.S_ISREG(status.st_mode):
                    self.sizes[folder + name] = status.st_size
                else:
                    self.others.add(folder + name)
        self.checksums = {path: self._checksum(path) for path in self.sizes}

    def read(self, path: str) -> bytes:
        if path not in self.sizes:
            raise InputError(f"{path!r} is not a file in the bag")
        with self._open(path) as file:
            return read_limited(file, path, self.sizes[path])

    def problems(self) -> Iterator[Problem]:
        """Name every file that is changed, missing or extra. One may be named more than once."""
        for path in sorted(self.others):
            yield Problem(path, "changed" if self._is_listed(path) else "extra", "a link or special file; not followed")
        yield from (Problem(path, "missing", "every archive has it") for path in TAG_FILES if path not in self.sizes)
        if DECLARATION in self.sizes and re.sub(rb"\r\n?", b"\n", self.read(DECLARATION)) != _DECLARED:
            yield Problem(DECLARATION, "changed", "it does not declare BagIt 1.0 in UTF-8")
        payload = {path for path in self.sizes if path.startswith(PAYLOAD)}
        manifests = sorted(filter(_ANY_MANIFEST.fullmatch, self.sizes))
        # No tag manifest may list another (RFC 8493, 2.2.1).
        tags = self.sizes.keys() - payload - {name for name in manifests if name.startswith("tag")}
        of_tags = list(self._against(TAG_MANIFEST, tags, False))
        yield from of_tags
        for manifest in manifests:
            if not manifest.startswith("tag"):
                yield from self._against(manifest, payload, any(problem.file == manifest for problem in of_tags))
            elif manifest != TAG_MANIFEST:
                yield from self._against(manifest, tags, False)

    def oxum_problems(self) -> Iterator[Problem]:
        sizes = [size for path, size in self.sizes.items() if path.startswith(PAYLOAD)]
        stated = re.search(rb"(?m)^Payload-Oxum: *(\S*)", self.read(INFO))
        if stated and stated[1].decode(errors="replace") != (oxum := f"{sum(sizes)}.{len(sizes)}"):
            yield Problem(INFO, "differs", f"its Payload-Oxum is not the payload's bytes and files, {oxum}")

    def _against(self, manifest: str, present: set[str], damaged: bool) -> Iterator[Problem]:
        """Compare the files with one manifest.

        Nothing vouches for the tag manifest, so its own damage has to be told from damage to the files it lists.
        """
        if manifest not in self.sizes:
            return
        text = self.read(manifest).decode(errors="replace")
        algorithm = manifest.removesuffix(".txt").partition("-")[2]
        listed, faults = _entries_of(text, manifest, 2 * hashlib.new(algorithm, usedforsecurity=False).digest_size)
        checksums = self.checksums
        if algorithm != "sha512":
            checksums = {
                path: self._checksum(path, algorithm) for path in self.sizes.keys() & (present | listed.keys())
            }
        unlisted = {path: checksums[path] for path in sorted(present - listed.keys())}
        if manifest.startswith("tag"):
            faults += [f"it does not list {path}" for path in TAG_FILES if path in unlisted]
        damaged = damaged or bool(faults)
        for path, stated in listed.items():
            found = checksums.get(path)
            if found is None and not (damaged and stated in unlisted.values()):
                yield Problem(path, "missing", f"{manifest} lists it")
            elif found and found != stated and _nearly(found, stated):
                faults.append(f"the checksum that it gives for {path} is damaged")
            elif found and found != stated:
                yield Problem(path, "changed", f"its {_title(algorithm)} is not the one in {manifest}")
        for path, found in unlisted.items():
            if path not in TAG_FILES and not (damaged and (found in text or path in text)):
                yield Problem(path, "extra", f"{manifest} does not list it")
        yield from (Problem(manifest, "changed", fault) for fault in faults)

    def _is_listed(self, path: str) -> bool:
        return path in TAG_FILES or (MANIFEST in self.sizes and os.fsencode(f" {path}\n") in self.read(MANIFEST))

    def _entries(self, folder: str) -> list[tuple[str, os.stat_result]]:
        try:
            with os.scandir(self.root / folder) as entries:
                return [(entry.name, entry.stat(follow_symlinks=False)) for entry in entries]
        except OSError as error:
            raise InputError(f"{self.root / folder}: cannot be read: {error.strerror}") from None

    def _open(self, path: str) -> BufferedReader:
        no_link = getattr(os, "O_NOFOLLOW", 0)
        try:
            return open(self.root / path, "rb", opener=lambda name, flags: os.open(name, flags | no_link))
        except OSError as error:
            raise InputError(f"{self.root / path}: cannot be read: {error.strerror}") from None

    def _checksum(self, path: str, algorithm: str = "sha512") -> str:
        with self._open(path) as file:
            return hashlib.file_digest(file, lambda: hashlib.new(algorithm, usedforsecurity=False)).hexdigest()


def _title(algorithm: str) -> str:
    return re.sub("^SHA(?!3_)", "SHA-", algorithm.upper())


def _entries_of(text: str, manifest: str, digits: int) -> tuple[dict[str, str], list[str]]:
    """Read a manifest's checksums and faults.

    Any of the RFC's line ends, spacings and cases will do, but not a mixture, so that no changed byte goes unseen.
    """
    listed: dict[str, str] = {}
    *lines, rest = _LINE_END.split(text, _MAX_LINES)
    if rest and len(lines) == _MAX_LINES:
        raise InputError(f"{manifest}: longer than the limit of {_MAX_LINES:,} lines")
    faults = ["its last line has no line feed"] if rest else []
    entries = []
    for number, line in enumerate(lines, 1):
        if not (entry := _ENTRY.fullmatch(line)) or len(entry[1]) != digits:
            faults.append(f"line {number} is not a checksum and a path")
        elif not _belongs(entry[3], manifest) or entry[3] in listed:
            faults.append(f"line {number} has a path that does not belong there: {entry[3][:200]}")
        else:
            listed[entry[3]] = entry[1].lower()
            entries.append(entry)
    if len({entry[2] for entry in entries}) > 1:
        faults.append("its lines are not all spaced alike")
    if len(set(_LINE_END.findall(text))) > 1:
        faults.append("its lines do not all end alike")
    if (letters := "".join(entry[1] for entry in entries)) not in (letters.lower(), letters.upper()):
        faults.append("its checksums mix capitals and small letters")
    return listed, faults


def _belongs(path: str, manifest: str) -> bool:
    inside = not {"", ".", ".."} & set(path.replace("\\", "/").split("/"))
    return inside and path != manifest and path.startswith(PAYLOAD) == manifest.startswith("manifest")


def _nearly(found: str, stated: str) -> bool:
    """Tell whether most digits agree. Any change to a file alters about 120 of the 128, so it is then not at fault."""
    return 2 * sum(ours == theirs for ours, theirs in zip(found, stated, strict=True)) > len(found)
