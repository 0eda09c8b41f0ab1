"""Bytecode for the modules that a live page imports, without which a browser spends seconds compiling them.

Only Pyodide's own version of Python can make it, so Pyodide is run once under Node, and the result is cached.
"""

from __future__ import annotations

import hashlib
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from anovarium.files import write_file
from anovarium.live.runtime import cache_folder
from simulators.errors import InputError

COMPILE_SECONDS = 180
_ARCHIVE = "bytecode.zip"

_NODE = """
import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONHASHSEED: "0" } });
python.mountNodeFS("/host", process.cwd());
python.runPython(python.FS.readFile("/host/compile.py", { encoding: "utf8" }));
"""
_PYTHON = f"""
import os, py_compile, sys, zipfile
sys.path.append("/host/lib/python3.14/site-packages")
import anovarium.live.reasons
from anovarium.live.player import Player
from programs.framework.catalog import manifests
for name, manifest in manifests().items():
    if manifest.machine:
        Player(name, 0, 0).first_views()
files = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
paths = {{file.removeprefix("/host").replace("python314.zip", "python3.14") for file in files if file.endswith(".py")}}
with zipfile.ZipFile("/host/{_ARCHIVE}", "w", zipfile.ZIP_DEFLATED) as archive:
    for path in sorted(path for path in paths if os.path.exists("/host" + path)):
        mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
        archive.write(py_compile.compile("/host" + path, "/tmp/module.pyc", path, True, invalidation_mode=mode), path)
"""


def bytecode(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Give the bytecode of each module in use by the path of its source; none if Node is absent or cannot do it."""
    digest = hashlib.sha256(b"".join(name.encode() + files[name] for name in sorted(files))).hexdigest()
    cached = cache_folder().with_name("bytecode") / f"{digest[:24]}.zip"
    with suppress(OSError, zipfile.BadZipFile):
        return _read(cached)
    if not (node := shutil.which("node")):
        return {}
    with tempfile.TemporaryDirectory() as scratch, suppress(OSError, subprocess.SubprocessError):
        for name, data in {**files, "compile.mjs": _NODE.encode(), "compile.py": _PYTHON.encode()}.items():
            path = Path(scratch, name.lstrip("/"))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        subprocess.run([node, "compile.mjs"], cwd=scratch, capture_output=True, timeout=COMPILE_SECONDS, check=True)
        with suppress(OSError, InputError):  # a cache that cannot be written costs only time
            shutil.rmtree(cached.parent, ignore_errors=True)
            cached.parent.mkdir(parents=True, exist_ok=True)
            write_file(cached, Path(scratch, _ARCHIVE).read_bytes())
        return _read(Path(scratch, _ARCHIVE))
    return {}


def _read(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {f"/{name}": archive.read(name) for name in archive.namelist()}
