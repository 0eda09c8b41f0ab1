"""Compile the cores with mypyc, or leave them as source where there is no C compiler."""

import atexit
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

MARK = "# Compiled by mypyc"
# GCC's own limits leave the 650's small routines as calls, which costs it a fifth of its speed.
TUNING = ["-finline-limit=1500", "--param=inline-unit-growth=100", "-fno-tree-slp-vectorize"]
# The 360's loop is about half as fast again with all that it calls written into it, but for the routines that are rare.
ATTRIBUTES = {
    "flatten, noinline": ["s360___running___run"],
    "noinline": [
        "Cpu____look",
        "running____control",
        "running____can_fetch",
        "fixed___immediate",
        "fixed____divide",
        "floating____halve",
    ],
}
PRELUDE = """#ifdef __GNUC__
#define ATTRIBUTES(...) __attribute__((__VA_ARGS__))
struct _object;
ATTRIBUTES(cold) void CPy_AddTraceback(const char *, const char *, int, struct _object *);
#else
#define ATTRIBUTES(...)
#endif
"""
# A fresh folder for each build: one left in the checkout could slip stale modules into the next wheel.
SCRATCH = Path(tempfile.mkdtemp(prefix="anovarium-build-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)


def can_compile(*flags: str) -> bool:
    """Build a small extension, which needs the same compiler, headers and linker as the cores."""
    trial = SCRATCH / "trial.c"
    trial.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_trial(void) { return NULL; }\n")
    extension = Extension("trial", [str(trial)], extra_compile_args=list(flags))
    command = build_ext(Distribution({"ext_modules": [extension]}))
    command.force = True
    command.build_lib = command.build_temp = str(SCRATCH / "trial")
    try:
        command.ensure_finalized()
        command.run()
    except (BaseError, CCompilerError, OSError):
        return False
    return True


def annotate(source: Path) -> None:
    """Give some of mypyc's functions their ATTRIBUTES. A name that is not found costs only speed."""
    text = source.read_text("utf-8")
    for attributes, names in ATTRIBUTES.items():
        definition = rf"(?m)^(?=\w+ CPyDef_\w*(?:{'|'.join(names)})\(.*\{{$)"
        text = re.sub(definition, f"ATTRIBUTES({attributes}) ", text)
    source.write_text(PRELUDE + text, "utf-8")


def cores() -> list[Extension]:
    """The extension modules for every source file that carries MARK."""
    # An editable install stays uncompiled: an extension module would hide each later edit of its source.
    if os.environ.get("ANOVARIUM_UNCOMPILED") or not {"bdist_wheel", "build", "build_ext"} & set(sys.argv):
        return []
    if not can_compile():
        print("anovarium: no working C compiler, so the cores stay uncompiled: same results, slower.", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    marked = [str(path) for path in sorted(Path("simulators").rglob("*.py")) if MARK in path.read_text("utf-8")]
    extensions = mypycify(
        ["--config-file=", f"--cache-dir={SCRATCH / 'mypy'}", *marked],
        debug_level="0",
        group_name="simulators.cores",
        target_dir=str(SCRATCH / "c"),
    )
    for source in (SCRATCH / "c").rglob("__native*.c"):
        annotate(source)
    tuning = TUNING if can_compile(*TUNING) else []
    for extension in extensions:
        # A warning from a newer compiler must not fail the user's install.
        extension.extra_compile_args = [flag for flag in extension.extra_compile_args if flag != "-Werror"] + tuning
    return extensions


setup(ext_modules=cores(), options={"build": {"build_base": str(SCRATCH / "build")}})
