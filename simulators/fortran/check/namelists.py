"""The table by which the run time finds the members of a NAMELIST. `calls.py` gives its layout."""

from __future__ import annotations

from simulators.assembly import Token
from simulators.fortran.check.symbols import Scope
from simulators.fortran.parse import syntax
from simulators.fortran.parse.tokens import Fault
from simulators.media import ebcdic


def store_namelists(scope: Scope) -> None:
    for statement in scope.unit.statements:
        if isinstance(statement.body, syntax.Namelist):
            for name, members in statement.body.groups:
                with scope.noting_faults():
                    _store_table(scope, name, members)


def _store_table(scope: Scope, name: Token, members: list[Token]) -> None:
    group, texts = scope.use(name, "NAMELIST"), scope.texts
    if group.place or group.dummy:
        raise Fault(name, f"{name.text} is already the name of a NAMELIST or an argument")
    group.place = texts.store(_padded(name.text), 4)
    for token in members:
        member = scope.variable(token)
        if member.dummy:
            raise Fault(token, f"{token.text} is a dummy argument, so it cannot be in a NAMELIST")
        extents = [extent for extent in member.extents if isinstance(extent, int)]
        assert member.place
        texts.store(_padded(token.text), 4)
        texts.address_list([member.place])
        texts.store(b"".join(word.to_bytes(4) for word in (member.type.item, len(extents), *extents)), 4)
    texts.store(_padded(""), 4)


def _padded(name: str) -> bytes:
    return ebcdic.encode(name.ljust(8))
