"""anovarium analyze"""

from typing import Any

import click

from analysis.designs import design_names, find_design
from anovarium.cli.common import PATH, flags, given, json_flag
from anovarium.cli.groups import WholeHelpGroup
from anovarium.cli.responses import report_responses
from anovarium.cli.saving import check_targets, csv_flag
from anovarium.files import write_file


class Designs(WholeHelpGroup):
    """Each design is a subcommand, imported only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(design_names())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in design_names():
            return design_command(cmd_name)
        if not ctx.resilient_parsing:
            ctx.fail(f"unknown design {cmd_name!r}; choose from {', '.join(design_names())}")
        return None


@click.group("analyze", cls=Designs, subcommand_metavar="DESIGN TABLE ROLES")
def command() -> None:
    """Analyse your own table by modern methods.

    TABLE is a CSV, TSV or xlsx file, and ROLES name its columns. Each design's --help lists its roles.

    \b
    Example:
      anovarium analyze nested calves.csv --response gain --levels sire,dam
    """


def design_command(name: str) -> click.Command:
    from anovarium.api.analyze import analyze, design_options
    from anovarium.report.analysis import ROWS_SHOWN, analysis_lines

    design = find_design(name)
    options = [
        option._replace(help=f"{option.help}  [required]") if option.name in design.required else option
        for option in design_options(design)
    ]

    @click.command(name, help=f"{design.summary}\n\n\b\nExample:\n  anovarium analyze {name} {design.example}")
    @click.argument("table", type=PATH)
    @flags(options)
    @click.option("--full", is_flag=True, help=f"Print every table, and every row past the first {ROWS_SHOWN}.")
    @click.option("--html", type=PATH, metavar="FILE", help="Save a page with plots of means and residuals.")
    @csv_flag
    @json_flag
    def run(table: str, full: bool, html: str | None, csv: str | None, as_json: bool, **values: Any) -> int:
        check_targets({"--csv": csv, "--html": html}, [table], as_json)
        analyses = analyze(name, table, **given(values))
        if html:
            from anovarium.pages.analysis import analysis_page

            write_file(html, analysis_page(analyses))
        report_responses(analyses, csv, as_json, lambda responses: analysis_lines(responses, full))
        return 0

    return run
