"""Our other three packages have common names, and a user's own `analysis.py` can stand in their way."""

import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("analysis", "programs", "simulators")
HOME = Path(__file__).resolve().parent.parent


@cache
def claim_packages(whole_process: bool = False) -> None:
    """See that the names lead to our packages, or say what is in the way.

    A user's module is passed over only where nobody can mean to import it: if the whole process is ours,
    or if it is the very script that is running.
    """
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    for name in PACKAGES:
        spec = find_spec(name)
        found = Path(spec.origin).resolve() if spec and spec.origin else None
        if found and found.is_relative_to(HOME / name):
            continue
        unwanted = whole_process or found is None or (script and found == Path(script).resolve())
        if name in sys.modules or not unwanted:
            raise ImportError(
                f"anovarium has a package named {name!r}, and {found or 'a folder of that name'} is in its way. "
                "Rename yours, or run Python from another folder or with -P."
            )
        sys.path.insert(0, str(HOME))
        try:
            import_module(name)
        finally:
            del sys.path[0]
