"""A later release, to open stored files with: a copy of the source with something really changed in it.

The copy leaves out the compiled cores, whose constants cannot be changed, so it runs alike under either kind of test.
"""

import re
import shutil
import subprocess
import sys

from tests.support import PACKAGES, command, environment

# Each is a file, a pattern that must occur once in it, and what is put there. None depends on today's value.
CHANGES = {
    "360 time": [("simulators/s360/timing.py", r'"LA": Time\(', '"LA": Time(1 + ')],
    "650 time": [
        ("simulators/ibm650/devices.py", r"^READ_CYCLE: Final = ", r"\g<0>75 + "),
        ("simulators/ibm650/devices.py", r"^PUNCH_WAIT: Final = ", r"\g<0>55 + "),
    ],
    "LGP-30 time": [("simulators/lgp30/timing.py", r"^TAB_TIME: Final = ", r"\g<0>64 + ")],
    "linker": [("simulators/fortran/link/linker.py", r"^    address = ORIGIN$", r"\g<0> + 8")],
}


class LaterRelease:
    """The package under test, copied into `folder`, with the changes of these names made."""

    def __init__(self, folder, *changes):
        self.folder = folder
        for package in ("anovarium", "analysis", "programs", "simulators"):
            shutil.copytree(PACKAGES / package, folder / package, ignore=shutil.ignore_patterns("*.so", "*.pyd"))
        for name in changes:
            for change in CHANGES[name]:
                self.edit(*change)

    def edit(self, file, pattern, replacement):
        path = self.folder / file
        text, count = re.subn(pattern, replacement, path.read_text("utf-8"), flags=re.MULTILINE)
        assert count == 1, f"{file} has {pattern!r} {count} times"
        path.write_text(text, "utf-8")

    def rename_library_file(self):
        """Give one of the routines that Lamm's program calls another file name."""
        library = self.folder / "programs" / "lamm" / "library"
        (library / "digits.asm").rename(library / "numerals.asm")
        self.edit("programs/lamm/manifest.toml", r'^file = "library/digits.asm"', 'file = "library/numerals.asm"')

    def add_correction(self, scope, kind, reason, *further_lines):
        """Put one more entry in its list of corrections, and give the entry's number."""
        folder = self.folder / "anovarium" / "corrections"
        number = len(list(folder.glob("*.toml"))) + 1
        lines = [f'scope = ["{scope}"]', f'kind = "{kind}"', f'reason = "{reason}"', *further_lines]
        (folder / f"{number:04}.toml").write_text("\n".join(lines), "utf-8")
        return number

    def command(self, *arguments, **keywords):
        """Run its `anovarium` command."""
        return command(*arguments, PYTHONPATH=str(self.folder), **keywords)

    def python(self, code, *arguments):
        """Run a program that imports it, and give what that prints."""
        line = [sys.executable, "-c", code, *map(str, arguments)]
        done = subprocess.run(line, capture_output=True, encoding="utf-8", env=environment(PYTHONPATH=str(self.folder)))
        assert done.returncode == 0, done.stderr
        return done.stdout
