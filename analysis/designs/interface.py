"""What a design declares."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from analysis.designs.results import Analysis
from analysis.errors import DataError
from analysis.tables.roles import Roles
from analysis.tables.table import Response, Table

Choices: TypeAlias = Mapping[str, Any]  # every setting of the design, by name, with defaults filled in


class Setting(NamedTuple):
    """An option of one design. It becomes a flag of the command and a keyword of the function."""

    name: str  # as in Python; the flag has hyphens for underscores
    help: str
    kind: Literal["flag", "integer", "text", "list"] = "text"
    default: Any = None
    choices: tuple[str, ...] = ()
    metavar: str = ""


class Design(NamedTuple):
    summary: str  # the command's help: one sentence, then any further paragraphs
    example: str  # the arguments of an example, such as "trial.csv --response yield --levels sire,dam"
    required: tuple[str, ...]  # roles, by the names of their fields in `Roles`; "response" is one
    optional: tuple[str, ...]
    settings: tuple[Setting, ...]
    # Called once for each response. The factors are `table.factors[table.roles.block]` and so on, and rows whose
    # response is missing are still there: `table.take(response.present)` drops them. Bad data raise `DataError`.
    analyse: Callable[[Table, Response, Choices], Analysis]
    # For a design whose settings name its columns: the roles to read, given the settings and any `response`.
    roles: Callable[[Choices], Roles] | None = None


def significance_level(given: str) -> float:
    """The value of a design's `alpha` setting."""
    try:
        alpha = float(given)
    except ValueError:
        alpha = 0
    if not 0 < alpha < 1:
        raise DataError(f"--alpha must be a number between 0 and 1, such as 0.05, not {given!r}")
    return alpha
