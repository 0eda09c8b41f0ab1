"""Settings of a job, declared once for the command line, the Python API and job files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from simulators.errors import InputError
from simulators.media.folder import Folder
from simulators.media.source import Source

Settings: TypeAlias = Mapping[str, Any]


class Option(NamedTuple):
    """One setting. Its value is a bool, int, str, tuple of str, `Source` or `Folder`, by its kind.

    A `file-in-folder` is a file that may name others beside it. A `file` with `choices` is one of those names, or
    else a file.
    """

    name: str  # as in Python; the flag has hyphens for underscores
    help: str
    kind: Literal["flag", "integer", "text", "list", "file", "folder", "file-in-folder"] = "text"
    default: Any = None
    choices: tuple[str, ...] = ()
    metavar: str = ""
    hidden: bool = False  # one of a series, for which the help of the first speaks

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def is_path(self) -> bool:
        return self.kind in ("file", "folder", "file-in-folder")

    def is_choice(self, value: object) -> bool:
        """Say whether a value is one of the names that stand in the place of a file."""
        return isinstance(value, str) and value.lower() in self.choices

    def convert(self, value: object) -> Any:
        """Check a given value, or supply the default for None. A list may be given as text with commas."""
        if value is None:
            value = False if self.kind == "flag" else self.default
        match self.kind, value:
            case "list", None:
                return ()
            case (_, None) | ("flag", bool()) | ("file", Source()) | ("folder" | "file-in-folder", Folder()):
                return value
            case "folder", str() | os.PathLike():
                return Folder.at(os.fspath(value))
            case "file-in-folder", str() | os.PathLike():
                return Folder.around(os.fspath(value))
            case "file-in-folder", Source():
                return Folder.of_one(value)
            case "file", str() if self.is_choice(value):
                return value.lower()
            case "file", str() if self.choices and value.replace("-", "").isalnum() and not os.path.exists(value):
                raise InputError(f"{self.flag} takes a file or one of {', '.join(self.choices)}, not {value!r}")
            case "file", str() | os.PathLike():
                return Source.read(value)
            case "integer", int() if not isinstance(value, bool):
                return self._chosen(value)
            case "text", str():
                return self._chosen(value)
            case "list", str():
                return self.convert([part for part in value.split(",") if part.strip()])
            case "list", list() | tuple() if all(isinstance(item, str | int) for item in value):
                return tuple(self._chosen(str(item).strip()) for item in value)
        wanted = {"flag": "true or false", "integer": "a whole number", "list": "a list", "file": "a file's path"}
        wanted |= {"folder": "a folder's path", "file-in-folder": wanted["file"]}
        raise InputError(f"{self.flag} takes {wanted.get(self.kind, 'text')}, not {value!r}")

    def _chosen(self, value: str | int) -> str | int:
        if self.choices and str(value) not in self.choices:
            raise InputError(f"{self.flag} must be one of {', '.join(self.choices)}, not {value!r}")
        return value


def resolve_options(options: Iterable[Option], given: Mapping[str, object], owner: str) -> Settings:
    """Give every option its value. `owner` names the exhibit or command in the message about an unknown option."""
    known = {option.name: option for option in options}
    values = {name.replace("-", "_"): value for name, value in given.items() if value is not None}
    for name in values:
        if name not in known:
            offer = ", ".join(option.flag for option in known.values() if not option.hidden) or "none"
            raise InputError(f"{owner} has no option --{name.replace('_', '-')}; its options are: {offer}")
    return {name: option.convert(values.get(name)) for name, option in known.items()}
