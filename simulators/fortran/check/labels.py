"""The statement numbers of a unit."""

from __future__ import annotations

from simulators.assembly import Token
from simulators.fortran.check.symbols import Scope
from simulators.fortran.object_code import Anchor, Place
from simulators.fortran.parse import syntax
from simulators.fortran.parse.tokens import Fault
from simulators.media import ebcdic


class Labels:
    def __init__(self, scope: Scope) -> None:
        self.targets: dict[str, Anchor] = {}
        self.formats: dict[str, Place] = {}
        self._lines: dict[str, int] = {}  # within the unit's file
        for _, label, body in scope.unit.statements:
            if not label:
                continue
            line = scope.shared.faults.own_number(label.line)
            if self._lines.setdefault(label.text, line) != line:
                cause = f"statement number {label.text} is already on line {self._lines[label.text]}"
                scope.shared.faults.add(label, cause)
            if isinstance(body, syntax.Format):
                self.formats[label.text] = scope.texts.store(ebcdic.encode(body.text), 1)
            elif isinstance(body, syntax.Action | syntax.Faulty):
                self.targets[label.text] = Anchor(label.text)
            if isinstance(body, syntax.Faulty):  # it may have been meant as either
                self.formats[label.text] = Place(None)

    def target(self, label: Token) -> Anchor:
        if label.text not in self.targets:
            raise self._unfit(label, "executable")
        return self.targets[label.text]

    def format(self, label: Token) -> Place:
        if label.text not in self.formats:
            raise self._unfit(label, "a FORMAT")
        return self.formats[label.text]

    def _unfit(self, label: Token, wanted: str) -> Fault:
        if label.text in self._lines:
            return Fault(label, f"statement {label.text}, on line {self._lines[label.text]}, is not {wanted}")
        return Fault(label, f"no statement in this program unit has the number {label.text}")
