"""Jobs for each machine, and short ways to drive a session."""

from anovarium.debugging import open_session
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


JOBS = {
    "ibm650": lambda **more: open_session(COPYING, options={"restarts": 9, "console": "7019511951"}, **more),
    "hiaov": lambda **more: open_session("hiaov", **more),
}
