"""What `analyze` and `compare` share: a table goes in, and a result for each of its responses comes out."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from anovarium.api.inputs import File, source_of
from programs.framework.table_options import load_table
from simulators.media.source import Source
from simulators.options import Settings

if TYPE_CHECKING:
    from analysis.tables.table import Table


class _Named(Protocol):
    @property
    def name(self) -> str: ...


R = TypeVar("R", bound=_Named)


@dataclass(frozen=True)
class ByResponse(ABC, Generic[R]):
    """The results of one table, which are found by a response's name or its position."""

    responses: list[R]
    remarks: tuple[str, ...]  # what was guessed or passed over in reading the table

    @property
    def notes(self) -> list[str]:
        """The notes about the input, as at the top level of the JSON."""
        return list(self.remarks)

    def with_notes(self, lines: Iterable[str]) -> str:
        """Give a report as plain text, with the notes about the input before it."""
        from click import unstyle

        return unstyle("\n".join([*(f"note: {note}" for note in self.remarks), *lines]))

    def __getitem__(self, response: str | int) -> R:
        if isinstance(response, int):
            return self.responses[response]
        return {each.name: each for each in self.responses}[response]

    @abstractmethod
    def to_json(self) -> dict[str, Any]: ...

    @abstractmethod
    def to_csv(self) -> str: ...


def table_and_remarks(table: File | Any, settings: Settings) -> tuple[Table, tuple[str, ...]]:
    data = load_table(source_of(table) if isinstance(table, str | os.PathLike | Source) else table, settings)
    return data, tuple(f"{data.name}: {remark}" for remark in data.remarks)
