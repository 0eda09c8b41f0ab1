"""anovarium batch"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from anovarium.batch.runner import Batch
from anovarium.batch.summary import JobReport, summary_lines
from anovarium.cli.common import PATH, jobs_flag, json_flag, limit_flag, print_json, print_lines, warn

STEPS = 10  # lines of progress, where there is no terminal to draw a bar on


@click.command("batch")
@click.argument("job_file", metavar="JOBS.toml", type=PATH)
@click.option("--out", required=True, type=PATH, metavar="DIR", help="The folder for the results and the summaries.")
@jobs_flag
@limit_flag
@json_flag
def command(job_file: str, out: str, jobs: int | None, max_instructions: int | None, as_json: bool) -> int:
    """Run a file of jobs, or go on with one that was interrupted.

    Each job gets a folder in DIR. Jobs that are finished there are not run again unless their inputs have changed,
    or Anovarium has. The exit status is the highest of any job's.

    \b
    A job file:
      schema = 1
      [[job]]
      name = "trials"
      exhibit = "hiaov"
      data = "decks/*.txt"

    \b
    Example:
      anovarium batch jobs.toml --out results --jobs 4
    """
    batch = Batch(job_file, out, max_instructions)
    for job in batch.jobs:
        if job.fault:
            warn(f"error: {job.fault}")  # now, and not in the morning
    try:
        with _progress(len(batch.jobs)) as advance:
            summary = batch.run(jobs, advance)
    except KeyboardInterrupt:
        warn("the finished jobs are kept; the same command goes on from here")
        raise
    if as_json:
        print_json(summary.to_json())
    else:
        print_lines(summary_lines(summary))
    causes = Counter((each.number, each.reason) for later in summary.corrected.values() for each in later)
    for (number, reason), count in sorted(causes.items()):
        warn(f"{count:,} run again after correction {number}: {reason}")
    warn(f"{len(summary.jobs) - summary.kept:,} run, {summary.kept:,} kept from before; the results are in {out}")
    return summary.exit_status


@contextmanager
def _progress(total: int) -> Iterator[Callable[[JobReport], None]]:
    on_terminal = sys.stderr.isatty()
    ended = failed = 0

    def advance(report: JobReport) -> None:
        nonlocal ended, failed
        ended, failed = ended + 1, failed + (not report.ok)
        remark = f"{failed:,} not ok" if failed else None
        bar.update(1, remark)
        if not on_terminal and (step := STEPS * ended // total) > STEPS * (ended - 1) // total:
            line = f"[{'#' * step:-<{STEPS}}] {ended}/{total}"
            warn(f"{line}, {remark}" if remark else line)

    with click.progressbar(
        length=total, file=sys.stderr, hidden=not on_terminal, show_pos=True, width=30, item_show_func=_as_it_is
    ) as bar:
        yield advance


def _as_it_is(remark: str | None) -> str | None:
    return remark
