"""anovarium lgp30"""

import sys
from dataclasses import replace
from typing import Any

from anovarium.cli.common import given
from anovarium.cli.program import program_command, report_program, run_files
from anovarium.cli.typist import Typist
from programs.framework.result import Result
from simulators.lgp30.operator import Operator
from simulators.lgp30.startup import STARTER
from simulators.media.source import Source
from simulators.options import resolve_options


@program_command("lgp30", "TAPE...")
def command(files: tuple[str, ...], as_json: bool, max_instructions: int | None, **options: Any) -> int:
    """Run any tape on the LGP-30.

    The tapes pass the reader in the order given. A bootstrap tape is filled from the console; any other is loaded by
    an input routine compatible with 10.4. When the tapes have run out, the program reads what you type, or standard
    input: each line is an entry, and its end presses Start Computer. At a terminal, a stop offers Start and the
    Break Point buttons.

    \b
    Examples:
      anovarium lgp30 program.tape --data numbers.tape --hide-loading
      anovarium lgp30 main.tape log.asc --origin 1000,1700 --start 1000
      anovarium lgp30 bkjck.tx --start 4500 --hide-loading
      anovarium lgp30 game.tape --dialect simh --break-points 16 --typed answers.txt
    """
    if options["procedure"] or options["software"]:  # its operator answers the stops, and no typist stands by
        return report_program(run_files("lgp30", files, options | {"max_instructions": max_instructions}), as_json)
    settings = resolve_options(STARTER.options, given(options), "lgp30")
    job = STARTER.start([Source.read(file) for file in files], settings)
    assert isinstance(job.operator, Operator)
    typist = Typist(job.operator, at_console=not as_json)
    if sys.stdin and not settings["typed"]:
        job = replace(job, operator=typist)
    result = Result.of_job(job, job.run(max_instructions))
    if sys.stdout.isatty():
        result.pages["typewriter"] = result.pages["typewriter"][typist.lines_shown :]
    return report_program(result, as_json)
