"""Which panes a job has, and where they go."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from textual.geometry import Size

from anovarium.app.frame import Frame
from anovarium.app.machine_view import Layout, console_module, view_of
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

_PANES = (
    CheckPane,
    CodePane,
    DrumPane,
    HopperPane,
    LogPane,
    OutputPane,
    SourcePane,
    StoragePane,
    TapePane,
    VariablesPane,
)
_COMPILED_LAYOUT: Layout = (["Console", "Variables"], ["Code", "Source Storage"], ["Log", "Output Reader Check"])


class Arrangement:
    """A job's panes in their rows and slots.

    On a large screen each slot shows the pane last chosen in it. On a small one, the chosen pane is alone.
    """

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
    kinds: dict[str, type[Pane]] = {kind.NAME: kind for kind in (*_PANES, console_module(machine).CONSOLE)}
    absent = () if frame.target.spec.kind == "exhibit" else (CheckPane.NAME,)
    rows = []
    for row in _COMPILED_LAYOUT if frame.job.source else view_of(machine).layout:
        slots = [[kinds[name]() for name in slot.split() if name not in absent] for slot in row]
        rows.append([slot for slot in slots if slot])
    return rows
