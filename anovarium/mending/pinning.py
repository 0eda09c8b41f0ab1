"""Find the characters of a listing that the published output pins down: those for which no other reading fits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from anovarium.mending.leads import Field
from anovarium.mending.pool import Pool
from anovarium.mending.readings import look_alike
from anovarium.mending.scans import Edit
from anovarium.mending.trials import Behaviour

Place = tuple[int, int, int]  # scan, line and column, from 0
Earned = list[tuple[Place, str]]

FREE, PINNED, UNLIKE, UNTRIED = "?", "=", "~", "."


class Pinning:
    """Every look-alike is tried before any other reading, so that a search that is cut short still says something."""

    def __init__(self, field: Field, usual: Behaviour) -> None:
        self._field, self._usual = field, usual
        self.trials = 0
        self.marks: dict[Place, str] = {
            (scan, line, column): UNTRIED
            for scan, line, columns in field.words
            for column in columns
            if _counts(field, (scan, line, column))
        }

    def run(self, pool: Pool[Earned], report: Callable[[], object]) -> None:
        """Each request carries the marks that are earned once it has been answered, unless a reading has fitted."""
        earned: Earned = []
        edits = self._edits(earned)
        while True:
            while pool.has_room and (batch := list(islice(edits, pool.request_size(self._usual)))):
                pool.ask(earned[:], [(edit,) for edit in batch], self._usual)
                earned.clear()
            if not pool.busy:
                self._mark(earned)
                return
            answers = list(pool.answers())
            self.trials += len(answers)
            self.marks.update((edit[:3], FREE) for _, (edit,), behaviour in answers if behaviour.fits)
            self._mark(answers[0][0])
            report()

    def _mark(self, earned: Earned) -> None:
        self.marks.update((place, mark) for place, mark in earned if self.marks[place] != FREE)

    def _edits(self, earned: Earned) -> Iterator[Edit]:
        field = self._field
        for mark in (UNLIKE, PINNED):
            for place in self.marks:
                scan = field.scans[place[0]]
                for reading in field.readings(*place):
                    edit = Edit(*place, reading)
                    if self.marks[place] == FREE:
                        break
                    is_due = look_alike(scan.character(*place[1:]), reading) == (mark == UNLIKE)
                    if is_due and not field.is_hopeless(scan.lines, edit, True):
                        yield edit
                earned.append((place, mark))


def _counts(field: Field, place: Place) -> bool:
    """Say whether a place holds a character of the program, and no blank or mark of a comment."""
    scan, (_, line, column) = field.scans[place[0]], place
    character = scan.character(line, column)
    return not (character.isspace() or character == "#" or len(scan.code(line)) == 1 < len(scan.lines[line].rstrip()))
