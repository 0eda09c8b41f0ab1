"""The `anovarium` command: it finds the subcommands, and turns every failure into a message and an exit status."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TextIO

import click

from anovarium._version import __version__
from anovarium.cli.common import print_json, warn
from anovarium.cli.groups import WholeHelpGroup
from anovarium.cli.shell import arguments
from anovarium.cli.status import BAD_INPUT, CLOSED_PIPE, INTERRUPTED
from simulators.errors import InputError
from simulators.media.inputs import own_inputs
from simulators.probe import COMPILED

OWN_PROGRAMS = "Run and debug your own programs"
# The commands, by what people come to do. One that is not named here, such as a new machine's, joins OWN_PROGRAMS.
PURPOSES = {
    "See the historical programs run": ("list", "run", "show", "verify", "why"),
    "Analyse and check your own data": ("analyze", "check", "compare"),
    OWN_PROGRAMS: ("ibm650", "lgp30", "s360", "fortran", "asm", "debug", "batch"),
    "Restore, exhibit and preserve": ("exhibit", "mend", "audit", "gallery", "archive"),
}


@contextmanager
def _keep_broken_pipe() -> Iterator[None]:
    """Carry a closed pipe past click.

    Click answers a closed pipe with status 1, which would read as a mismatch. It knows one by its errno.
    """
    try:
        yield
    except BrokenPipeError:
        raise BrokenPipeError from None


class Commands(WholeHelpGroup):
    """Each module in `commands` is a subcommand, imported only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(path.stem for path in (Path(__file__).parent / "commands").glob("[a-z]*.py"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"anovarium.cli.commands.{cmd_name}").command
        return command

    def sections(self, ctx: click.Context) -> dict[str, list[str]]:
        sections = {purpose: list(names) for purpose, names in PURPOSES.items()}
        placed = {name for names in PURPOSES.values() for name in names}
        sections[OWN_PROGRAMS] += [name for name in self.list_commands(ctx) if name not in placed]
        return sections

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _keep_broken_pipe():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with _keep_broken_pipe(), own_inputs():
            return super().invoke(ctx)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, message=f"anovarium %(version)s ({'' if COMPILED else 'un'}compiled cores)")
def root() -> None:
    """Run the analysis-of-variance programs of 1959 and 1969 on emulated machines, and check them with numpy.

    Exit status: 0 all well; 1 a defect, mismatch, failed assertion or failed verification; 2 bad input or usage;
    3 the machine stopped on a fault or a limit.

    \b
    Example:
      anovarium run hiaov
    """


def run_root() -> int:
    # The matrices here are small, and starting a pool of BLAS threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.stdout, sys.stderr = _dependable(sys.stdout), _dependable(sys.stderr)
    try:
        status = _status()
        sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        status = CLOSED_PIPE if _is_closed_pipe(error) else BAD_INPUT
        try:
            if status == BAD_INPUT:
                warn(f"error: {error.filename or 'standard output'}: {error.strerror or error}")
            sys.stderr.flush()
        except OSError:
            _abandon(sys.stderr)
    return status


def _is_closed_pipe(error: OSError) -> bool:
    """Tell whether the reader of the output has gone. Windows calls that an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
        return True
    return isinstance(error, BrokenPipeError)


def _dependable(stream: TextIO) -> TextIO:
    """Make a standard stream lose nothing: neither the end of a write, nor a character that the code page lacks."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if isinstance(stream.buffer, io.FileIO):
        # Under PYTHONUNBUFFERED a write that the system cuts short is never finished, nor its failure seen.
        stream = open(stream.fileno(), "w", buffering=1, encoding=stream.encoding, closefd=False)  # noqa: SIM115
    # Windows gives a file or a pipe its legacy code page.
    legacy = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    stream.reconfigure(encoding="utf-8" if legacy else None, errors="backslashreplace")
    return stream


def _status() -> int:
    try:
        return int(root.main(arguments(), prog_name="anovarium", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return _failed(error.format_message())
    except InputError as error:
        warn(f"error: {error}")
        return _failed(str(error))
    except (click.Abort, KeyboardInterrupt):
        warn("interrupted")
        return INTERRUPTED
    except MemoryError:
        warn("error: the job needs more memory than this computer has")
        return _failed("out of memory")


def _abandon(stream: TextIO) -> None:
    """Point a stream at the null device, so that Python does not try again to flush it as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _failed(message: str) -> int:
    if "--json" in sys.argv:
        print_json({"schema": 1, "ok": False, "error": message})
    return BAD_INPUT
