"""A table as the analyses take it: factors as codes, and responses as exact decimals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.prose import listed
from analysis.tables.roles import Roles, folded

Rows: TypeAlias = NDArray[np.intp] | NDArray[np.bool_]


class Cell(NamedTuple):
    """A value or a label, and its place in the table's file."""

    line: int
    column: int  # from 1; 0 if the table is from no file
    text: str


@dataclass(frozen=True, slots=True)
class Factor:
    """A column of labels. Every row has one, and every label is used."""

    name: str
    codes: NDArray[np.intp]  # for each row, the place of its label
    labels: tuple[str, ...]  # in natural order: 2 before 10, G2 before G10

    def code(self, label: str) -> int:
        """The code of a label that the user typed, such as a check's. Letter case matters only where it must."""
        if label in self.labels:
            return self.labels.index(label)
        found = [code for code, known in enumerate(self.labels) if folded(known) == folded(label)]
        if len(found) != 1:
            raise DataError(f"column {self.name!r} has no label {label!r}; its labels are: {listed(self.labels)}")
        return found[0]

    def take(self, rows: Rows) -> Factor:
        """Some of the rows, coded afresh without the labels that they do not use."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.labels)) > 0
        labels = tuple(self.labels[code] for code in np.flatnonzero(used).tolist())
        return Factor(self.name, (np.cumsum(used) - 1)[codes], labels)


@dataclass(frozen=True, slots=True)
class Response:
    """A column of numbers. A value is exactly `scaled / 10**decimals`, and as a float `centred + origin`."""

    name: str
    centred: NDArray[np.float64]  # less the origin, taken off in exact decimal; NaN where missing
    origin: float  # a middling value of the column: add it to any mean of `centred`
    scaled: NDArray[Any]  # int64, or Python's integers where they need more; 0 where missing
    decimals: int  # the fewest that hold every value

    @property
    def present(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.centred)

    def exact(self, row: int) -> Decimal:
        return Decimal(f"{self.scaled[row]}e-{self.decimals}")

    def take(self, rows: Rows) -> Response:
        return replace(self, centred=self.centred[rows], scaled=self.scaled[rows])


@dataclass(frozen=True, slots=True)
class Table:
    """The columns that have roles. A row whose response is missing keeps its place."""

    name: str
    roles: Roles  # spelt as the table spells them; they are the keys of `factors` and `responses`
    factors: Mapping[str, Factor]
    responses: Mapping[str, Response]
    lines: NDArray[np.intp]  # of each row in its file, from 1
    unit: str = "line"  # or "row", in a sheet or an array
    remarks: tuple[str, ...] = ()  # what was guessed or passed over in reading
    covariates: Mapping[str, Response] = field(default_factory=dict)  # those of `roles.model_columns` that are numbers
    places: Mapping[str, int] = field(default_factory=dict)  # of the columns in the file, from 1
    stacked_from: NDArray[np.intp] | None = None  # in a wide table, the column of each row's value

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, row: int) -> str:
        """The start of a message about one row."""
        return f"{self.name}, {self.unit} {self.lines[row]}"

    def cell(self, row: int, name: str) -> Cell:
        if name in self.factors:
            return Cell(
                int(self.lines[row]), self.places.get(name, 0), self.factors[name].labels[self.factors[name].codes[row]]
            )
        column = self.places.get(name, 0) if self.stacked_from is None else int(self.stacked_from[row])
        return Cell(int(self.lines[row]), column, f"{self.responses[name].exact(row):f}")

    def take(self, rows: Rows) -> Table:
        """Some of the rows, such as `response.present`."""
        return replace(
            self,
            factors={name: factor.take(rows) for name, factor in self.factors.items()},
            responses={name: response.take(rows) for name, response in self.responses.items()},
            lines=self.lines[rows],
            stacked_from=None if self.stacked_from is None else self.stacked_from[rows],
            covariates={name: covariate.take(rows) for name, covariate in self.covariates.items()},
        )
