"""The tape of the library routines that Lamm's program calls.

The originals were not available to us; `library/` holds our reconstructions.
"""

from collections.abc import Mapping
from functools import lru_cache

from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.media.source import Source


def library_tape(listing: Mapping[str, Source]) -> str:
    """The entries named `library/*.asm`, as one tape for the input routine. It ends with no transfer."""
    return "".join(
        _tape(source) for name, source in listing.items() if name.startswith("library/") and name.endswith(".asm")
    )


@lru_cache(maxsize=64)
def _tape(source: Source) -> str:
    return Program(source, FIRST_FREE).tape()
