"""Run files of test vectors. Each machine has a module here whose `differences(vector)` lists what went wrong."""

import gzip
import json
from importlib import import_module
from pathlib import Path


def read_vectors(path):
    data = Path(path).read_bytes()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    return [json.loads(line) for line in data.splitlines() if line.strip()]


def failures(machine, vectors):
    """A line for each vector that fails."""
    differences = import_module(f"tests.conformance.{machine}").differences
    return [f"{vector.get('id')}: {'; '.join(found)}" for vector in vectors if (found := differences(vector))]
