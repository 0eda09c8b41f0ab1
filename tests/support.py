"""What tests of every part share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import anovarium

CHECKOUT = Path(__file__).resolve().parent.parent
VECTORS = CHECKOUT / "tests" / "vectors"
# The folder that holds the package under test: the checkout, or the place where it is installed compiled.
PACKAGES = Path(anovarium.__file__).resolve().parent.parent


def shared(*parts):
    """A path in the public data beside the checkout. The test is skipped where that is absent."""
    path = CHECKOUT.parent.joinpath("shared", *parts)
    if not path.exists():
        pytest.skip(f"../shared/{'/'.join(parts)} is absent")
    return path


def environment(**extra):
    """The environment in which a new process imports the package under test."""
    return os.environ | {"PYTHONPATH": str(PACKAGES), "PYTHONSAFEPATH": "1", "COLUMNS": "120"} | extra


def command(*arguments, cwd=None, stdin="", **extra):
    """Run `anovarium` as a user would, in a new process."""
    done = subprocess.run(
        [sys.executable, "-m", "anovarium", *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=environment(**extra),
        check=False,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done
