"""Run a job file from beginning to end."""

import os
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from anovarium.api.inputs import check_counts
from anovarium.batch import destination, pool
from anovarium.batch.jobfile import BatchJob, read_jobs
from anovarium.batch.summary import BatchSummary, JobReport, summary_files
from anovarium.batch.worker import WorkerRequest
from anovarium.corrections import Correction
from anovarium.files import write_file
from anovarium.workers import cores
from simulators.media.inputs import own_inputs
from simulators.media.source import Source


class Batch:
    """A job file that has been read, and found fit to start."""

    def __init__(
        self, job_file: str | os.PathLike[str], out: str | os.PathLike[str], max_instructions: int | None = None
    ) -> None:
        check_counts(max_instructions=max_instructions)
        self.path, self.out = Path(job_file).absolute(), Path(out)
        jobs = read_jobs(Source.read(job_file), self.path.parent, self._is_no_input)
        limit = {"max_instructions": max_instructions} if max_instructions else {}
        self.jobs: list[BatchJob] = [job._replace(keys=limit | job.keys) for job in jobs]

    def run(self, processes: int | None, progress: Callable[[JobReport], object]) -> BatchSummary:
        check_counts(jobs=processes)
        base, whole_path = self.path.parent, self.out.absolute()
        requests = [WorkerRequest(job, base, whole_path) for job in self.jobs]
        reports: dict[str, JobReport] = {}
        kept = 0
        corrected: dict[str, tuple[Correction, ...]] = {}
        with own_inputs(), destination.claimed(self.out) as lock:
            with closing(pool.answers(requests, processes or cores(), lock)) as answers:
                for answer in answers:
                    reports[answer.report.name] = answer.report
                    kept += answer.kept
                    if answer.corrections:
                        corrected[answer.report.name] = answer.corrections
                    progress(answer.report)
            summary = BatchSummary(self.path.stem, [reports[job.name] for job in self.jobs], kept, corrected)
            for name, text in summary_files(summary):
                write_file(self.out / name, text)
        return summary

    def _is_no_input(self, path: Path) -> bool:
        """Tell whether a file is the batch's own, or the lock that a spreadsheet keeps beside an open workbook.

        A pattern that found the batch's results would never let it finish.
        """
        return path == self.path or path.name.startswith("~$") or destination.is_output(path, self.out)


def run_batch(
    job_file: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    max_instructions: int | None = None,
    progress: Callable[[JobReport, int, int], object] | None = None,
) -> BatchSummary:
    """Run the jobs of a job file that are not already finished in `out`, on `jobs` processes or one for each core.

    `progress` is called as each job ends, with its report, the number that have ended, and the number in all.
    A job that goes wrong is reported in the summary. `InputError` means that the job file or the folder cannot be used.
    """
    batch = Batch(job_file, out, max_instructions)
    ended = iter(range(1, len(batch.jobs) + 1))
    return batch.run(jobs, lambda report: progress and progress(report, next(ended), len(batch.jobs)))
