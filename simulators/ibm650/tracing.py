"""The flow of data through the 650's panels, cards, tapes and disks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple, TypeAlias

from simulators.errors import InputError
from simulators.flow import kinds
from simulators.flow.alignment import align
from simulators.flow.graph import ALL, Origin
from simulators.flow.tracing import Figure, JobFile, Spot, Tracing
from simulators.ibm650 import operations as op
from simulators.ibm650 import wiring
from simulators.ibm650.addresses import BAND, BLOCK, CORE_END, CORE_START, FIRST_TAPE
from simulators.ibm650.cards import COLUMNS
from simulators.ibm650.decks import Card, read_deck
from simulators.ibm650.flow import Flow, number_in
from simulators.ibm650.machine import DISKS, TAPES, Ibm650
from simulators.ibm650.panels.notation import width_of
from simulators.ibm650.words import MAGNITUDE
from simulators.job import Job
from simulators.media.source import Source

_PUNCH_AREA = 27
_MOST_DIGITS = 20  # in one value

# One digit of a value: its node and unit. The node is 0 where there is no digit, or only an emitted one.
Digit: TypeAlias = tuple[int, int]
_NO_DIGIT = (0, 0)


class _Punched(NamedTuple):
    nodes: list[int]
    words: list[int]
    panel: wiring.Panel
    instruction: int


class Tracing650(Tracing):
    recorder: Flow

    def __init__(self, job: Job, files: Sequence[JobFile], settings: Mapping[str, object], control: bool) -> None:
        assert isinstance(job.machine, Ibm650)
        self._job, self._cpu, self._settings = job, job.machine.cpu, settings
        self.recorder = Flow(self._cpu, control, self._transfer)
        self._graph = self.recorder.graph
        self._decks: list[tuple[list[Card], str]] = []
        for source, role in files:
            with suppress(InputError):  # a panel, a procedure or a reel
                self._decks.append((read_deck(source, []), role))
        self._places: list[tuple[int, int] | None] = []  # of the hopper's cards; the deck after the last is the punch's
        self._load_cards: set[int] = set()
        self._punched: dict[int, _Punched] = {}
        self._listed: dict[int, int] = {}  # the card of each of the 407's lines
        self._lines = len(self._cpu.punch.listing)
        self._written: dict[tuple[str, int], list[int]] = {}  # the nodes of each record or track
        self._records: dict[tuple[str, int], str] = {}  # the characters of those that were read from a file

    # While the machine runs

    def _transfer(self, action: int, variant: int, ring: int) -> None:
        cpu = self._cpu
        core = range(CORE_START + ring, CORE_END)
        if action == op.READ_CARD:
            self._read_card()
        elif action == op.PUNCH_CARD:
            self._punch_card()
        elif action == op.WORK_DISK and variant != op.SEEK:
            unit, track = divmod((cpu.distributor & MAGNITUDE) % 10**6 // 10, 10**4)
            self._move_record((DISKS[unit], track), core, variant == op.WRITE)
        elif action == op.WORK_TAPE and variant & (op.NUMERIC | op.ALPHANUMERIC):
            unit = cpu.data - FIRST_TAPE
            writes = variant & op.MOTION == op.WRITE
            if not cpu.tapes.signal or (writes and unit not in cpu.tapes.protected):
                self._move_record((TAPES[unit], cpu.tapes.units[unit].position - 1), core, writes)

    def _move_record(self, key: tuple[str, int], core: range, writes: bool) -> None:
        flow = self.recorder
        if writes:
            self._written[key] = [flow.node_at(address) for address in core]
        elif key in self._written:
            for address, node in zip(core, self._written[key], strict=False):
                flow.words[address] = node
        elif key[0] in TAPES or key[1] in self._cpu.disks.units[DISKS.index(key[0])].tracks:
            values = [number_in(self._cpu.storage[address]) for address in core]
            self._records[key] = "".join(f"{abs(value):010}" for value in values)
            for at, (address, value) in enumerate(zip(core, values, strict=True)):
                flow.words[address] = self._graph.input(Origin(*key, range(10 * at + 10, 10 * at, -1), False), value)
        else:
            for address in core:
                flow.words[address] = 0

    def _area(self, first: int) -> range:
        return range(first, first + (BLOCK if first < CORE_START else BLOCK - first % BLOCK))

    def _read_card(self) -> None:
        cpu, reader = self._cpu, self._cpu.reader
        card = reader.stacked - 1
        if card >= len(self._places):
            decks = [[each.image for each in deck] for deck, _ in self._decks]
            self._places += align(reader.cards[len(self._places) :], [*decks, cpu.punch.cards])
        image, place = reader.cards[card], self._places[card]
        case = cpu.panel.read_case(image, reader.load_hub)
        if case.loads(image):
            self._load_cards.add(card)
        feeding = case.columns(image)
        punched = self._columns_of(place[1])[0] if place and place[0] == len(self._decks) else None
        for word, address in enumerate(self._area(cpu.read_area)):
            columns, value = feeding[10 * word : 10 * word + 10], number_in(cpu.storage[address])
            if not any(columns):
                node = 0
            elif punched:
                # A letter is two digits, so a column that feeds two gives both, and one that feeds one gives its last.
                digits = [
                    punched[column - 1][0 if columns[at + 1 : at + 2] == [column] else -1] if column else _NO_DIGIT
                    for at, column in enumerate(columns)
                ]
                node = self._assembled(digits, value)
            else:
                origin = Origin("reader", card, columns[::-1], False)
                origin.sign_column = columns[-1] if value < 0 and not image[columns[-1] - 1].isdigit() else 0
                node = self._graph.input(origin, value)
            self.recorder.words[address] = node

    def _punch_card(self) -> None:
        cpu = self._cpu
        area = self._area(cpu.data - cpu.data % BAND + _PUNCH_AREA if cpu.data < CORE_START else cpu.data)
        lacking = [0] * (wiring.AREA_WORDS - len(area))
        nodes, words = [self.recorder.node_at(at) for at in area], [cpu.storage[at] for at in area]
        self._punched[len(cpu.punch.cards) - 1] = _Punched(
            nodes + lacking, words + lacking, cpu.panel, cpu.instructions
        )
        if len(cpu.punch.listing) > self._lines:
            self._lines = len(cpu.punch.listing)
            self._listed[self._lines - 1] = len(cpu.punch.cards) - 1

    def _columns_of(self, card: int) -> tuple[list[list[Digit]], list[range]]:
        """Give the digits behind each column of a punched card, and the field that each column is in, from 0."""
        digits, fields = [[_NO_DIGIT]] * COLUMNS, [range(0)] * COLUMNS
        if not (punched := self._punched.get(card)):
            return digits, fields

        def wire_up(start: int, first: int, count: int, each: int) -> None:
            for at in range(count):
                places = range(first + each * at, first + each * (at + 1))
                digits[start + at] = [(punched.nodes[place // 10], 9 - place % 10) for place in places]
                fields[start + at] = range(start, start + count)

        for wire in punched.panel.punch_case(punched.words).acting(*wiring.rows_of(punched.words)):
            if wire.kind in (wiring.STRAIGHT, wiring.SIGNED):
                for start in range(wire.start, wire.stop, 10):
                    wire_up(start, start, 10, 1)
            elif wire.kind == wiring.CARRY:
                start = wire.start
                for source in wire.sources:
                    count = width_of(source, "punch")
                    if source.kind in (wiring.DIGITS, wiring.CHARACTERS):
                        wire_up(start, source.start, count, 2 if source.kind == wiring.CHARACTERS else 1)
                    start += count
        return digits, fields

    def _assembled(self, digits: Sequence[Digit], value: int | None = None) -> int:
        """Give a node for some digits side by side, the highest first."""
        graph, whole, at = self._graph, 0, 0
        for (node, _), run in groupby(enumerate(reversed(digits)), lambda each: (each[1][0], each[1][1] - each[0])):
            units = [unit for _, (_, unit) in run]
            if node:
                word = graph.value(node)
                moved = (graph.below(word, units[-1] + 1) - graph.below(word, units[0])) // 10 ** units[0] * 10**at
                part = graph.field(node, units[0], len(units), at, 0 if len(units) == 10 else kinds.MASKED, moved)
                whole = graph.add(kinds.ADD, part, whole, moved + graph.value(whole)) if whole else part
            at += len(units)
        if whole and value is not None and value != graph.value(whole):  # by its sign, or by emitted digits
            whole = graph.add(kinds.NEGATE, whole, 0, value)
        return whole

    # Afterwards

    def figure(self, device: str, line: int, column: int, last: int | None = None) -> Figure | None:
        card = line - 1 if device == "punch" else self._listed.get(line - 1, -1)
        if card not in self._punched:
            return None
        digits, fields = self._columns_of(card)
        if device != "punch":
            digits, fields = self._printed(card, digits, fields)
        if column > len(fields) or not fields[column - 1]:
            return None
        field = fields[column - 1] if last is None else range(column - 1, min(last, len(fields)))
        found = [digit for at in field for digit in digits[at]]
        nodes = [self._assembled(found[at : at + _MOST_DIGITS]) for at in range(0, len(found), _MOST_DIGITS)]
        roots = [(node, ALL) for node in nodes if node]
        return Figure(range(field.start + 1, field.stop + 1), roots, self._punched[card].instruction)

    def _printed(
        self, card: int, digits: list[list[Digit]], fields: list[range]
    ) -> tuple[list[list[Digit]], list[range]]:
        """Carry a card's columns on to the positions of the 407."""
        image = self._cpu.punch.cards[card]
        cases = (
            case for case in self._punched[card].panel.print if all(each.holds(image, "") for each in case.selectors)
        )
        if not (case := next(cases, None)):
            return digits, fields
        shown, spans = [[_NO_DIGIT]] * wiring.PRINT_POSITIONS, [range(0)] * wiring.PRINT_POSITIONS
        for wire in case.acting(image, ""):
            start = wire.start
            for source in wire.sources:
                count = width_of(source, "print")
                if source.kind not in (wiring.EMITTED, wiring.SIGN):
                    shown[start : start + count] = digits[source.start : source.stop]
                start += count
            spans[wire.start : start] = [range(wire.start, start)] * (start - wire.start)
        return shown, spans

    def stored(self, addresses: range) -> Figure:
        return Figure(range(0), [(self.recorder.node_at(at), ALL) for at in addresses], self._cpu.instructions)

    def sort_origins(self) -> None:
        """A card of the user's program is data unless it was obeyed, or is a load card in a deck that was."""
        origins = [origin for origin in self._graph.origins.values() if origin.device == "reader"]
        obeyed = {origin.record for origin in origins if origin.obeyed}
        programs = {place[0] for card in obeyed if (place := self._places[card])}
        translated = len(self._job.phases) > 1 and bool(self._settings.get("data"))
        for origin in origins:
            place = self._places[origin.record]
            role = self._decks[place[0]][1] if place else "program"
            loaded = origin.record in self._load_cards and (not place or place[0] in programs)
            origin.is_data = role == "data" or (
                role == "program" and not (origin.record in obeyed or loaded or translated)
            )

    def spot(self, origin: Origin, column: int) -> Spot | None:
        if origin.device != "reader":
            file = self._settings.get(origin.device)
            name = file.name if isinstance(file, Source) else origin.device
            line = origin.record + (origin.device in TAPES)
            return Spot(name, line, column, self._records[origin.device, origin.record][column - 1])
        character = self._cpu.reader.cards[origin.record][column - 1]
        if not (place := self._places[origin.record]):
            return Spot("reader", origin.record + 1, column, character) if origin.is_data else None
        card = self._decks[place[0]][0][place[1]]
        return Spot(card.file, card.line, column, character)


TRACING = Tracing650
