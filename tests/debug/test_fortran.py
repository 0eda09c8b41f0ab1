"""FORTRAN at source level."""

import pytest

from anovarium.api.debug import open_session
from simulators.media.source import Source
from tests.debug.rig import JOBS, obey, refusal

pytestmark = pytest.mark.machine


@pytest.fixture
def session():
    return JOBS["fortran"]()


def line(session):
    return session.job.source.current(session.machine).line


def lines_met(session, command, times):
    return [line(session) for _ in range(times) if obey(session, command)]


@pytest.mark.parametrize(
    ("place", "met"),
    [("line 9", 9), ("label 10", 7), ("label 10 total", 26), ("statement 3 TOTAL", 24), ("in total", 24)],
)
def test_a_breakpoint_is_set_by_line_label_number_or_unit(session, place, met):
    obey(session, f"break {place}", "continue")
    assert (session.halt.reason, line(session)) == ("breakpoint", met)


def test_a_break_in_a_unit_passes_its_heading_and_statement_functions():
    cards = ["CALL S(2.0)", "END", "SUBROUTINE S(X)", "DIMENSION Z(2)", "F(Y) = Y + 1", "Z(1) = F(X)", "RETURN", "END"]
    session = open_session(Source.of_text("s.f", "".join(f"      {card}\n" for card in cards)))
    obey(session, "break in s", "continue", "assert X == 2")
    assert line(session) == 6


def test_statements_are_stepped_into_over_and_back(session):
    obey(session, "until line 8")
    forwards = lines_met(session, "statement", 7)
    assert forwards[-6:] == [24, 25, 26, 26, 27, 9]
    assert lines_met(session, "previous", 7) == [*forwards[-2::-1], 8]
    assert lines_met(session, "over", 2) == [9, 6]


def test_over_leaves_a_subprogram_at_its_return(session):
    obey(session, "until line 27", "over")
    assert line(session) == 9


def test_next_runs_through_a_call(session):
    obey(session, "until line 8")
    while session.machine.disassemble(session.machine.next_address).returns_to is None:
        session.step()
    obey(session, "assert S == 0", "next", "assert S == 2.3")


def test_variables_are_shown_and_tested_by_name(session):
    obey(session, "break label 10 TOTAL if M .EQ. 4 .AND. I == 3", "continue")
    # 0.1 is read as hexadecimal 0.199999, and the product with 21 is truncated to 2.19998 in the same base.
    assert obey(session, "print V(I)") == "V(3) = 2.099998"
    obey(session, "assert V(I) == 2.1 and V(I) != 2.101 and MAIN.I != TOTAL.I and X == 0.1")
    assert len(obey(session, "print V").split("\n")) == 4
    obey(session, "delete", "until line 13", "assert BIG and Z != 2")
    assert obey(session, "print Z") == "Z = (2, -1)"
    assert "A(2,3)" in obey(session, "variables")
    assert "outside A(2,3)" in refusal(session, "print A(3,1)")
    assert "is an array" in refusal(session, "assert A > 0")


def test_a_variable_is_watched_and_its_writer_named(session):
    obey(session, "watch A(2,3)", "continue", "assert I == 2 and J == 3", "continue")
    assert "statement 0007, line 7" in obey(session, "who A(2,3)")
    assert "became 3" in obey(session, "who N")


def test_machine_code_is_shown_beside_its_source(session):
    heading, *code = obey(session, "until line 7", "disassemble").split("\n")
    assert "A(I,J) = X" in heading
    assert code[0].startswith(" >")
    assert any(" STE " in instruction for instruction in code)
    assert " >    7     10 A(I,J)" in obey(session, "list")


def test_coverage_names_the_statements_that_were_not_reached(session):
    missed = [text for text in obey(session, "continue", "coverage").split("\n") if text.startswith("Not reached")]
    assert [text.split("line ")[1].split(":")[0] for text in missed][:2] == ["17", "18"]
    assert "TOTAL 0005" in obey(session, "profile all")
