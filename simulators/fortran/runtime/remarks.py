"""What the user should be told of a run that its output does not show."""

from __future__ import annotations

from collections.abc import Iterator

from simulators.fortran.devices import DECK, DIRECT
from simulators.fortran.runtime.state import Runtime
from simulators.fortran.runtime.units import FORMATTED, UNFORMATTED, Units
from simulators.prose import counted


def remarks_on(runtime: Runtime, stopped: bool) -> Iterator[str]:
    """Word the remarks on a run so far. Cards are unread only once the program has `stopped`."""
    units = runtime.units
    yield from filter(None, (unseen_records(units, unit) for unit in sorted(units.unseen)))
    for unit, file in sorted(units.files.items()):
        if file.blank_reads:
            yield f"Unit {unit}: {counted(file.blank_reads, 'record')} read before being written, as blanks or zeros."
    if stopped:
        hoppers = {"the reader": units.cards[units.cards_read :]}
        for unit, tape in sorted(units.tapes.items()):
            if units.device(unit) == DECK:
                hoppers[f"unit {unit}"] = [record[1:] for record in tape.records[tape.position :]]
        for name, cards in hoppers.items():
            if unread := sum(card.strip() not in ("", "/*") for card in cards):
                yield f"The program stopped with {counted(unread, 'card')} left unread in {name}."
    for number, handling in sorted(runtime.handling.items()):
        if handling.has_exit and number in runtime.error_counts:
            yield f"The routine that ERRSET names for error {number} was not called; the standard correction was made."


def unseen_records(units: Units, unit: int) -> str:
    """Say what was written on a unit after the last record that was read back; nothing, if there is none."""
    if unit not in units.unseen:
        return ""
    kinds = [record[0] for record in units.tape(unit).records[units.unseen[unit] :]]
    if formatted := kinds.count(FORMATTED):
        advice = f"--save-tape {unit} FILE saves them"
        if units.device(unit) != DIRECT and not units.unseen[unit]:
            advice = f"--unit {unit}=printer prints them, and {advice}"
        return f"Unit {unit}: {counted(formatted, 'formatted record')} written, and never read or shown. {advice}."
    if unformatted := kinds.count(UNFORMATTED):
        return f"Unit {unit}: {counted(unformatted, 'unformatted record')} written, and never read or shown."
    return ""
