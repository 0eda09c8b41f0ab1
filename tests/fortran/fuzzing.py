"""Damaged sources, formats and NAMELIST data. Each must give a result, a named stop or a clear error.

python -m tests.fortran.fuzzing 20000     tries that many of each
"""

import random
import re
import sys
from functools import cache

import anovarium
from simulators.media.source import Source
from tests.fortran.compiler_rig import cards, source
from tests.fortran.test_diagnostics import FAULTS
from tests.fortran.test_language import CALLS, FORMATS, RULES
from tests.s360.fuzzing import outcome_of, report

WORD = re.compile(r"[A-Z][A-Z0-9]*|[0-9]+|[^;]")
ODD_WORDS = ["", "", "0", "99999", "2147483647", "'A'", "1HA", "(1.,2.)", ".TRUE.", "1D0", "\t", "é", "%", "@", "()"]
FORMAT_PIECES = "I5 F8.2 E12.4 D9.1 G11.3 A4 A9 L2 Z8 3X T7 T200 2P -9P / ( ) 2( 3 0 255 , , , 'A''B' ' 2HAB . I F9"
NAMELIST_PIECES = "K= K(2,1)= K(0,9)= X= Z= P= Q= 1 -2.5E3 1E999 3* 0* (1,2) ( T 'AB' ' 2HAB 99H , , &END &G \n"
ITEMS = "DIMENSION K(2,2); LOGICAL*1 P; COMPLEX*16 Z; DATA K/1,-2,2*'AB'/,X/-1.5E-7/,Z/(1D70,0D0)/"


@cache
def programs():
    texts = [f"{main}; {FORMATS}; END" for main, _ in RULES.values()]
    texts += [f"{main}; {FORMATS}; END; {subprograms}" for main, subprograms, _ in CALLS.values()]
    texts += [marked.replace("^", "") + "; END" for marked, _ in FAULTS[::3]]
    return [[statement.strip() for statement in text.split(";") if statement.strip()] for text in texts]


def is_operand(word):
    return word.isalnum() and len(word) <= 2


def outcome(program, **options):
    return outcome_of(program, lambda: anovarium.run_program("fortran", program, max_instructions=5000, **options))


def try_source(seed):
    chance = random.Random(seed)
    statements = list(chance.choice(programs()))
    for _ in range(chance.choice([1, 1, 1, 3])):
        weights = [0.1 if re.search("FORMAT|END", statement) else 1 for statement in statements]
        at, kind = chance.choices(range(len(statements)), weights)[0], chance.random()
        if kind < 0.35:
            copied = chance.choice(chance.choice([statements, chance.choice(programs())]))
            statements.insert(at, copied.lstrip("0123456789") if "FORMAT" not in copied else "CONTINUE")
        elif words := WORD.findall(statements[at]):
            # Names and numbers are changed most, since that gets past the parser to the later stages.
            place = chance.choices(range(len(words)), [5 if is_operand(word) else 1 for word in words])[0]
            operands = [*filter(is_operand, WORD.findall(";".join(statements))), "1"]
            words[place] = chance.choice(operands if is_operand(words[place]) and kind < 0.8 else ODD_WORDS)
            statements[at] = "".join(words)
    text = cards(";".join(statements))
    if chance.random() < 0.1:
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(["", "\n", "\t", "1", "\n/*\n"]) + text[at + chance.randrange(9) :]
    return outcome(Source.of_text("test.f", text), check_subscripts=chance.random() < 0.3)


def try_format(seed):
    chance = random.Random(seed)
    pieces = chance.choices(FORMAT_PIECES.split(), k=chance.randint(0, 5))
    form = "(" + chance.choice(["", ",", ","]).join(pieces) + ")"
    card = "".join(chance.choices("0123456789  +-.EDT", k=chance.choice([0, 80])))
    deck = Source.of_text("deck", "\n".join([form] + [card] * 9))
    transfers = "WRITE(6,{0}) K,X,P,Z; READ(5,{0}) K,X,P,Z; END"
    if seed % 2:
        return outcome(source(f"{ITEMS}; 1 FORMAT{form}; {transfers.format(1)}"), data=deck)
    return outcome(source(f"{ITEMS}; REAL F(20); READ 1,F; 1 FORMAT(20A4); {transfers.format('F')}"), data=deck)


def try_namelist(seed):
    chance = random.Random(seed)
    pieces = chance.choices(NAMELIST_PIECES.split(" "), k=chance.randint(0, 4))
    deck = Source.of_text("deck", f" &G {chance.choice('KXPZ')}={chance.choice(['', ' ']).join(pieces)} &END")
    return outcome(source(f"{ITEMS}; NAMELIST /G/K,X,P,Z; READ(5,G); WRITE(6,G); END"), data=deck)


if __name__ == "__main__":
    report((try_source, try_format, try_namelist), int(sys.argv[1]))
