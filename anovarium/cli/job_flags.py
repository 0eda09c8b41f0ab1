"""The flags of the commands that take any job: an exhibit with its options, or anyone's program with its machine's."""

import click

from programs.framework.catalog import manifests
from programs.framework.table_options import EVERY_TABLE_OPTION
from simulators import catalog
from simulators.options import Option

scanned_flag = click.option(
    "--scanned", metavar="ADDRESS", help="Put back the scanned reading of one of an exhibit's emended words."
)


def exhibit_options() -> list[Option]:
    """Every exhibit's options, each with the names of the exhibits that take it; then those for a table."""
    takers: dict[str, list[str]] = {}
    options: dict[str, Option] = {}
    for manifest in manifests().values():
        for option in manifest.options:
            takers.setdefault(option.name, []).append(manifest.name)
            options.setdefault(option.name, option)
    own = [option._replace(help=f"{', '.join(takers[name])}: {option.help}") for name, option in options.items()]
    return [*own, *EVERY_TABLE_OPTION]


def job_options() -> list[Option]:
    """The options of every exhibit and every starter. One that several share is checked by the one that gets it."""
    options = {option.name: option for option in exhibit_options()}
    for kind in catalog.packages_with("startup"):
        for option in catalog.starter(kind).options:
            known = options.get(option.name)
            text = f"{known.help} {kind}: {option.help}" if known else f"{kind}: {option.help}"
            merged = known._replace(default=None, hidden=known.hidden and option.hidden) if known else option
            options[option.name] = merged._replace(help=text)
    return list(options.values())
