"""Set Anovarium up in .venv, if that is missing or out of date, and then use it. Needs only Python 3.11 or later.

python3 bootstrap.py run hiaov            any anovarium command
python3 bootstrap.py test [ARGUMENT...]   the tests; arguments go to pytest
python3 bootstrap.py benchmark [NAME...]  the benchmarks
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent
VENV = CHECKOUT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed-source"
PACKAGES = ("anovarium", "analysis", "programs", "simulators")


def source_digest() -> str:
    files = [CHECKOUT / "pyproject.toml", CHECKOUT / "setup.py"]
    files += sorted(path for package in PACKAGES for path in (CHECKOUT / package).rglob("*.*"))
    digest = hashlib.sha256()
    for path in files:
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(bytes(path) + b"\0" + path.read_bytes())
    return digest.hexdigest()


def has_pip() -> bool:
    try:
        return not subprocess.run([PYTHON, "-I", "-m", "pip", "--version"], capture_output=True).returncode
    except OSError:
        return False


def install(extras: str = "") -> None:
    """Install unless this very source is there already: an old compiled core would hide an edited file."""
    digest = source_digest()
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() in (digest + extras, digest + "[dev]"):
        return
    print("Installing Anovarium in .venv and compiling its cores; this takes a few minutes.", file=sys.stderr)
    STAMP.unlink(missing_ok=True)
    if not (PYTHON.exists() and has_pip()):  # an interruption can leave a Python with no pip, or with half of it
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", f".{extras}"]
    if subprocess.call(pip, cwd=CHECKOUT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above.")
    STAMP.write_text(digest + extras)


def test(arguments: list[str]) -> int:
    """Run every test on the installed package, and then the machine tests on the uncompiled source."""
    install("[dev]")
    compiled = any(VENV.glob("**/site-packages/simulators/cores__mypyc.*"))
    # -P keeps the checkout off the import path, so that the installed package is found.
    runs = [("compiled" if compiled else "uncompiled", ["-P", "-m", "pytest"])]
    if compiled:
        runs.append(("uncompiled", ["-m", "pytest", "-m", "machine"]))
    for number, (cores, command) in enumerate(runs):
        environment = os.environ | {"ANOVARIUM_TEST_CORES": cores}
        status = subprocess.call([PYTHON, *command, "-n", "auto", *arguments], cwd=CHECKOUT, env=environment)
        none_selected = status == 5 and number and arguments
        if status and not none_selected:
            return status
    return 0


def benchmark(arguments: list[str]) -> int:
    install()
    # The checkout goes last on the path: it supplies the benchmarks, and the installed package the cores.
    start = f"import sys; sys.path.append({str(CHECKOUT)!r}); import benchmarks.__main__"
    return subprocess.call([PYTHON, "-P", "-c", start, *arguments])


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the one that an older Python can meet)
        sys.exit("Anovarium needs Python 3.11 or later.")
    if not arguments:
        sys.exit(__doc__)
    if arguments[0] == "test":
        return test(arguments[1:])
    if arguments[0] == "benchmark":
        return benchmark(arguments[1:])
    install()
    return subprocess.call([PYTHON, "-P", "-m", "anovarium", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
