"""How `analyze` and `compare` give their results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from anovarium.cli.common import print_json, print_lines, warn
from anovarium.cli.saving import save_csv

if TYPE_CHECKING:
    from anovarium.api.responses import ByResponse, R


def report_responses(
    results: ByResponse[R], csv: str | None, as_json: bool, render: Callable[[list[R]], Iterable[str]]
) -> None:
    for remark in results.remarks:
        warn(f"note: {remark}")
    if csv:
        save_csv(csv, results.to_csv())
    if as_json:
        print_json(results.to_json())
    elif csv != "-":
        print_lines(render(results.responses))
