"""Which panes a job has, and where they go."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from textual.geometry import Size

from anovarium.app.consoles import CONSOLES
from anovarium.app.frame import Frame
from anovarium.app.panes.check import CheckPane
from anovarium.app.panes.code import CodePane
from anovarium.app.panes.drum import DrumPane
from anovarium.app.panes.hopper import HopperPane
from anovarium.app.panes.log import LogPane
from anovarium.app.panes.output import OutputPane
from anovarium.app.panes.pane import Pane
from anovarium.app.panes.source import SourcePane
from anovarium.app.panes.storage import StoragePane
from anovarium.app.panes.tape import TapePane
from anovarium.app.panes.variables import VariablesPane

Slot: TypeAlias = list[Pane]  # panes that take turns in one place
Row: TypeAlias = list[Slot]

ROOM_FOR_ALL = Size(132, 38)


class Arrangement:
    """On a large screen each slot shows the pane last chosen in it. On a small one, the chosen pane is alone."""

    def __init__(self, frame: Frame) -> None:
        self.rows = _rows(frame)
        self.panes = [pane for slot in self._slots() for pane in slot]
        self._in_front = [slot[0] for slot in self._slots()]
        self.chosen = self.panes[0]

    def choose(self, pane: Pane) -> None:
        self.chosen = pane
        self._in_front = [
            pane if pane in slot else old for slot, old in zip(self._slots(), self._in_front, strict=True)
        ]

    def shown(self, alone: bool) -> list[Pane]:
        if not alone:
            return list(self._in_front)
        # The source is read beside its machine code, on a screen of any size.
        beside = [pane for pane in self.panes if isinstance(pane, CodePane) and isinstance(self.chosen, SourcePane)]
        return [*beside, self.chosen]

    def _slots(self) -> Iterator[Slot]:
        return (slot for row in self.rows for slot in row)


def _rows(frame: Frame) -> list[Row]:
    machine = frame.machine.name
    console, code, storage, log = CONSOLES[machine](), CodePane(), StoragePane(), LogPane()
    check: Slot = [CheckPane()] if frame.target.spec.kind == "exhibit" else []
    rows: list[Row]
    if machine == "ibm650":
        rows = [[[console], [DrumPane()]], [[code], [OutputPane(), HopperPane(), storage]], [[log], check]]
    elif machine == "lgp30":
        rows = [[[console], [DrumPane()]], [[code], [OutputPane()], [TapePane(), storage]], [[log], check]]
    elif frame.job.source:
        media = [OutputPane(), HopperPane(), *check]
        rows = [[[console], [VariablesPane()]], [[code], [SourcePane(), storage]], [[log], media]]
    else:
        rows = [[[console]], [[code], [storage]], [[log]]]
    return [[slot for slot in row if slot] for row in rows]
