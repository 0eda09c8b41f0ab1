"""The tapes of a job in the order in which they pass the reader, with the words that the operator punches for it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from simulators.errors import InputError, blaming
from simulators.lgp30.codes import STOP_CODE
from simulators.lgp30.loading import (
    INPUT_ROUTINE,
    Bootstrap,
    bootstrap_of,
    fill_words,
    input_routine_tape,
    origin_words,
    text_tape,
)
from simulators.lgp30.tapes import Tape, read_tape
from simulators.lgp30.winding import check_room, has_code_words, places_itself, survey, without_trailer, words_of
from simulators.lgp30.words import format_address, format_word, parse_address
from simulators.media.source import Source
from simulators.options import Settings

NO_ORIGIN = "-"


class Stack(NamedTuple):
    tapes: list[Tape]  # the first is a bootstrap tape
    bootstrap: Bootstrap
    loads_itself: bool  # that tape is the user's
    has_input_routine: bool  # it loads one, which reads the others
    start_frame: int | None  # where the word begins that we punched to start the program


def stack_of(sources: Sequence[Source], settings: Settings) -> Stack:
    tapes = [_tape(source, settings, is_program=True) for source in sources]
    loads_itself = _is_bootstrap(tapes[0], settings)
    first, *programs = tapes if loads_itself else (input_routine_tape(), *tapes)
    bootstrap = bootstrap_of(first, settings["as_punched"])
    # An input routine may also be spliced to the front of the program that it is to load.
    has_input_routine = bool(programs) or any(fill_words(first))
    data = [_tape(settings["data"], settings, is_program=False)] if settings["data"] else []
    for tape in [first, *programs, *data][:-1] if not settings["start"] else [first, *programs]:
        if tape.codes[-1] != STOP_CODE:
            end = tape.place(len(tape.codes))
            raise InputError(f"{end}: the last word has no stop code ('), and would run on into the next tape")
    with blaming("--start"):
        start = None if settings["start"] is None else parse_address(settings["start"])
    origins = _origins(first, programs, settings["origin"], settings["as_punched"])
    if not settings["as_punched"]:
        programs, start = _wound(programs, origins, start, loads_itself, not settings["no_checksums"])

    tapes = [first]
    for tape, origin in zip(programs, origins, strict=True):
        tapes += [tape] if origin is None else [text_tape("--origin", origin_words(origin)), tape]
    if not loads_itself:
        _check_fill_words(tapes[1:])
    start_frame = None
    if start is not None:
        start_frame = sum(len(tape.codes) for tape in tapes)
        by_hand = f"000u{format_word(start << 2)[4:]}'"
        tapes.append(text_tape("--start", f".000{format_address(start)}'" if has_input_routine else by_hand))
    return Stack(tapes + data, bootstrap, loads_itself, has_input_routine, start_frame)


def _tape(source: Source, settings: Settings, is_program: bool) -> Tape:
    return without_trailer(read_tape(source, settings["dialect"]), is_program, settings["as_punched"])


def _is_bootstrap(tape: Tape, settings: Settings) -> bool:
    bootstrap = bootstrap_of(tape, as_punched=True)
    if settings["format"] == "bootstrap" and not bootstrap.pairs:
        raise InputError(f"{tape.name}: a bootstrap tape begins with pairs of a c order and a word, as c3w00'000p0000'")
    if settings["format"] != "auto":
        return bool(settings["format"] == "bootstrap")
    if not bootstrap.pairs or not (bootstrap.transfers or bootstrap.words == tape.codes.count(STOP_CODE)):
        return False
    words = list(words_of(tape))
    if words[0].last_line.read[0] in "vm":
        return False  # a hex fill, whose count has a k where an order would stand
    # A relocatable routine may begin with C orders too, but only a loader has the operator store an I order.
    reads = any(word.read[2:4] in ("0i", "04") for word in words[1 : 2 * bootstrap.pairs : 2])
    return reads or not (settings["origin"] or has_code_words(tape))


def _origins(first: Tape, programs: Sequence[Tape], given: Sequence[str], as_punched: bool) -> list[int | None]:
    """Give each tape its origin, in order. If there are fewer origins than tapes, one that places itself takes none."""
    with blaming("--origin"):
        origins = [None if text == NO_ORIGIN else parse_address(text) for text in given]
    if low := [origin for origin in origins if origin is not None and origin in INPUT_ROUTINE]:
        raise InputError(f"--origin: {_no_room(low[0])}")
    if origins and not programs:
        raise InputError(f"--origin: {first.name} loads itself, and no tape follows it. Else give --format 10.4")
    if len(origins) > len(programs):
        raise InputError(f"--origin: {len(origins)} origins are too many for the tapes to be loaded ({len(programs)})")
    takers = [at for at, tape in enumerate(programs) if origins and (as_punched or not places_itself(tape))]
    by_place = dict(zip(takers if len(takers) >= len(origins) else range(len(programs)), origins, strict=False))
    return [by_place.get(at) for at in range(len(programs))]


def _wound(
    programs: Sequence[Tape], origins: Sequence[int | None], start: int | None, own_routine: bool, checksums: bool
) -> tuple[list[Tape], int | None]:
    """Wind past the titles of the tapes that the input routine reads, and find where the program is to be started.

    A tape with an origin is to be loaded, so a transfer on a tape before it is kept for the end.
    """
    last_placed = max((at for at, origin in enumerate(origins) if origin is not None), default=-1)
    tapes = list(programs)
    filled = {"the input routine": set(INPUT_ROUTINE)}
    entries: list[int] = []
    held, routine_ended = start is not None, False
    for at, (tape, origin) in enumerate(zip(programs, origins, strict=True)):
        if entries and not held and at > last_placed:
            break  # the program has started, and this tape is its data
        if own_routine and origin is None and not has_code_words(tape):
            break  # the user's input routine may have some other format
        contents = survey(tape, origin, checksums, to_the_end=start is not None or at < last_placed)
        tapes[at] = contents.tape
        if origin is not None:
            check_room(tape.name, contents.stored, filled)
        elif routine_ended and contents.words and not places_itself(tape):
            remark = f"{tape.name} has no origin, so it follows the tape before it, and has that tape's modifier."
            tapes[at] = contents.tape.without(remark=remark)
        filled[tape.name] = filled.get(tape.name, set()) | contents.stored
        entries += filter(None, contents.transfers)
        held = held or (bool(entries) and at < last_placed)
        routine_ended = bool(contents.transfers)
    return tapes, entries[-1] if held and start is None else start


def _check_fill_words(tapes: Sequence[Tape]) -> None:
    for tape in tapes:
        for frame, address in fill_words(tape):
            if address in INPUT_ROUTINE:
                raise InputError(f"{tape.place(frame)}: {_no_room(address)}")


def _no_room(address: int) -> str:
    return f"nothing can be loaded at {format_address(address)}: the input routine occupies 0000-0263"
