"""The command line."""

import gc
import os
import sys

from anovarium.cli.status import INTERRUPTED
from anovarium.shadowing import claim_packages


def main() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by the caller, as some schedulers do
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    try:
        claim_packages(whole_process=True)
        from anovarium.cli.root import run_root

        raise SystemExit(run_root())
    except KeyboardInterrupt:  # while starting, or while reporting an earlier one
        raise SystemExit(INTERRUPTED) from None
    finally:
        gc.freeze()  # or Python would search all its modules for garbage as it exits, which is a fifth of a short run
