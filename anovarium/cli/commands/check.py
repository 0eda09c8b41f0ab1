"""anovarium check"""

from functools import partial
from typing import Any

import click

from anovarium.api.check import OPTIONS, check
from anovarium.cli.common import PATH, flags, given, json_flag, only_once, warn
from anovarium.cli.responses import report_result
from anovarium.cli.saving import check_targets, csv_flag


@click.command("check")
@click.argument("table", type=PATH)
@click.option(
    "--published",
    type=PATH,
    required=True,
    multiple=True,
    callback=only_once,
    metavar="FILE",
    help="The printed table, as CSV, a workbook or aligned text.",
)
@click.option(
    "--source",
    "matches",
    multiple=True,
    metavar="LINE=TERM",
    help='The term of a printed line, as in "Error (a)=block:gen"; + adds terms. May be repeated.',
)
@flags(OPTIONS)
@click.option("--full", is_flag=True, help="List every figure beside its modern value, not only those that differ.")
@csv_flag
@json_flag
def command(
    table: str, published: str, matches: tuple[str, ...], full: bool, csv: str | None, as_json: bool, **options: Any
) -> int:
    """Check a printed analysis of variance against its data.

    TABLE holds the data, and --formula is the model, as for `anovarium analyze model`. The printed table has a source
    and any of d.f., SS, MS, F and p. Each figure is judged to its digits, and a mismatch gives status 1.

    \b
    Example:
      anovarium check oats.csv --formula "yield ~ block + gen" --factors block --published table3.txt
    """
    from anovarium.report.printed import printed_lines

    if table == published == "-":
        raise click.UsageError("TABLE and --published cannot both be standard input")
    check_targets({"--csv": csv}, [table, published], as_json)
    result = check(table, published, sources=_sources(matches), **given(options))
    render = partial(printed_lines, result.response, result.judgement, result.checks, full)
    report_result(result, result.notes, csv, as_json, render)
    if result.unmatched and (as_json or csv == "-"):
        warn(f"note: unmatched, and not checked: {'; '.join(result.unmatched)}")
    return result.exit_status


def _sources(matches: tuple[str, ...]) -> dict[str, str]:
    sources = {}
    for match in matches:
        source, _, terms = (part.strip() for part in match.rpartition("="))
        if not (source and terms):
            raise click.UsageError(f'--source takes LINE=TERM, such as "Error (a)=block:gen", and not {match!r}')
        if source in sources:
            raise click.UsageError(f"--source is given twice for {source!r}")
        sources[source] = terms
    return sources
