"""anovarium compare"""

from typing import Any

import click

from anovarium.cli.common import PATH, flags, given, json_flag, limit_flag
from anovarium.cli.responses import report_responses
from anovarium.cli.saving import check_targets, csv_flag
from programs.framework.table_options import ROUNDING_OPTIONS, table_options


@click.command("compare")
@click.argument("table", type=PATH)
@flags([*table_options(("response", "levels")), *ROUNDING_OPTIONS])
@csv_flag
@limit_flag
@json_flag
def command(table: str, csv: str | None, as_json: bool, **options: Any) -> int:
    """Put a nested table through the 650, the LGP-30 and numpy.

    TABLE is a CSV, TSV or xlsx file, and --response and --levels name its columns. The figures of HI-AOV, Lamm's
    program and numpy are set side by side, with the time that each took. If the data pass one program's limits, the
    limit is named and the others still run.

    \b
    Example:
      anovarium compare calves.csv --response gain --levels sire,dam
    """
    from anovarium.api.compare import compare
    from anovarium.report.comparison import comparison_lines

    check_targets({"--csv": csv}, [table], as_json)
    comparisons = compare(table, **given(options))
    report_responses(comparisons, csv, as_json, comparison_lines)
    return comparisons.exit_status
