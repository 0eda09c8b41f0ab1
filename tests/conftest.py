import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from simulators.probe import COMPILED

# Some tests share the benchmarks' rigs. The checkout goes last, so that an installed package is still the one tested.
sys.path.append(str(Path(__file__).resolve().parent.parent))

# The tests already fill the cores, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

CORES = "compiled" if COMPILED else "uncompiled"


def pytest_configure():
    expected = os.environ.get("ANOVARIUM_TEST_CORES", CORES)
    if expected != CORES:
        raise pytest.UsageError(f"this run is meant for the {expected} cores, but has imported the {CORES} ones")


def pytest_report_header():
    return f"cores: {CORES}"
