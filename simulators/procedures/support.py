"""What a machine's package may add to procedures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from simulators.machine import Machine
from simulators.options import Settings


class Figure(NamedTuple):
    """A number on a card or line of output."""

    label: str  # the name or place that the card gives it, if any
    word: str  # as it is punched
    text: str  # in decimals, exactly


class ProcedureSupport(NamedTuple):
    """A package offers one as `procedure_support.SUPPORT`. A machine that has none takes these defaults."""

    causes: tuple[str, ...] = ()  # of the machine's stops, so that a misspelt one is reported
    # The keys that an operator presses without a word whenever a stop asks for one.
    routine_keys: tuple[str, ...] = ()
    # Sets a machine up from the command's options, with nothing loaded; and the options that this leaves out.
    equip: Callable[[Settings], Machine] | None = None
    unequipped: tuple[str, ...] = ()
    # Gives notes on a run that its output does not show.
    remarks: Callable[[Any, Settings], Iterable[str]] = lambda machine, settings: ()
    # The ways of reading a line of output as numbers, and of listing a phase's output, by name.
    numbers: Mapping[str, Callable[[str], list[Figure]]] = MappingProxyType({})
    listings: Mapping[str, Callable[[Sequence[str]], list[str]]] = MappingProxyType({})
    # For `--start` with no procedure: the text of one, and what keeps the loaded program from starting itself.
    plain_start: str = ""
    hold_back: Callable[[Machine], None] | None = None
