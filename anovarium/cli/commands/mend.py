"""anovarium mend"""

from typing import Any

import click

from anovarium.cli.common import exhibit_names, jobs_flag, json_flag, listing_flag, print_json, print_lines
from anovarium.cli.searching import shown_progress, time_limit_flag
from anovarium.cli.status import INTERRUPTED
from anovarium.records import MOST_CHANGES
from anovarium.report.mending import mending_lines


@click.command("mend")
@click.argument("exhibit", metavar="EXHIBIT|DIR", shell_complete=exhibit_names)
@listing_flag
@click.option("--sample", is_flag=True, help="Search the sample data too.")
@click.option(
    "--max-changes",
    type=click.IntRange(1, 9),
    default=MOST_CHANGES,
    show_default=True,
    metavar="N",
    help="Change at most N characters.",
)
@click.option("--thorough", is_flag=True, help="After a fit, go on until every single change is tried or time is up.")
@time_limit_flag
@jobs_flag
@click.option(
    "--max-instructions",
    type=click.IntRange(min=1),
    metavar="N",
    help="Allow that the right run may go N instructions without reaching new code.  [default: 8,000,000]",
)
@click.option("--write", is_flag=True, help="Make the repair, unless several fit equally. A folder records it.")
@click.option("--repair", type=click.IntRange(min=1), metavar="N", help="With --write, make repair N of the list.")
@json_flag
def command(exhibit: str, listing: str | None, write: bool, repair: int | None, as_json: bool, **options: Any) -> int:
    """Find the misread characters of a listing.

    Searches for the fewest changes of single characters that make the published output come out. No file is changed
    without --write. The exit status is 0 if the listing is right or a repair is found, and otherwise 1.

    \b
    Examples:
      anovarium mend hiaov --listing scan.txt
      anovarium mend my-exhibit --sample --write
    """
    from anovarium.api.mend import mend
    from anovarium.curation.repairs import check_writable, with_repair_written

    if repair and not write:
        raise click.UsageError("--repair chooses what --write writes, so give both")
    if write:
        check_writable(exhibit, listing, options["sample"])
    with shown_progress() as progress:
        found = mend(exhibit, listing, progress=progress, **options)
    if write and found.repairs:
        found = with_repair_written(found, exhibit, listing, repair)
    if as_json:
        print_json(found.to_json())
    else:
        print_lines(mending_lines(found))
    if found.ending == "interrupted":
        return INTERRUPTED
    return int(not found.ok or (write and bool(found.repairs) and not found.written))
