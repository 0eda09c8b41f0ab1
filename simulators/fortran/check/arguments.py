"""Compare each call with the subprogram that it reaches.

IBM's compilers never did, and old programs disagree on purpose, as when one work array serves for several types. So a
disagreement is a note and not a fault.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from simulators.fortran.check.symbols import CallSite, Globals, Scope, Symbol
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import Type
from simulators.prose import counted

# How many arguments the supplied subroutines take.
_SERVICES = {
    "EXIT": range(1),
    "OVERFL": range(1, 2),
    "DVCHK": range(1, 2),
    "SLITE": range(1, 2),
    "SLITET": range(2, 3),
    "ERRSET": range(2, 7),
}


def check_calls(scopes: Iterable[Scope], shared: Globals) -> None:
    headings = {heading.name.text: (scope, heading) for scope in scopes for heading in scope.headings}
    for call in shared.calls:
        name, count = call.name.text, len(call.arguments)
        if name in headings:
            scope, heading = headings[name]
            for cause in _disagreements(call, scope, heading):
                shared.faults.note(call.name.line, f"{cause} ({shared.faults.place(heading.name.line)})")
        elif name in _SERVICES and name not in shared.defined and count not in _SERVICES[name]:
            cause = f"{name} is called with {counted(count, 'argument')}, which it does not take"
            shared.faults.note(call.name.line, cause)


def _disagreements(call: CallSite, scope: Scope, heading: syntax.Heading) -> Iterator[str]:
    name, is_function = call.name.text, scope.unit.heading.keyword == "FUNCTION"
    if call.result and not is_function:
        yield f"{name} is used as a function, but is a SUBROUTINE"
    elif call.result and call.result != (result := scope.symbol(heading.name).type):
        yield f"the function {name} is taken here to be {call.result}, but is {result}"
    if len(call.arguments) != len(heading.parameters):
        yield f"{name} is called with {counted(len(call.arguments), 'argument')}, but has {len(heading.parameters)}"
        return
    for number, (given, parameter) in enumerate(zip(call.arguments, heading.parameters, strict=True), 1):
        dummy = scope.symbol(parameter.name)
        if not _agrees(given, dummy):
            wanted = "a subprogram, which needs EXTERNAL here" if dummy.role == "subprogram" else dummy.type
            yield f"argument {number} of {name} is {given or 'a subprogram'}, but its dummy {dummy.name} is {wanted}"


def _agrees(given: Type | None, dummy: Symbol) -> bool:
    if dummy.role is None:  # it is never used
        return True
    if given is None or dummy.role == "subprogram":
        return given is None and dummy.role == "subprogram"
    return given.kind == "literal" or given == dummy.type
