"""What a design declares."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from analysis.designs.results import Analysis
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
