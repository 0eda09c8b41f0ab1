"""Run a file of jobs on a pool of processes, and go on after an interruption. See docs/using/batch.md."""

from anovarium.batch.runner import run_batch
from anovarium.batch.summary import BatchSummary, JobReport

__all__ = ["BatchSummary", "JobReport", "run_batch"]
