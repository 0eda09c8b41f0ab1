"""How `analyze`, `compare` and `check` give their results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol

from anovarium.cli.common import print_json, print_lines, warn
from anovarium.cli.saving import save_csv

if TYPE_CHECKING:
    from anovarium.api.responses import ByResponse, R


class Exportable(Protocol):
    """A result that can be given as JSON or as CSV."""

    def to_json(self) -> dict[str, Any]: ...

    def to_csv(self) -> str: ...


def report_result(
    result: Exportable, notes: Iterable[str], csv: str | None, as_json: bool, render: Callable[[], Iterable[str]]
) -> None:
    """Give the notes on standard error, and then the result in the forms that were asked for."""
    for note in notes:
        warn(f"note: {note}")
    if csv:
        save_csv(csv, result.to_csv())
    if as_json:
        print_json(result.to_json())
    elif csv != "-":
        print_lines(render())


def report_responses(
    results: ByResponse[R], csv: str | None, as_json: bool, render: Callable[[list[R]], Iterable[str]]
) -> None:
    report_result(results, results.remarks, csv, as_json, lambda: render(results.responses))
