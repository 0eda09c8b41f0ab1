"""Run anyone's tapes, whether they load themselves or are meant for the input routine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from simulators.catalog import Starter
from simulators.errors import InputError, blaming
from simulators.job import Job, SavedStart
from simulators.lgp30.codes import STOP_CODE
from simulators.lgp30.console import BREAK_POINTS
from simulators.lgp30.loading import button, hand_fill, switch
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operator import Operator
from simulators.lgp30.stack import stack_of
from simulators.lgp30.tapes import DIALECTS, Tape, read_entries
from simulators.machine import Action
from simulators.media.source import Source
from simulators.options import Option, Settings

OPTIONS = (
    Option(
        "dialect",
        "How the tapes are written; auto knows .asc, .raw and .flx.",
        "text",
        "auto",
        DIALECTS,
    ),
    Option("format", "Whether the first tape loads itself.", "text", "auto", ("auto", "bootstrap", "10.4")),
    Option("data", "A tape for the program to read, once the others have loaded.", "file", metavar="TAPE"),
    Option("typed", "What is typed when the tapes have run out, an entry on each line.", "file"),
    Option("origin", "Where each relocatable tape is to be loaded, in order; - passes a tape.", "list", metavar="TTSS"),
    Option("start", "Load all the tapes, and then start the program here.", metavar="TTSS"),
    Option("transfer_control", "Put the Transfer Control button down for the program.", "flag"),
    Option("break_points", "The Break Point buttons to put down.", "list", None, tuple(map(str, BREAK_POINTS))),
    Option("six_bit", "Put the 6-Bit Input button down for the program.", "flag"),
    Option("no_checksums", "Load with Transfer Control down, for hex fills that have no checksums.", "flag"),
    Option("tabs", "The tab stops, which go on at the last interval.", "text", "8", (), "N,N"),
    Option("hide_loading", "Leave off the page what the Flexowriter types of the program's tapes.", "flag"),
    Option(
        "restarts", "Press Start at the first N stops: programmed, overflow or divide check.", "integer", 0, (), "N"
    ),
    Option("as_punched", "Wind past no title or stray mark, and give a bootstrap the word after its U order.", "flag"),
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Put the tapes in the reader in order, fill the bootstrap from the console, and start it."""
    if settings["restarts"] < 0:
        raise InputError(f"--restarts must be 0 or more, not {settings['restarts']}")
    tapes, bootstrap, loads_itself, has_input_routine, start_frame = stack_of(sources, settings)
    machine = Lgp30()
    with blaming("--tabs"):
        machine.set_switch("tabs", settings["tabs"])
    for tape in tapes:
        machine.mount(tape)
    for_program = tuple(_buttons(settings))
    # Without an input routine no stop need come before the program, so its buttons are set at once. Only 6-bit input
    # has to wait for a stop, if the loop that was filled by hand has hexadecimal words to read.
    loop_reads = tapes[0].codes.count(STOP_CODE) > bootstrap.words
    at_once = [action for action in for_program if not (loop_reads and action.target == "six-bit")]
    machine.set_switch("paper", "in" if loads_itself and not settings["hide_loading"] else "out")
    for_loading = [button("transfer-control", settings["no_checksums"])]
    for action in (*hand_fill(bootstrap), *(for_loading if has_input_routine else at_once)):
        machine.act(action)
    typed = read_entries(settings["typed"]) if settings["typed"] else []
    operator = Operator(machine, tapes, has_input_routine, start_frame, for_program, typed, settings["restarts"])
    return Job(machine, operator)


def resume(sources: Sequence[Source], settings: Settings, saved: SavedStart) -> Job:
    """Make a saved state's job. Its operator counts frames by the tapes in the state, as their release mounted them.

    The first release wound past nothing, and took any tape that had an origin for a relocatable one.
    """
    machine = Lgp30()
    machine.restore(saved.machine)
    for change in ({}, *({"as_punched": True, "format": name} for name in ("bootstrap", "10.4"))):
        with suppress(InputError):
            if job := _resumed(start(sources, {**settings, **change}), machine):
                return job
    return start(sources, settings)


def _resumed(job: Job, machine: Lgp30) -> Job | None:
    """Give a job the saved machine, unless its tapes after the bootstrap are not the ones in that machine."""
    operator = job.operator
    assert isinstance(operator, Operator)
    first, *others = operator.tapes
    rest = b"".join(tape.codes for tape in others)
    if not machine.tape.endswith(rest):
        return None
    length = len(machine.tape) - len(rest)
    if length != len(first.codes):
        start_frame = operator.start_frame and operator.start_frame + length - len(first.codes)
        operator = replace(operator, tapes=[Tape(first.name, machine.tape[:length]), *others], start_frame=start_frame)
    return replace(job, machine=machine, operator=replace(operator, machine=machine))


def _buttons(settings: Settings) -> Iterator[Action]:
    yield button("transfer-control", settings["transfer_control"])
    yield button("six-bit", settings["six_bit"])
    yield from (button(f"break-{number}", True) for number in settings["break_points"])
    if settings["hide_loading"]:
        yield switch("paper", "in")


STARTER = Starter(
    OPTIONS,
    start,
    "lgp30",
    (".tape", ".tap", ".ptp", ".ptr", ".asc", ".raw", ".flx"),
    r"\w'",
    precedence=1,
    ordinary_stops=("programmed", "reader", "console", "keyboard"),
    resume=resume,
    usual_changes=(
        {"hide_loading": True},
        {"data_as": "typed"},
        {"data_as": "typed", "hide_loading": True},
        {"origin": ["1000"]},
        {"origin": ["1000"], "start": "1000"},
        {"dialect": "simh"},
        {"no_checksums": True},
        {"transfer_control": True},
        {"six_bit": True},
        *({"break_points": [str(number)]} for number in BREAK_POINTS),
    ),
)
