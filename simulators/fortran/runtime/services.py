"""ERRSET, DUMP and PDUMP, which take lists of any length. Their rules are recalled, and the dumps' layout is ours."""

from __future__ import annotations

from collections.abc import Iterator

from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.state import Handling, Runtime
from simulators.fortran.runtime.writing import write_field
from simulators.s360.cpu import ADDRESS_MASK
from simulators.s360.machine import S360

_LAST_ARGUMENT = 1 << 31
_MAX_ARGUMENTS = 1000
_ERROR_NUMBERS = range(207, 900)
_UNLIMITED = 256  # errors allowed
_NO_RANGE = 212  # whose sixth argument is about carriage control

# For each code of a dump: the bytes in a field, its descriptor, width and decimals, and the fields on a line.
_DUMP_FORMS = (
    (4, "Z", 10, 0, 8),
    (1, "L", 4, 0, 16),
    (4, "L", 4, 0, 16),
    (2, "I", 8, 0, 12),
    (4, "I", 13, 0, 8),
    (4, "E", 16, 7, 6),
    (8, "D", 25, 16, 4),
    (4, "E", 16, 7, 6),
    (8, "D", 25, 16, 4),
    (4, "A", 4, 0, 24),
)
_COMPLEX_CODES = (7, 8)


def set_handling(machine: S360, runtime: Runtime, arguments: int) -> None:
    """Obey ERRSET(number, errors allowed, messages, trace, exit, last number). A zero changes nothing."""
    values = [_integer(machine, address) for address in _addresses(machine, arguments)[:6]]
    first, allowed, messages, _, user_exit, last = values + [0] * (6 - len(values))
    if first not in _ERROR_NUMBERS:
        raise Abort(RunError(0, f"ERRSET takes the number of an error, from 207 to 899, and not {first}"))
    if first == _NO_RANGE or last not in _ERROR_NUMBERS:
        last = first
    for number in range(first, max(first, last) + 1):
        handling = runtime.handling.setdefault(number, Handling())
        if allowed > 0:
            handling.allowed = allowed if allowed < _UNLIMITED else None
        if messages:
            handling.messages = max(0, messages)
        if user_exit:
            handling.has_exit = user_exit != 1


def dump_lines(machine: S360, arguments: int) -> Iterator[str]:
    """Give the printer's records for DUMP or PDUMP, whose arguments come in threes: two limits and a code."""
    addresses = _addresses(machine, arguments)
    if len(addresses) % 3 == 1:
        raise Abort(RunError(0, "DUMP and PDUMP take their arguments in threes: two limits, and a code from 0 to 9"))
    for at in range(0, len(addresses), 3):
        low, high = sorted(addresses[at : at + 2])
        code = _integer(machine, addresses[at + 2]) if at + 2 < len(addresses) else 0
        if code not in range(len(_DUMP_FORMS)):
            raise Abort(RunError(0, f"the code for a dump is from 0 to 9, and not {code}"))
        size, descriptor, width, decimals, count = _DUMP_FORMS[code]
        places = range(low, high + (2 * size if code in _COMPLEX_CODES else 1), size)
        for first in range(0, len(places), count):
            line = places[first : first + count]
            fields = (write_field(descriptor, width, decimals, 0, machine.read(place, size)) for place in line)
            yield f"{' ' if first else '0'}{line[0]:06X}  {''.join(fields)}"


def _addresses(machine: S360, arguments: int) -> list[int]:
    addresses = []
    for at in range(_MAX_ARGUMENTS):
        word = int.from_bytes(machine.read(arguments + 4 * at, 4))
        addresses.append(word & ADDRESS_MASK)
        if word & _LAST_ARGUMENT:
            break
    return addresses


def _integer(machine: S360, address: int) -> int:
    return int.from_bytes(machine.read(address, 4), signed=True)
