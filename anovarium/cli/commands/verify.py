"""anovarium verify"""

import click

from anovarium.api.run import verify
from anovarium.cli.common import exhibit_names, json_flag, listing_flag, print_json, print_lines
from anovarium.report.verification import verification_lines
from programs.framework.catalog import manifests


@click.command("verify")
@click.argument("names", nargs=-1, metavar="[EXHIBIT]...", shell_complete=exhibit_names)
@listing_flag
@click.option("--figures", is_flag=True, help="List every figure, not only misprints and failures.")
@json_flag
def command(names: tuple[str, ...], listing: str | None, figures: bool, as_json: bool) -> int:
    """Compare every published figure with a fresh run.

    With no names, all the exhibits are verified.

    \b
    Example:
      anovarium verify hiaov
    """
    if listing is not None and len(names) != 1:
        raise click.UsageError("--listing stands in for the listing of one exhibit; name it")
    verifications = [verify(name, listing) for name in names or manifests()]
    ok = all(verification.ok for verification in verifications)
    if as_json:
        print_json({"schema": 1, "ok": ok, "exhibits": [verification.to_json() for verification in verifications]})
    else:
        print_lines(verification_lines(verifications, figures))
    return 0 if ok else 1
