"""The variables of the FORTRAN unit that is running."""

from __future__ import annotations

import math
from typing import ClassVar

from textual.binding import Binding, BindingType

from anovarium.app import colours
from anovarium.app.panes.pane import toggled
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.debug import variables
from simulators.debug.variables import Reference
from simulators.errors import InputError

_ELEMENTS_IN_BRIEF = 6
_MAX_ELEMENTS = 2000


class VariablesPane(ListPane):
    NAME = "Variables"
    HELP = "Enter opens or shuts an array; w sets or clears a watchpoint; h asks who wrote it."
    HINT = "Enter open · w watch · h who"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("w", "watch", show=False), Binding("h", "who", show=False)]

    def __init__(self) -> None:
        super().__init__()
        self._unit = ""
        self._references: list[Reference] = []
        self._opened: set[tuple[str, str]] = set()  # arrays that are shown element by element

    def draw(self) -> None:
        job = self.frame.job
        source = variables.source_of(job)
        current = source.current(job.machine)
        self._unit = current.unit if current else self._unit or next(iter(variables.units(job)), "")
        self._references = []
        for variable in source.variables(job.machine, self._unit):
            self._references.append(Reference(variable, None if variable.bounds else 0))
            if variable.bounds and (self._unit, variable.name) in self._opened:
                count = min(_MAX_ELEMENTS, math.prod(variable.bounds))
                self._references += [Reference(variable, element) for element in range(count)]
        self.rows.fill(len(self._references))

    def line(self, row: int) -> Pieces:
        reference = self._references[row]
        variable = reference.variable
        sign = ("◆" if self.frame.watch_on(reference.addresses.start) else " ", colours.BAD)
        if reference.element is not None:
            name = f"  {reference.name}" if variable.bounds else reference.name
            return [sign, (f"{name:<9} ", colours.BLUE), (self._value(reference), colours.PLAIN)]
        name = f"{variable.name}({','.join(map(str, variable.bounds))})"
        if (self._unit, variable.name) in self._opened:
            return [sign, (f"{name:<9} ", colours.BLUE), (f"▾ {variable.type}", colours.FAINT)]
        count = min(_ELEMENTS_IN_BRIEF, math.prod(variable.bounds))
        brief = ", ".join(self._value(Reference(variable, element)) for element in range(count))
        return [sign, (f"{name:<9} ", colours.BLUE), ("▸ ", colours.FAINT), (brief, colours.PLAIN)]

    def heading(self) -> str:
        return f"Variables · {self._unit}"

    def action_choose(self) -> None:
        if self._references:
            variable = self._references[self.rows.cursor].variable
            self._opened ^= {(self._unit, variable.name)}
            self.rows.go([each.variable for each in self._references].index(variable))
            self.redraw()

    def action_watch(self) -> None:
        if self._references:
            reference = self._references[self.rows.cursor]
            self.want(toggled("watch", reference.addresses, f"{self._unit}.{reference.name}"))

    def action_who(self) -> None:
        if self._references:
            self.want(f"who {self._unit}.{self._references[self.rows.cursor].name}")

    def _value(self, reference: Reference) -> str:
        try:
            return variables.format_value(self.frame.job, reference)
        except InputError:  # a dummy argument can point anywhere
            return "?"
