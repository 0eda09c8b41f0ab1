"""What the subcommands share: flags, and the ways of reporting."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from analysis.tables.roles import SINGLE_ROLES
from anovarium.report.text import printable
from simulators.options import Option
from simulators.probe import COMPILED

if TYPE_CHECKING:
    from programs.framework.result import Result

F = TypeVar("F", bound=Callable[..., Any])

# Commands open files themselves, to give one kind of message. The type is here for shell completion.
PATH = click.Path(readable=False, allow_dash=True)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
listing_flag = click.option(
    "--listing", type=PATH, metavar="FILE", help="Use this file in the place of the exhibit's main listing."
)
jobs_flag = click.option(
    "--jobs", "-j", type=click.IntRange(min=1), metavar="N", help="Use N processes.  [default: one a core]"
)
limit_flag = click.option(
    "--max-instructions",
    type=click.IntRange(min=1),
    metavar="N",
    help="Stop after N instructions. The default is ample for the job, and ends a runaway program.",
)


class TakesPrograms(click.Command):
    """A command whose --program takes every word up to the next flag, which click's options cannot."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spelt: list[str] = []
        for word in args:
            is_further = spelt[-2:-1] == ["--program"] or (spelt and spelt[-1].startswith("--program="))
            spelt += ["--program", word] if is_further and not word.startswith("-") else [word]
        return super().parse_args(ctx, spelt)


def exhibit_names(context: click.Context, parameter: click.Parameter, incomplete: str) -> list[str]:
    """Shell completion."""
    from programs.framework.catalog import manifests

    return [name for name in manifests() if name.startswith(incomplete)]


def flags(options: Iterable[Option]) -> Callable[[F], F]:
    """Add a flag for each option. `given` picks out those that the user set."""

    def decorate(function: F) -> F:
        for option in reversed(list(options)):
            function = click.option(option.flag, option.name, **_click_settings(option))(function)
        return function

    return decorate


def _click_settings(option: Option) -> dict[str, Any]:
    if option.kind == "flag":
        return {"is_flag": True, "default": None, "help": option.help}
    choices = f"[{'|'.join(option.choices)}]" if option.choices else ""
    settings: dict[str, Any] = {
        "type": PATH if option.is_path else click.INT if option.kind == "integer" else click.STRING,
        "multiple": option.kind == "list",
        "hidden": option.hidden,
        "metavar": option.metavar or choices or {"integer": "N", "file": "FILE"}.get(option.kind),
        "help": option.help + ("" if option.default is None else f"  [default: {option.default}]"),
    }
    if option.kind == "folder" or (option.kind == "text" and option.name in (*SINGLE_ROLES, "formula")):
        settings |= {"multiple": True, "callback": only_once}
    return settings


def only_once(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> str | None:
    """Refuse a flag that is given twice. Click would keep the last, and so analyse another model than was meant."""
    if len(values) > 1 and not context.resilient_parsing:
        advice = (
            "; `anovarium analyze model` takes a design with more factors" if parameter.name in SINGLE_ROLES else ""
        )
        raise click.UsageError(f"{parameter.opts[0]} is given twice ({', '.join(values)}), and takes only one{advice}")
    return values[0] if values else None


def given(values: dict[str, Any]) -> dict[str, Any]:
    """The flags that were set. A list may be repeated, or have commas."""
    chosen = {name: value for name, value in values.items() if value not in (None, ())}
    return {name: ",".join(value) if isinstance(value, tuple) else value for name, value in chosen.items()}


def warn(message: str) -> None:
    click.echo("\n".join(map(printable, f"anovarium: {message}".split("\n"))), err=True)


def print_json(document: dict[str, Any]) -> None:
    click.echo(json.dumps(document, allow_nan=False))


def print_lines(lines: Iterable[str]) -> None:
    click.echo("".join(f"{line}\n" for line in lines), nl=False)


def report(result: Result, as_json: bool, render: Callable[[Result], Iterable[str]]) -> int:
    """Print a result, and give the exit status."""
    if as_json:
        print_json(result.to_json())
    else:
        print_lines(render(result))
        if result.machine and not COMPILED:
            warn("note: the cores are not compiled, so they run slower. `pip install .` compiles them if it can.")
    if result.ending != "done":
        warn(f"error: {result.message}")
    return result.exit_status
