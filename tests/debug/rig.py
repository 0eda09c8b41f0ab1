"""Jobs for each machine, and short ways to drive a session."""

from functools import cache

from anovarium.api.debug import open_session
from simulators.catalog import assemble
from simulators.debug.interpreter import execute
from simulators.media.source import Source

# Counts in 0100 for ever: RAL 0100, ALO 0101, STL 0100.
COUNTING = ("deposit 0 6501000001", "deposit 1 1501010002", "deposit 2 2001000000", "deposit 101 1", "jump 0")

# A load card that is a whole program: read a card, punch it, stop, and do so again. It ends by stalling on a read.
COPYING = Source.of_text(
    "copy.dck",
    "L 7090001952 7190001953 0100001951"
    + " 0000000000" * 5
    + "\n"
    + "".join(f"{n:010}{' 0000000007' * 7}\n" for n in range(1, 7)),
)


def obey(session, *lines):
    """The text of the last reply. Every line must succeed."""
    for line in lines:
        reply = execute(session, line)
        assert reply.status == 0, (line, reply.lines)
    return "\n".join(reply.lines)


def refusal(session, line):
    """The message for a bad command, which must leave the machine as it was."""
    before = session.machine.digest()
    reply = execute(session, line)
    assert reply.status == 2, (line, reply)
    assert session.machine.digest() == before
    return reply.lines[0]


def counting(**arguments):
    session = open_session(machine="ibm650", **arguments)
    obey(session, *COUNTING)
    return session


# Types three lines, with a programmed stop after each.
TYPING = """
       ORG  1000
START  P    "x"
       Z    00??
       P    <cr>
       Z    00??
       B    COUNT
       S    =1@29
       H    COUNT
       Z    0000
       T    DONE
       U    START
DONE   Z    0000
COUNT  Z    0002
       END  START
"""

# Every kind of call, a PAUSE, a corrected error, cards in, and lines and a card out.
SUMS = Source.of_text(
    "sums.f",
    """\
      DIMENSION A(2,3)
      LOGICAL BIG
      COMPLEX Z
      READ (5,100) N, X
      DO 20 J = 1, N
      DO 10 I = 1, 2
   10 A(I,J) = X * (10*J + I)
      CALL TOTAL (A, 2*J, S)
   20 WRITE (6,200) J, S
      PAUSE 7
      BIG = S .GT. 5.0
      Z = CMPLX(SQRT(4.0), -1.0)
      Y = S / (X - X)
      IF (.NOT. BIG) GO TO 30
      WRITE (7,200) N, S
      STOP
   30 S = 0
      STOP 1
  100 FORMAT (I2, F4.1)
  200 FORMAT (1H0, I3, F8.2)
      END
      SUBROUTINE TOTAL (V, M, T)
      DIMENSION V(M)
      T = 0
      DO 10 I = 1, M
   10 T = T + V(I)
      RETURN
      END
""",
)


@cache
def typing_tape():
    return Source.of_text("typing", assemble("lgp30", Source.of_text("typing.asm", TYPING)).medium)


JOBS = {
    "lgp30": lambda **more: open_session(typing_tape(), options={"restarts": 3, "hide_loading": True}, **more),
    "lamm": lambda **more: open_session("lamm", **more),
    "fortran": lambda **more: open_session(SUMS, options={"data": Source.of_text("cards", " 3 0.1")}, **more),
    "ibm650": lambda **more: open_session(COPYING, options={"restarts": 9, "console": "7019511951"}, **more),
    "hiaov": lambda **more: open_session("hiaov", **more),
}
