"""Damaged assembler sources and object decks, and random storage. Each must give a result, a stop or a clear error.

python -m tests.s360.fuzzing 20000     tries that many of each, and a hundredth as many storage images

The digests that it prints must be the same compiled and uncompiled.
"""

import hashlib
import json
import random
import sys
from collections import Counter
from typing import NamedTuple

import anovarium
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.probe import Probe
from simulators.s360.assembler import assemble, assemble_module
from simulators.s360.machine import S360
from simulators.s360.operations import OPS
from tests.damage import damaged
from tests.s360.test_assembler import PROGRAM

WHOLE = PROGRAM.replace("EXTRN FAR", "ORG *+2\nFAR DS 2H").replace("OTHER", "MAIN")
DECK = """\
* Adds 1.0 three times
S360 1 001000 000018
TXT 001000 41300003 7A00F010 4630F004 07FE0000 41100000
END 001000
"""
STOPS = {"budget", "svc", "program-check", "wait", "interruption-loop"}


class Outcome(NamedTuple):
    kind: str
    evidence: object  # all that the trial showed


def outcome_of(source, run):
    try:
        result = run()
    except InputError as error:
        assert str(error).startswith(source.name)
        return Outcome("refused", str(error))
    assert result.message
    json.dumps(result.to_json(), allow_nan=False)
    kind = "ran" if result.ok else "stopped"
    return Outcome(kind, (result.message, result.output, result.to_json()["machine"], result.checks))


def digest(outcomes):
    return hashlib.sha256(repr([outcome[1] for outcome in outcomes]).encode()).hexdigest()[:16]


def report(trials, count):
    for trial in trials:
        outcomes = [trial(seed) for seed in range(count)]
        print(trial.__name__, dict(Counter(outcome.kind for outcome in outcomes)), digest(outcomes))


def try_assembler(seed):
    pieces = [*"()',=*+-/ \n\t09ALXVé²", "", "99999999999"]
    source = Source.of_text("test.asm", damaged(random.Random(seed), WHOLE, pieces))
    try:
        return Outcome("assembled", assemble(source).medium if seed % 2 else assemble_module(source).code)
    except InputError as error:
        assert str(error).startswith(source.name)
        return Outcome("refused", str(error))


def try_deck(seed):
    pieces = [*"0123456789ABCDEF" * 3, *"gé٣ \t\n*", "", "FFFFFF", "03FFF8", "\nEND 001000\n", "\nTXT "]
    deck = Source.of_text("test.obj", damaged(random.Random(seed), DECK, pieces))
    return outcome_of(deck, lambda: anovarium.run_program("s360", deck, max_instructions=300, storage=32))


def try_storage(seed):
    """A second machine, run in two stages under a probe, must do the same."""
    chance = random.Random(seed)
    image = bytearray(chance.randbytes(0x8000))
    image[::2] = chance.choices(sorted(OPS), k=0x4000)
    image[0x60:0x70] = bytes(16) if seed % 3 else (0x2000).to_bytes(8) * 2
    plain, probed = (S360(storage=32, precision=8 + seed // 3 % 4 * 2) for _ in range(2))
    probe = Probe(probed.address_limit, profile=seed % 2 == 0)
    plain.write(0, image)
    probed.write(0, image)
    trail = hashlib.sha256()
    for _ in range(300):
        # Registers left to themselves soon point beyond storage, and most instructions then stop on that.
        address, register = chance.randrange(0, 0x8000, 2), chance.randrange(16)
        general, floating = chance.randrange(0, 0x3000, 8), chance.getrandbits(64)
        for machine in (plain, probed):
            machine.set_general(register, general)
            machine.set_floating(register & 6, floating)
            machine.jump(address)
        stop = plain.run(20)
        assert stop.cause in STOPS
        probed.run(7, probe)
        assert probed.run(13, probe) == stop
        assert plain.disassemble(plain.next_address).text
        registers = [*map(plain.general, range(16)), *map(plain.floating, range(0, 8, 2))]
        trail.update(repr((stop.cause, plain.psw, plain.cycles, registers)).encode())
    probed.restore(probed.state())
    assert probed.digest() == plain.digest()
    trail.update(plain.read(0, 0x8000))
    return Outcome("ran", trail.hexdigest())


if __name__ == "__main__":
    report((try_assembler, try_deck), int(sys.argv[1]))
    report((try_storage,), int(sys.argv[1]) // 100)
