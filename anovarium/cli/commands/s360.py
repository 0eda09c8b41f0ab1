"""anovarium s360"""

from typing import Any

from anovarium.cli.program import program_command, report_program, run_files


@program_command("s360", "DECK...")
def command(files: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Run an assembled program on the System/360 Model 44.

    The first deck is entered with R15 at its entry point and R14 at the way back. The registers are shown at the end.

    \b
    Example:
      anovarium asm s360 root.asm -o root.obj && anovarium s360 root.obj
    """
    return report_program(run_files("s360", files, options), as_json)
