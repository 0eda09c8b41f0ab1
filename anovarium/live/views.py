"""A session as plain data for the scripts to draw. `scripts/types.js` has the shape of each view."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from anovarium.display.portrait import Panel, portrait_of
from anovarium.report.anova_table import COLUMNS, SUMMARY, Cell, anova_tables
from anovarium.report.story import renamed
from programs.framework.checks import Check, is_pending
from programs.framework.story import Story
from simulators.catalog import media_forms
from simulators.errors import InputError
from simulators.machine import Machine
from simulators.media.holes import ROWS, holes
from simulators.media.page import DEVICES
from simulators.media.source import Source

View: TypeAlias = dict[str, Any]

MOST_LINES = 400  # of output that are shown: the last
MOST_TABLES = 10
MOST_WRONG = 20
_CORE_WORDS = 4096  # that are drawn, of a storage that is no drum
_CORE_ROW = 32
_NO_TABLE = "These figures make no table of analysis of variance. Each is checked all the same."
_NO_CHECK = "This exhibit has no cross-check, so its output is shown as it comes, with no verdicts."


def panel_view(machine: Machine, computing: bool) -> View:
    describe = portrait_of(machine.name).panel
    panel = describe(machine, computing) if describe else Panel()
    return {
        "lamps": panel.lamps,
        "texts": dict(panel.texts),
        "knobs": dict(panel.knobs),
        "traces": dict(panel.traces),
        "switches": machine.switches(),
    }


def storage_in_view(machine: Machine) -> range:
    """Give the whole of a drum, or the part of core storage that has the next instruction."""
    words = machine.storage[0]
    if portrait_of(machine.name).drum:
        return words
    first = min(machine.next_address // words.step, len(words) - 1) // _CORE_WORDS * _CORE_WORDS
    return words[first : first + _CORE_WORDS]


def words_in_use(machine: Machine) -> str:
    """Give a 1 for each word in view that is not zero, and otherwise a 0."""
    return "".join("1" if machine.examine(address).strip("0+- ") else "0" for address in storage_in_view(machine))


def storage_view(machine: Machine, clock: float) -> View:
    words, describe = storage_in_view(machine), portrait_of(machine.name).drum
    numbers = describe(machine).numbers if describe else list(range(_CORE_ROW))
    address = machine.next_address
    return {
        "numbers": numbers,
        "head": round(clock / machine.seconds_per_cycle) % len(numbers) if describe else None,
        "next": (address - words.start) // words.step if words.start <= address < words.stop else None,
        "caption": f"Next: {machine.format_address(address)}  {machine.disassemble(address).text}",
    }


def card_view(machine: Machine, image: str) -> View:
    keypunch = media_forms(machine.name).keypunch or "029"
    return {"text": image, "holes": [[ROWS.index(row) for row in holes(mark, keypunch)] for mark in image[:80]]}


def keypunch_view(machine: Machine, lines: Sequence[str], story: Story) -> View | None:
    """Describe the card that the last of some lines stands for, with its fields; None if it stands for none."""
    forms = media_forms(machine.name)
    if not forms.keypunch:
        return None
    try:
        before, cards = (forms.read(Source.of_text("your data", "\n".join(some))) for some in (lines[:-1], lines))
    except InputError:  # it is being typed, or there is no card yet
        return None
    if len(cards) == len(before):
        return None
    image = cards[-1]
    layout = next((each for each in story.cards if each.deck == "data" and each.fits(len(cards), image)), None)
    fields = [(name, first, last, image[first - 1 : last]) for first, last, name in (layout.fields if layout else ())]
    return {**card_view(machine, image), "title": layout.title if layout else "", "fields": fields}


def reader_view(machine: Machine) -> View:
    if in_reader := portrait_of(machine.name).tape:
        frames, position, read, total = in_reader(machine)
        tape = {"codes": list(frames.codes), "marks": frames.marks, "channels": frames.channels, "position": position}
        return {"read": read, "total": total, "tape": tape, "caption": f"{read:,} of {total:,} frames read"}
    cards, read = getattr(machine, "cards", ()), getattr(machine, "cards_read", 0)
    card = card_view(machine, cards[max(0, read - 1)]) if cards else None
    return {"read": read, "total": len(cards), "card": card, "caption": f"{read:,} of {len(cards):,} cards read"}


def output_view(machine: Machine) -> View:
    """Describe the output of the device that has made most, or that is first if none has made any."""
    pages = machine.pages()
    device = max(pages, key=lambda name: len(pages[name]), default="output")
    raw = machine.output().get(device, [])
    return {
        "device": device,
        "title": DEVICES.get(device, device.capitalize()),
        "lines": pages.get(device, [])[-MOST_LINES:],
        "count": len(raw),
        "card": card_view(machine, raw[-1]) if raw and device == "punch" else None,
        "text": "".join(f"{line}\n" for line in raw),
    }


def results_view(checks: Sequence[Check], running: bool, names: Mapping[str, str]) -> View:
    tables = anova_tables(checks, running)
    quantities = {heading: quantity for quantity, heading in SUMMARY.items()}
    wrong = [check for check in checks if not check.ok and not (running and is_pending(check))]
    return {
        "columns": list(COLUMNS.values()),
        "tables": [
            {
                "title": renamed(table.title, names),
                "problem": table.problem,
                "variable": table.variable,
                "rows": [
                    [row.source, renamed(row.source, names), list(map(_cell, row.cells, COLUMNS))] for row in table.rows
                ],
                "summary": [[heading, _cell(cell, quantities[heading])] for heading, cell in table.summary.items()],
            }
            for table in tables[:MOST_TABLES]
        ],
        "remarks": [
            *([] if tables else [_NO_TABLE if checks else _NO_CHECK]),
            *_left_out(len(tables) - MOST_TABLES, "tables"),
            *(f"{check.source} {check.quantity}, {check.verdict}: {check.reason}" for check in wrong[:MOST_WRONG]),
            *_left_out(len(wrong) - MOST_WRONG, "wrong figures"),
        ],
    }


def unchecked_view(reason: str) -> View:
    return {"columns": [], "tables": [], "remarks": [reason]}


def _cell(cell: Cell | None, quantity: str) -> View | None:
    return {**cell._asdict(), "quantity": quantity} if cell else None


def _left_out(count: int, things: str) -> list[str]:
    return [f"Further {things}, not shown: {count:,}."] if count > 0 else []
