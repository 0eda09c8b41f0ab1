"""anovarium exhibit"""

from typing import Any

import click

from anovarium.cli.common import PATH, TakesPrograms, flags, given, json_flag, limit_flag, print_json, print_lines
from anovarium.cli.groups import WholeHelpGroup
from anovarium.cli.shell import quoted
from anovarium.curation.emend import emend_exhibit
from anovarium.curation.new import new_exhibit
from anovarium.report.text import paragraph
from simulators import catalog as machines
from simulators.options import Option

KINDS = machines.packages_with("startup")


def _machine_options() -> list[Option]:
    """Give the options of every machine's command. Those commands explain them, so the help here leaves them out."""
    options = {option.name: option for kind in KINDS for option in machines.starter(kind).options}
    return [option._replace(hidden=True) for name, option in options.items() if name != "data"]


@click.group("exhibit", cls=WholeHelpGroup)
def command() -> None:
    """Make an exhibit of your own program, as a folder of data.

    The folder then stands wherever an exhibit's name does: in run, show, verify, audit, mend, debug, batch, gallery
    and archive.

    \b
    Example:
      anovarium exhibit new yates --machine fortran --program yates.f --data cards.txt --published page.txt
    """


@command.command("new", cls=TakesPrograms)
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--machine", required=True, type=click.Choice(KINDS), help="The command that would run the program.")
@click.option("--program", multiple=True, type=PATH, metavar="FILE...", help="Its decks, tapes or source, in order.")
@click.option("--data", type=PATH, metavar="FILE", help="The sample data.")
@click.option("--published", type=PATH, metavar="FILE", help="The sample's output: raw, or the page as printed.")
@click.option("--excerpt", is_flag=True, help="The published file has only some of the output's lines.")
@click.option("--title", default="", metavar="TEXT", help="The exhibit's title.")
@click.option("--author", default="", metavar="TEXT", help="Who wrote the program.")
@click.option("--date", default="", metavar="TEXT", help="When it was written.")
@flags(_machine_options())
@limit_flag
@json_flag
def new(folder: str, program: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Copy a program's files into a new folder, and write its manifest.

    It also takes the options of the machine's own command, such as --panel, --origin, --library and --procedure. If
    the published output does not come out, it tries the usual settings, and says which it has kept.

    \b
    Examples:
      anovarium exhibit new yates --machine fortran --program main.f sums.f --data cards.txt --published page.txt
      anovarium exhibit new roots --machine lgp30 --program roots.tape --origin 1000 --start 1000
    """
    made = new_exhibit(folder, program=program, **given(options))
    if as_json:
        print_json(made.to_json())
    else:
        print_lines(
            paragraph(f"Wrote {made.path}, with {len(made.files):,} files. Its manifest.toml says what you can add.")
        )
        print_lines(line for note in made.notes for line in paragraph(note))
        print_lines([f"Next: anovarium {'verify' if made.reproduced is False else 'run'} {quoted(folder)}"])
    return 0


@command.command("emend")
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--evidence", default="", metavar="TEXT", help="Why the new reading is the right one.")
@click.option("--kind", default="misread", show_default=True, metavar="TEXT", help="What kind of emendation it is.")
@json_flag
def emend(folder: str, evidence: str, kind: str, as_json: bool) -> int:
    """Record the edits that you have made to an exhibit's files, and renew their checksums.

    Each changed place of the listing, the sample or the published output becomes a row of emendations.tsv.

    \b
    Example:
      anovarium exhibit emend yates --evidence "The second copy of the report has a 3."
    """
    done = emend_exhibit(folder, evidence=evidence, kind=kind)
    if as_json:
        print_json(done.to_json())
        return 0
    lines = [f"Recorded {edit.place}: scanned {edit.scanned!r}, read {edit.reading!r}." for edit in done.edits]
    lines.append(f"Renewed the checksum of {', '.join(done.renewed)}." if done.renewed else "No file has changed.")
    print_lines(line for text in lines for line in paragraph(text))
    return 0
