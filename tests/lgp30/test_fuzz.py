"""Random tapes, drums and buttons. The only outcomes are a result, a named stop and a clear error."""

import hashlib
import random
from collections import Counter
from contextlib import suppress

import pytest

from simulators.errors import InputError
from simulators.lgp30 import stops
from simulators.lgp30.console import KEYS, POSITIONS
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.tapes import DIALECTS
from tests.lgp30.rig import job_of

PIECES = [
    *(";0001000'", "/0001000'", ".0001000'", ",0000003'", "v0020f00'", "+00c6314'", "c0000'", "u0000'", "'", "\n"),
    *(
        "xp0000'",
        "xi0000'",
        "xp1600'",
        "xz0000'",
        "800t0002'",
        "d0001'",
        "h0003'",
        "wwwwwwww'",
        "Ab\t\b",
        "{12}",
        "!63",
    ),
]


def random_machine(draw):
    machine = Lgp30()
    state = machine.state() | {"drum": [draw.getrandbits(31) << 1 for _ in range(4096)]}
    machine.restore(state | {"tape": bytes(draw.choice((32, draw.randrange(64))) for _ in range(300)).hex()})
    return machine


def meddle(machine, draw):
    with suppress(InputError):
        match draw.randrange(8):
            case 0:
                machine.press(draw.choice(KEYS))
            case 1:
                switch = draw.choice(list(POSITIONS))
                machine.set_switch(switch, draw.choice(POSITIONS[switch]))
            case 2:
                machine.load(draw.choice(("reader", "keyboard")), draw.choices(PIECES, k=2))
            case 3:
                machine.jump(draw.randrange(4096))
            case _:
                machine.press("start")


@pytest.mark.machine
def test_random_drums_and_buttons_end_alike_compiled_and_uncompiled():
    causes, digests = set(), hashlib.sha256()
    for seed in range(12):
        draw = random.Random(seed)
        machine = random_machine(draw)
        for turn in range(400):
            stop = machine.run(draw.randrange(60))
            assert stop.cause == "budget" or machine.format_address(stop.address) in stop.message
            causes.add(stop.cause)
            meddle(machine, draw)
            if turn % 100 == 99:
                machine.restore(machine.state())
        digests.update(f"{machine.digest()} {machine.pages()}".encode())
    assert causes == {"budget", *stops.NAMES} - {"", "paper"}
    assert digests.hexdigest()[:16] == "ec1224d75edb1b1a"


def test_random_tapes_end_with_a_message():
    endings = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        tape = "".join(draw.choices(PIECES, k=draw.randrange(12))).encode()
        if seed % 2:
            tape = b";0001000'/0001000'" + tape + b".0001000'"
        if seed % 5 == 0:
            tape = bytes(draw.randrange(draw.choice((64, 64, 64, 256))) for _ in range(draw.randrange(30)))
        options = {"dialect": draw.choice(DIALECTS if seed % 5 == 0 else DIALECTS[:2]), "restarts": draw.randrange(3)}
        options |= draw.choice([{}, {"start": "1000"}, {"origin": "1000"}, {"typed": "2\n4"}, {"six_bit": True}])
        try:
            outcome = job_of(tape, **options).run(5_000)
            ending, message = outcome.ending, outcome.message
        except InputError as error:
            ending, message = "refused", str(error)
            assert message.startswith("1.tape")
        assert message
        assert "no progress" not in message
        endings[ending] += 1
    assert {"done", "bad-input", "fault", "refused"} <= set(endings)
