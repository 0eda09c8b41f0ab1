"""What a live page loads: Pyodide, the libraries and our own source, packed for `scripts/worker.js`.

A page that is opened from a file may fetch nothing and import nothing, but it may load ordinary scripts. So the files
travel as one gzip stream, in base64, cut into scripts. No web server then needs any setting either.
"""

from __future__ import annotations

import base64
import gzip
import io
import json
import re
import sys
import sysconfig
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

from anovarium.live.bytecode import bytecode
from anovarium.live.runtime import PYODIDE, WHEELS, Pin
from anovarium.shadowing import HOME
from programs.framework.exhibit import Exhibit
from programs.framework.folders.exhibit import FolderExhibit

Files: TypeAlias = dict[str, bytes]

PIECE = 1_500_000  # bytes to a script: enough of them for a progress bar, and for a time limit on each
_LIBRARY = "/lib/python3.14/"
_SITE = f"{_LIBRARY}site-packages/"
_FOLDER = "/exhibit"
_LOADER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_UNUSED = re.compile(
    r"/tests/|\.dist-info/|_tests\.cpython|\.(pyi|pxd|h|c|a|ini|pc)$|^numpy/(f2py|fft|random|testing|_pyinstaller)/"
    r"|^(_pyrepl|dbm|multiprocessing|pydoc_data|sqlite3|unittest|wsgiref|xmlrpc)/"
)
_OURS = ("analysis", "anovarium", "programs/framework", "simulators")
_FOR_THE_HOST = tuple(f"{_SITE}anovarium/{part}/" for part in ("app", "archive", "batch", "cli", "pages"))
_NOT_SOURCE = (".so", ".pyd", ".pyc", ".js")


def runtime_scripts(runtime: Mapping[Pin, bytes], notify: Callable[[str], object]) -> list[str]:
    """Give the scripts that every live page of a gallery shares. They hold no exhibit."""
    with tarfile.open(fileobj=io.BytesIO(runtime[PYODIDE])) as package:
        files = {name: _member(package, name) for name in _LOADER}
        standard = _member(package, "python_stdlib.zip")
    files |= {_LIBRARY + name: data for name, data in _unzipped(standard) if not _UNUSED.search(name)}
    for pin in WHEELS:
        files |= {_SITE + name: data for name, data in _unzipped(runtime[pin]) if not _UNUSED.search(name)}
    ours = _installed(path for folder in _OURS for path in (HOME / folder).rglob("*"))
    ours = {name: data for name, data in ours.items() if not name.startswith(_FOR_THE_HOST)}
    ours |= _installed([HOME / "programs/__init__.py"])
    compiled = bytecode(files | ours | _installed(HOME.glob("programs/**/*")) | {"python_stdlib.zip": standard})
    if not compiled:
        notify("Node.js could not be used to compile the runtime, so the live pages will be slower to start.")
    for name, code in compiled.items():
        if name in ours:  # these keep their source, since machines and designs are found by the names of their files
            folder, _, file = name.removesuffix(".py").rpartition("/")
            files[f"{folder}/__pycache__/{file}.cpython-314.pyc"] = code
        elif files.pop(name, None) is not None:
            files[f"{name}c"] = code
    packed = _packed(files | ours)
    pieces = (_base64(packed[at : at + PIECE]) for at in range(0, len(packed), PIECE))
    return [f'(globalThis.runtimePieces ??= [])[{number}] = "{piece}";\n' for number, piece in enumerate(pieces)]


def exhibit_pack(exhibit: Exhibit) -> tuple[str, str]:
    """Give the name by which the worker opens an exhibit, and its files.

    They go inside the exhibit's own page, so that no other page hands them out.
    """
    if isinstance(exhibit, FolderExhibit):
        files = {f"{_FOLDER}/{name}": source.data for name, source in exhibit.held().files.items()}
        return _FOLDER, _base64(_packed(files))
    manifest = exhibit.manifest
    driver = HOME / "programs" / manifest.package
    return manifest.name, _base64(_packed(_installed([*manifest.folder.resolve().rglob("*"), *driver.glob("*")])))


def licences(runtime: Mapping[Pin, bytes]) -> str:
    """Give the notices of all that `runtime_scripts` passes on."""
    notices = {
        f"Pyodide {PYODIDE.version}": (
            "Pyodide is subject to the terms of the Mozilla Public License, v. 2.0 (MPL-2.0), of which a copy is at\n"
            "https://mozilla.org/MPL/2.0/. It is repacked here, and otherwise unchanged. Its source code, with the\n"
            "notices of Emscripten and the libraries built into it, is at https://github.com/pyodide/pyodide."
        ),
        "CPython, which Pyodide holds": _python_licence(),
    }
    for pin in WHEELS:
        for name, data in _unzipped(runtime[pin]):
            if path := name.partition(".dist-info/licenses/")[2]:
                notices[f"{pin.package} {pin.version}: {path}"] = data.decode(errors="replace")
    opening = "The live pages carry the software below, less the parts that they do not use.\n"
    return opening + "".join(f"\n\n{title}\n{'=' * len(title)}\n\n{text.strip()}\n" for title, text in notices.items())


def _python_licence() -> str:
    """Pyodide's package has no licence file, so the text is taken from the Python that is running."""
    notice = (
        "Copyright (c) 2001 Python Software Foundation; All Rights Reserved. Python is under the Python Software\n"
        "Foundation License, version 2: https://docs.python.org/3/license.html\n\n"
    )
    paths = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    return notice + next((path.read_text("utf-8") for path in paths if path.is_file()), "")


def _installed(paths: Iterable[Path]) -> Files:
    wanted = (path for path in paths if path.is_file() and path.suffix not in _NOT_SOURCE)
    return {_SITE + path.relative_to(HOME).as_posix(): path.read_bytes() for path in wanted}


def _member(package: tarfile.TarFile, name: str) -> bytes:
    file = package.extractfile(f"package/{name}")
    assert file
    return file.read()


def _unzipped(data: bytes) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        yield from ((entry.filename, archive.read(entry)) for entry in archive.infolist() if not entry.is_dir())


def _packed(files: Files) -> bytes:
    """Compress a line of JSON that gives each file's name and size, and then the files end to end."""
    names = sorted(files)
    index = json.dumps([(name, len(files[name])) for name in names]).encode()
    return gzip.compress(b"".join([index, b"\n", *(files[name] for name in names)]), compresslevel=6, mtime=0)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
