"""The designs that `anovarium analyze` offers.

A design is a module or package here that has a line beginning `DESIGN = `, which makes an `interface.Design`.
Its name is the module's, with hyphens for underscores. They are found by their text, so that a run imports only one.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.errors import DataError

if TYPE_CHECKING:
    from analysis.designs.interface import Design


@cache
def design_names() -> tuple[str, ...]:
    folder = Path(__file__).parent
    modules = {path.stem: path for path in folder.glob("[a-z]*.py")}
    modules |= {path.parent.name: path for path in folder.glob("*/__init__.py")}
    return tuple(
        sorted(name.replace("_", "-") for name, path in modules.items() if b"\nDESIGN = " in path.read_bytes())
    )


def find_design(name: str) -> Design:
    if name.replace("_", "-") not in design_names():
        raise DataError(f"unknown design {name!r}; choose from {', '.join(design_names())}")
    found: Design = import_module(f"{__name__}.{name.replace('-', '_')}").DESIGN
    return found
