"""Run anyone's tapes, whether they load themselves or are meant for the input routine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.job import Job, SavedStart
from simulators.lgp30.codes import STOP_CODE
from simulators.lgp30.console import BREAK_POINTS
from simulators.lgp30.flexowriter import enters
from simulators.lgp30.loading import (
    INPUT_ROUTINE,
    bootstrap_of,
    button,
    fill_words,
    hand_fill,
    input_routine_tape,
    switch,
    text_tape,
)
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operator import Operator
from simulators.lgp30.tapes import DIALECTS, Tape, read_entries, read_tape
from simulators.lgp30.words import format_address, format_word, parse_address
from simulators.machine import Action
from simulators.media.source import Source
from simulators.options import Option, Settings

OPTIONS = (
    Option("dialect", "How the tapes are written.", "text", "plain", DIALECTS),
    Option("format", "Whether the first tape loads itself.", "text", "auto", ("auto", "bootstrap", "10.4")),
    Option("data", "A tape for the program to read, once the others have loaded.", "file", metavar="TAPE"),
    Option("typed", "What is typed when the tapes have run out, an entry on each line.", "file"),
    Option("origin", "Where a relocatable tape is to be loaded.", metavar="TTSS"),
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
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Put the tapes in the reader in order, fill the bootstrap from the console, and start it."""
    if settings["restarts"] < 0:
        raise InputError(f"--restarts must be 0 or more, not {settings['restarts']}")
    tapes = [_tape(source, settings["dialect"]) for source in sources]
    loads_itself = _is_bootstrap(tapes[0], settings)
    if not loads_itself:
        tapes.insert(0, input_routine_tape())
    # An input routine may also be spliced to the front of the program that it is to load.
    has_input_routine = len(tapes) > 1 or any(fill_words(tapes[0]))
    if origin := _address(settings, "origin"):
        tapes.insert(1, text_tape("--origin", f";000{origin}'/000{origin}'"))
    if not loads_itself:
        _check_fill_words(tapes[1:])
    start_frame = None
    if entry := _address(settings, "start"):
        start_frame = sum(len(tape.codes) for tape in tapes)
        by_hand = f"000u{format_word(parse_address(entry) << 2)[4:]}'"
        tapes.append(text_tape("--start", f".000{entry}'" if has_input_routine else by_hand))
    if settings["data"]:
        tapes.append(_tape(settings["data"], settings["dialect"]))

    machine = Lgp30()
    with _blaming("--tabs"):
        machine.set_switch("tabs", settings["tabs"])
    _mount(machine, tapes)
    bootstrap = bootstrap_of(tapes[0])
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
    """Make a saved state's job. Its operator counts frames by the bootstrap tape in the state, not this release's."""
    job = start(sources, settings)
    operator = job.operator
    assert isinstance(operator, Operator)
    job.machine.restore(saved.machine)
    first, *others = operator.tapes
    length = len(operator.machine.tape) - sum(len(tape.codes) for tape in others)
    if length == len(first.codes):
        return job
    start_frame = operator.start_frame and operator.start_frame + length - len(first.codes)
    tapes = [Tape(first.name, operator.machine.tape[:length]), *others]
    return replace(job, operator=replace(operator, tapes=tapes, start_frame=start_frame))


def _tape(source: Source, dialect: str) -> Tape:
    """The operator takes a tape out after its last stop code, if only blank tape and controls follow."""
    tape = read_tape(source, dialect)
    if STOP_CODE not in tape.codes:
        raise InputError(f"{source.name}: the tape has no stop code ('), so it holds no word")
    end = tape.codes.rindex(STOP_CODE) + 1
    return tape if any(map(enters, tape.codes[end:])) else replace(tape, codes=tape.codes[:end])


def _is_bootstrap(tape: Tape, settings: Settings) -> bool:
    bootstrap = bootstrap_of(tape)
    if settings["format"] == "bootstrap" and not bootstrap.pairs:
        raise InputError(f"{tape.name}: a bootstrap tape begins with pairs of a c order and a word, as c3w00'000p0000'")
    if settings["format"] == "auto":
        complete = bootstrap.transfers or bootstrap.words == tape.codes.count(STOP_CODE)
        return not settings["origin"] and bootstrap.pairs > 0 and complete
    return bool(settings["format"] == "bootstrap")


def _check_fill_words(tapes: Sequence[Tape]) -> None:
    for tape in tapes:
        for frame, address in fill_words(tape):
            if address in INPUT_ROUTINE:
                place = tape.place(frame) if tape.name != "--origin" else tape.name
                cause = f"nothing can be loaded at {format_address(address)}: the input routine occupies 0000-0263"
                raise InputError(f"{place}: {cause}")


def _mount(machine: Lgp30, tapes: Sequence[Tape]) -> None:
    for tape in tapes:
        if tape is not tapes[-1] and tape.codes[-1] != STOP_CODE:
            end = tape.place(len(tape.codes))
            raise InputError(f"{end}: the last word has no stop code ('), and would run on into the next tape")
        machine.mount(tape)


def _buttons(settings: Settings) -> Iterator[Action]:
    yield button("transfer-control", settings["transfer_control"])
    yield button("six-bit", settings["six_bit"])
    yield from (button(f"break-{number}", True) for number in settings["break_points"])
    if settings["hide_loading"]:
        yield switch("paper", "in")


def _address(settings: Settings, name: str) -> str:
    with _blaming(f"--{name}"):
        return "" if settings[name] is None else format_address(parse_address(settings[name]))


@contextmanager
def _blaming(flag: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


STARTER = Starter(
    OPTIONS,
    start,
    "lgp30",
    (".tape", ".tap", ".ptp", ".ptr"),
    r"\w'",
    precedence=1,
    ordinary_stops=("programmed", "reader", "console", "keyboard"),
    resume=resume,
)
