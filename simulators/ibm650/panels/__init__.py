"""Control panels: the wiring files that are shipped, and the reading of anyone's."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from simulators.errors import InputError
from simulators.ibm650.panels.notation import MAX_LINES, parse_panel
from simulators.ibm650.wiring import Panel
from simulators.media.source import Source

AT_POWER_ON = "hiaov"
NAMES = tuple(sorted(path.stem for path in Path(__file__).parent.glob("*.panel")))


@lru_cache
def shipped(name: str) -> Panel:
    if name not in NAMES:
        raise InputError(
            f"there is no panel {name[:40]!r}: choose from {', '.join(NAMES)}; "
            "in the debugger, `load panel FILE` takes a wiring file"
        )
    return parse_panel(Path(__file__).with_name(f"{name}.panel").read_text(encoding="utf-8"), name)


def panel_lines(source: Source) -> list[str]:
    """Check a wiring file, and give its lines. A panel that does not name itself is named after its file."""
    lines = source.lines(MAX_LINES)
    if parse_panel("\n".join(lines), source.name).name != source.name:
        return lines
    file = source.name.replace("\\", "/").rpartition("/")[2]
    name = "".join(character if character.isalnum() or character in ".-" else "_" for character in file)[:40]
    return [*lines, f"name {name or 'custom'}"]
