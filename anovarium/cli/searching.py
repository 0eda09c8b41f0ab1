"""What the commands that search a listing share: their limits, and the line that shows progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from anovarium.cli.progress import progress_line
from anovarium.records import TIME_LIMIT, Progress

SECONDS_A_LINE = 10  # where there is no terminal on which to redraw one

time_limit_flag = click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=TIME_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="End the search after this long, with what it has found.",
)


@contextmanager
def shown_progress() -> Iterator[Callable[[Progress], None]]:
    """Show on standard error how far a search has got."""
    with progress_line(0 if sys.stderr.isatty() else SECONDS_A_LINE, SECONDS_A_LINE) as show:
        yield lambda progress: show(_described(progress))


def _described(progress: Progress) -> str:
    fits = "" if progress.fits is None else f", {progress.fits:,} fit"
    return f"{progress.seconds:.0f} s: {progress.trials:,} readings tried{fits}. Ctrl-C keeps what is found."
