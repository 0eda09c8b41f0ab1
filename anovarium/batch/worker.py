"""A process of the pool. Jobs come on its standard input, and reports go back on its standard output."""

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from anovarium.batch.folder import JobFolder
from anovarium.batch.inputs import Inputs, note_inputs
from anovarium.batch.jobfile import BatchJob
from anovarium.batch.perform import Product, perform, without_result
from anovarium.batch.summary import JobReport
from anovarium.corrections import Correction
from anovarium.workers import answer_requests
from simulators.errors import InputError
from simulators.media.inputs import own_inputs


class WorkerRequest(NamedTuple):
    """A job, with all that a worker needs to find its files and its folder."""

    job: BatchJob
    base: Path  # the job file's folder
    out: Path


class Answer(NamedTuple):
    """What a worker sends back when a job has ended."""

    report: JobReport
    kept: bool = False  # from an earlier run
    corrections: tuple[Correction, ...] = ()  # that made an earlier run out of date


def serve() -> None:
    answer_requests(fulfil)


def fulfil(request: WorkerRequest) -> Answer:
    """Do the job, unless its folder shows that it is done."""

    def work(folder: JobFolder) -> Answer:
        if report := folder.finished(Inputs(request.base)):
            return Answer(report, kept=True)
        note_inputs(request.job, request.base)
        corrections = tuple(folder.later_corrections())
        folder.clear()  # a result that is out of date must not outlive an interruption
        inputs = Inputs(request.base)
        product = _guarded(request.job, inputs)
        folder.store(*product, inputs.checksums)
        return Answer(product.report, corrections=corrections)

    return _in_folder(request, work)


def record_crash(request: WorkerRequest, message: str) -> Answer:
    """Record a job as crashed. The batch does this on behalf of a worker that has died."""

    def work(folder: JobFolder) -> Answer:
        product = without_result(request.job, "crashed", message)
        folder.store(*product, {})
        return Answer(product.report)

    return _in_folder(request, work)


def _in_folder(request: WorkerRequest, work: Callable[[JobFolder], Answer]) -> Answer:
    """Do some work in a job's folder. One that cannot be used fails its own job, and only the summary can say so."""
    try:
        with own_inputs():
            return work(JobFolder(request.out, request.job))
    except InputError as error:
        message = str(error)
    except OSError as error:
        message = f"{request.job.folder}: cannot be written: {error.strerror or error}"
    return Answer(without_result(request.job, "bad-input", message).report)


def _guarded(job: BatchJob, inputs: Inputs) -> Product:
    try:
        return perform(job, inputs)
    except MemoryError:
        return without_result(job, "crashed", "the job needs more memory than this computer has")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__} in {Path(place.filename).name}, line {place.lineno}: {error}"
        return without_result(job, "crashed", f"a fault in Anovarium itself: {cause}")
