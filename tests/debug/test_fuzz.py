"""Whatever is typed or restored, there is a result or a message; and after a message, nothing has changed.

ANOVARIUM_FUZZ=N tries N seeds in place of one.
"""

import json
import os
import random

import pytest

from simulators.debug import status_text
from simulators.debug.interpreter import BAD_COMMAND, complete, execute, offered
from simulators.debug.state_file import checksum
from tests.debug.rig import obey

pytestmark = [
    pytest.mark.machine,
    pytest.mark.parametrize("seed", range(int(os.environ.get("ANOVARIUM_FUZZ", "1")))),
]

ODD_WORDS = (
    "0 1 2 7 12 40 -1 1e2 0x10 99999999999999999999 1e999 on off if == < and not ( ) [ ] [1] 1-3 card line all in "
    "X X(1) A(2,J) TOTAL.V label statement pc \" ' # é ² ٣ \0 \x1b nan inf"
)
ODD_VALUES = (None, -1, 0, 1, 7, 9999, 2**31, 2**61, 2**70, 1.5, True, "", "x", "\ud800", [], [1], {}, {"name": 1})


def standing(session):
    return session.timeline.snapshot(), dict(session.marks), list(session.timeline.actions)


def test_no_line_raises_and_a_refused_one_changes_nothing(opened, seed):
    session = opened(kiosk=True, max_instructions=400)
    machine, chance = session.machine, random.Random(seed)
    words = [
        *ODD_WORDS.split(" "), *machine.keys, *machine.switches(), *machine.switches().values(), *machine.registers(),
        *machine.lines_out(), "reader", *[machine.format_address(machine.next_address), machine.examine(0)] * 8,
    ]  # fmt: skip
    names = [command.name for command in offered(session) if command.name != "limit"]  # which keeps runs short
    statuses = set()
    for _ in range(250):
        line = " ".join([chance.choice(names), *chance.choices(words, k=chance.choice((0, 0, 1, 1, 1, 2, 2, 4)))])
        complete(session, line)
        before = standing(session)
        reply = execute(session, line)
        statuses.add(reply.status)
        assert not reply.status or (reply.lines[0] and standing(session) == before), line
    assert statuses >= {0, BAD_COMMAND}
    # Whatever was done, the run can be made again from its start.
    present = session.timeline.snapshot()
    session.timeline.rewind(session.timeline.checkpoints.first)
    list(session.timeline.ticks(present.position.moment))
    assert session.timeline.snapshot() == present


def spoilt(text, chance):
    """Damaged bytes; or, to get past the checksum, a field that is false or missing under a true one."""
    if chance.random() < 0.2:
        at = chance.randrange(len(text))
        return text[:at].encode() + chance.randbytes(chance.randrange(3)) + text[at + chance.choice((1, 99)) :].encode()
    document = json.loads(text)
    holder, key = document, "content"
    while isinstance(inner := holder[key], dict | list) and inner and (holder is document or chance.random() < 0.95):
        holder, key = inner, chance.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
    if chance.random() < 0.1:
        del holder[key]
    elif type(holder[key]) is int and chance.random() < 0.5:
        holder[key] += chance.choice((-1, 1, 100))
    else:
        holder[key] = chance.choice(ODD_VALUES)
    document["sha256"] = checksum(document["content"])
    return json.dumps(document).encode()


def test_no_state_raises_and_a_refused_one_changes_nothing(opened, seed, tmp_path):
    session, chance, file = opened(max_instructions=300), random.Random(seed), tmp_path / "state"
    place = session.machine.format_address(8)
    obey(session, "step 4", f"deposit {place} {session.machine.examine(8)}", "step 8")
    text = session.saved()
    for _ in range(12):
        file.write_bytes(spoilt(text, chance))
        before = standing(session)
        reply = execute(session, f"restore {file}")
        if reply.status:
            assert reply.lines[0].startswith(str(file)) and standing(session) == before
            continue
        for line in ("step 5", "log", "page", "registers", f"who {place}", "back 9", "reverse", "continue", "digest"):
            execute(session, line)
            status_text.halt_lines(session)
