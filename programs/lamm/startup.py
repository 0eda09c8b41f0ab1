"""Put the tapes on an LGP-30. This needs no numpy, so that an archive can be replayed without it."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from programs.framework.exhibit import ExhibitInput
from programs.framework.manifest import Manifest
from programs.framework.stops import stop_rules
from programs.lamm.data import DataTape, read_data
from programs.lamm.library import library_tape, loader_tape
from programs.lamm.listing import program_tape, read_listing
from programs.lamm.operator import Operator
from simulators.job import Job
from simulators.lgp30.loading import text_tape
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.tapes import Tape
from simulators.media.source import Source

PROGRAM = "listing.txt"

# Several times what loading takes, and what the slowest number on a tape does: the count of a cell.
INSTRUCTIONS_TO_LOAD = 300_000
INSTRUCTIONS_A_NUMBER = 5_000

Foresight = Callable[[DataTape, bool], bool]  # whether data, or their logarithms, must overflow a word


def start(inputs: ExhibitInput, manifest: Manifest, outgrows: Foresight = lambda data, logarithms: True) -> Job:
    """Load and start the job. A replay has no numpy to foresee an overflow with, and so goes on from any."""
    job = unloaded_job(inputs, manifest, outgrows)
    assert isinstance(job.operator, Operator)
    library = _library(library_tape(inputs.listing, inputs.settings))
    program = program_of(inputs.listing[PROGRAM], inputs.settings["alternate_output"])
    job.operator.begin(loader_tape(inputs.settings), [library, program])
    return job


def unloaded_job(inputs: ExhibitInput, manifest: Manifest, outgrows: Foresight) -> Job:
    data = data_of(inputs)
    operator = Operator(Lgp30(), data, inputs.settings["transfer_control"], stop_rules(manifest.folder), outgrows)
    numbers = len(data.observations) + sum(map(len, data.counts))
    return Job(operator.machine, operator, INSTRUCTIONS_TO_LOAD + INSTRUCTIONS_A_NUMBER * numbers)


# A batch loads the same tapes for every job, and a job looks at its data at the start and at the end.
@lru_cache(maxsize=4)
def _library(text: str) -> Tape:
    return text_tape("the library's tape", text)


@lru_cache(maxsize=4)
def program_of(source: Source, alternate_output: bool) -> Tape:
    return text_tape("the program's tape", program_tape(read_listing(source), alternate_output))


_read_data = lru_cache(maxsize=2)(read_data)


def data_of(inputs: ExhibitInput) -> DataTape:
    return _read_data(inputs.medium, inputs.settings["transfer_control"])
