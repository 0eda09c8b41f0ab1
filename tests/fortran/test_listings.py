"""The listings, and the tables that the debugger uses."""

import re

from simulators.fortran.compiler import compile_source
from simulators.fortran.link import listing
from simulators.fortran.runtime.machine import FortranMachine
from simulators.media.source import Source
from simulators.s360.disassembler import disassemble
from tests.fortran.compiler_rig import cards

SOURCE = Source.of_text(
    "root.f",
    "C     A ROOT\n"
    + cards(
        "REAL*8 D(2,3); COMMON /B/ I,X; X=2.25; 7 CALL S(D,2); STOP; END"
        "; SUBROUTINE S(A,N); REAL*8 A(N,3); A(N,1)=DSQRT(4D0); RETURN; END"
    ),
)


def test_the_source_listing_numbers_the_statements_of_each_unit():
    lines = list(listing.source_listing(compile_source(SOURCE)))
    assert lines[2] == "    1        C     A ROOT"
    assert lines[6] == "    5  0004      7 CALL S(D,2)"
    assert lines[9] == "    8  0001        SUBROUTINE S(A,N)"


def test_the_object_listing_is_what_is_in_storage_with_no_gaps():
    program, machine = compile_source(SOURCE), FortranMachine()
    program.load(machine)
    text = "\n".join(listing.object_listing(program))
    assert "0004     7 CALL S(D,2)" in text
    assert "=V(DSQRT)" in text
    for unit in text.split("OBJECT CODE OF")[1:]:
        rows = re.findall(r"^ {11}(\w{6})  (\w+) +(.*)", unit, re.MULTILINE)
        expected = int(rows[0][0], 16)
        for address, digits, rest in rows:
            code = bytes.fromhex(digits)
            assert int(address, 16) == expected
            assert machine.read(expected, len(code)) == code
            assert rest.startswith(disassemble(code))
            expected += len(code)


def test_the_map_gives_the_address_where_a_value_is_stored():
    program, machine = compile_source(SOURCE), FortranMachine()
    program.load(machine)
    machine.run(10_000)
    text = "\n".join(listing.storage_map(program))
    address = re.search(r"(\w{6})  X +REAL\*4 +COMMON /B/ \+ 4", text)[1]
    assert machine.read(int(address, 16), 4).hex() == "41240000"
    assert re.search(r"A\(N,3\) +REAL\*8 +address of the argument", text)
    assert "library: DSQRT" in text


def test_addresses_lead_to_statements_and_names_to_values():
    program, machine = compile_source(SOURCE), FortranMachine()
    program.load(machine)
    visited = []
    while machine.run(1).cause != "stop":
        if (statement := program.current(machine)) and (statement.unit, statement.number) not in visited[-1:]:
            visited.append((statement.unit, statement.number))
    # The heading has the code for both the way in and the way out. DSQRT counts as the statement that called it.
    assert visited == [("MAIN", 3), ("MAIN", 4), ("S", 1), ("S", 3), ("S", 4), ("S", 1), ("MAIN", 5)]
    array = next(variable for variable in program.variables(machine, "S") if variable.name == "A")
    assert array.bounds == (2, 3)
    assert program.value(machine, array, 1) == 2.0
