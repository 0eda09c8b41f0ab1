"""Describe all that a user's program or stored file can depend on, as a set of plain lines.

`python -m tests.released.surface` prints the lines. A release's own are kept in `tests/fixtures/surface/`, and each of
them must still be true of every later release.
"""

import dataclasses
import inspect
import json
import re
import tempfile
from importlib import import_module
from pathlib import Path

import click

import anovarium
from anovarium.cli.root import root
from simulators.debug.interpreter import COMMANDS

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
# These classes have helpers of their own besides. What docs/using/python.md lists is public.
LISTED = {
    "Session": "machine ending log step back goto run reverse run_to run_to_output saved restore",
    "Machine": "run instructions cycles seconds next_address examine deposit jump disassemble parse_address "
    "format_address registers value_of keys press switches set_switch load output state restore digest",
}
CALVES = {"sire": list("AAABBBCCC"), "pen": list("xyzxyzxyz"), "gain": [2.1, 2.4, 2.0, 2.9, 3.1, 2.7, 2.2, 2.6, 2.5]}
PROGRAM = "      READ (5,10) X\n      WRITE (6,10) X\n      WRITE (8) X\n   10 FORMAT (F9.2)\n      STOP\n      END\n"


def parameters(name, function):
    yield f"call {name}"
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        positional = parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
        where = f"at {place}" if positional else parameter.kind.description
        yield f"argument {name}({parameter.name}) {where}"
        if parameter.default is not parameter.empty:
            yield f"default {name}({parameter.name}={parameter.default!r})"
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"required {name}({parameter.name})"


def members(name, kind):
    fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    fields = getattr(kind, "_fields", fields)
    for place, field in enumerate(fields):
        yield f"field {name}.{field} at {place}"
    instance = anovarium.open_session(machine="ibm650") if name == "Session" else anovarium.new_machine("ibm650")
    for member in LISTED[name].split() if name in LISTED else dir(kind):
        if member.startswith("_") or member in fields or hasattr(tuple, member) or hasattr(ValueError, member):
            continue
        if name not in LISTED or hasattr(instance, member):
            yield f"member {name}.{member}"
        value = getattr(kind, member, None)
        if inspect.isfunction(value) or inspect.ismethod(value):
            yield from parameters(f"{name}.{member}", value)


def python_names():
    for package in ("anovarium", "anovarium.archive", "anovarium.batch", "anovarium.pages"):
        module = import_module(package)
        for name in module.__all__:
            yield f"name {package}.{name}"
            value = getattr(module, name)
            if inspect.isclass(value):
                yield from members(name, value)
            elif callable(value):
                yield from parameters(name, value)


def flags(path, command):
    yield f"command {path}"
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for place, argument in enumerate(arguments):
        yield f"operand {path} at {place}" + (" repeated" if argument.nargs < 0 else "")
    for option in command.params:
        if isinstance(option, click.Option):
            yield from (f"flag {path} {flag} {'alone' if option.is_flag else 'VALUE'}" for flag in option.opts)
            if option.required:
                yield f"required {path} {option.opts[0]}"
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from flags(f"{path} {name}", command.get_command(context, name))


def keys(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            name = "N" if re.fullmatch("[0-9]+", key) else key
            yield f"key {path}.{name}"
            yield from keys(f"{path}.{name}", item)
    elif isinstance(value, list):
        for item in value:
            yield from keys(f"{path}[]", item)


def state_of(*target, **options):
    session = anovarium.open_session(*target, **options)
    session.step(20)
    anovarium.execute(session, "deposit 1000 0")
    session.run()
    return json.loads(session.saved())


def documents(folder):
    program, data = anovarium.Source.of_text("echo.f", PROGRAM), anovarium.Source.of_text("x.txt", "     1.50\n")
    nested = {"response": "gain", "levels": ["sire"]}
    for manifest in anovarium.exhibits():
        yield f"run:{manifest.name}", anovarium.run(manifest.name).to_json()
    yield "verify", anovarium.verify("strip-split").to_json()
    yield "audit", anovarium.audit("type1").to_json()
    yield "compare", anovarium.compare(CALVES, **nested).to_json()
    yield "nested", anovarium.analyze("nested", CALVES, **nested).to_json()
    yield "blocks", anovarium.analyze("blocks", CALVES, response="gain", treatment="sire", block="pen").to_json()
    yield "fortran", anovarium.run_program("fortran", program, data=data).to_json()
    yield "batch", anovarium.run_batch(FIXTURES / "jobs-v1" / "jobs.toml", folder / "batch").to_json()
    yield "archive-create", anovarium.create_archive("lamm", out=folder / "bag").to_json()
    yield "archive-verify", anovarium.verify_archive(folder / "bag").to_json()
    for name in ("settings", "versions"):
        yield f"bag:{name}", json.loads((folder / "bag" / "data" / f"{name}.json").read_text("utf-8"))
    yield "state:ibm650", state_of("hiaov")
    yield "state:lgp30", state_of(machine="lgp30", max_instructions=100)
    yield "state:fortran", state_of(program, options={"data": data})


def surface():
    lines = {*python_names(), *flags("anovarium", root)}
    lines |= {f"debugger {name}" for command in COMMANDS for name in (command.name, *command.aliases)}
    with tempfile.TemporaryDirectory() as folder:
        for name, document in documents(Path(folder)):
            lines.update(keys(name, document))
    return lines


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
