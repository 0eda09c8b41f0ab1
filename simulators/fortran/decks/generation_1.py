"""The cards that the first release took for source. Its saved states have no map, so this never changes."""

import re
from collections.abc import Sequence

_CONTROL = re.compile(r"//|/\*|/&|\$[A-Z]{3}", re.IGNORECASE)
_DATA_FOLLOWS = re.compile(r"/\*|//\S*\s+EXEC\s*$|//(GO\.)?(SYSIN|FT05F001)|\$ENTRY|\$DATA")
_SOURCE_FOLLOWS = re.compile(r"//.*(EXEC\s+FORT|FORT\.SYSIN)")


def source_lines(lines: Sequence[str]) -> list[int]:
    """Give the numbers of the lines that are source."""
    part, numbers, has_source = "source", [], False
    for number, line in enumerate(lines, 1):
        if _CONTROL.match(line) and (part != "data" or line.startswith("/")):
            control = line[:72].upper()
            if not has_source or _SOURCE_FOLLOWS.match(control):
                part = "source"
            elif _DATA_FOLLOWS.match(control) and (part == "source" or not control.startswith("/*")):
                part = "data"
            else:
                part = "other"
        elif part == "source":
            numbers.append(number)
            has_source |= bool(line[:72].strip()) and line[0] not in "Cc*!"
    return numbers
