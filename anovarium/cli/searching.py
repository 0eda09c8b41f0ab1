"""What the commands that search a listing share: their limits, and the line that shows progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from anovarium.cli.common import warn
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
jobs_flag = click.option(
    "--jobs", "-j", type=click.IntRange(min=1), metavar="N", help="Use N processes.  [default: one a core]"
)


@contextmanager
def shown_progress() -> Iterator[Callable[[Progress], None]]:
    """Show on standard error how far a search has got."""
    on_terminal, width, due = sys.stderr.isatty(), 0, SECONDS_A_LINE

    def show(progress: Progress) -> None:
        nonlocal width, due
        fits = "" if progress.fits is None else f", {progress.fits:,} fit"
        text = f"{progress.seconds:.0f} s: {progress.trials:,} readings tried{fits}. Ctrl-C keeps what is found."
        if on_terminal:
            click.echo(f"\r{text:{width}}", nl=False, err=True)
            width = max(width, len(text))
        elif progress.seconds >= due:
            warn(text)
            due += SECONDS_A_LINE

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{'':{width + 2}}\r", nl=False, err=True)
