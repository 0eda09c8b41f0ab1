"""Each card of a job deck reaches the step or the unit that it is for, or else is reported."""

import random
import re

import pytest

import anovarium
from simulators.errors import InputError
from simulators.fortran.decks.job_control import JobDeck, sort_cards
from simulators.fortran.sources import Sources
from simulators.media.source import Source
from tests.fortran.compiler_rig import cards

COMPILE = "//A JOB|// EXEC FORTGCLG|//FORT.SYSIN DD *|@|/*"
TWICE = "TWICE    CSECT|         L     1,0(,1)|         L     0,0(,1)|         AR    0,0|         BR    14|         END"


def job(deck, read=5, write=6, term="K", **options):
    """Run a deck in which bars part the cards, and @ stands for a program that adds up its data."""
    program = cards(
        f"INTEGER TWICE; 1 READ({read},2,END=3) K; N=N+{term}; GO TO 1; 3 WRITE({write},2) N; 2 FORMAT(I4); END"
    )
    text = deck.replace("|", "\n").replace("@\n", program) + "\n"
    return anovarium.run_program("fortran", Source.of_text("job", text), **options)


@pytest.mark.parametrize(
    ("deck", "units"),
    [
        ("@|/*|  11|  22", {}),
        ("$JOB  A|@|$ENTRY|  11|  22|$STOP", {}),
        ("//A JOB|//B EXEC FORTRAN(MAP)|@|/*|// EXEC RLNKEDT|/*|// EXEC|  11|  22|/*|/&", {}),
        (f"{COMPILE}|//go.sysin dd *|  11|  22", {}),
        (f"{COMPILE}|//GO.SYSIN DD *|  11|/*|//  DD *|  22|/*|//", {}),
        (f"{COMPILE}|//GO.SYSIN DD DATA,|//  DCB=(RECFM=F,|//  LRECL=80),DLM='$$'|  11|  22|$$", {}),
        (f"{COMPILE}|{'//GO.SYSIN DD *   A REMARK':71}X00000010|//   THAT GOES ON|  11|  22", {}),
        ("//A JOB|// EXEC FORTGCLG,PARM='A, B,|//   C D'|//* SOURCE|//FORT.SYSIN DD DATA|@|/*|  11|  22", {}),
        (f"{COMPILE}|//SYSIN DD *|  11|  22", {}),
        ("//A JOB|// EXEC WATFIV|//GO.SYSIN DD *|$JOB A|@|$ENTRY|  11|  22|/*", {}),
        ("//A JOB|// EXEC OURS|//C.SYSIN DD *|@|//G.SYSIN DD *|  11|  22", {}),
        (f"{COMPILE}|//GO.FT33F001 DD *|  11|  22|//GO.FT21F001 DD SYSOUT=(A,,2)", {"read": 33, "write": 21}),
        (f"{COMPILE}|//GO.FT06F001 DD *|  11|  22|//GO.FT05F001 DD SYSOUT=*", {"read": 6, "write": 5}),
        (f"{COMPILE}|//GO.FT01F001 DD DDNAME=SYSIN|//GO.SYSIN DD *|  11|  22", {"read": 1}),
        (f"{COMPILE}|//GO.FT01F001 DD DDNAME=IN|//GO.IN DD *|  11|  22", {"read": 1}),
        (
            "//A JOB|//P PROC|//X EXEC PGM=IEYFORT|//Y EXEC PGM=LOADER|//FT03F001 DD SYSOUT=A|// PEND|// EXEC P|"
            "//X.SYSIN DD *|@|//Y.SYSIN DD *|  11|  22",
            {"write": 3},
        ),
        (
            "// JOB A|// EXEC FORTRAN|@|/*|* NOW RUN|// ASSGN SYS005,X'00E'|// EXEC|  11|  22|/&",
            {"read": 1, "write": 8},
        ),
    ],
)
def test_the_data_arrive_and_nothing_is_passed_over(deck, units):
    result = job(deck, **units)
    assert (result.ok, result.output["printer"], result.notes) == (True, ["  33"], [])


@pytest.mark.parametrize(
    ("deck", "note"),
    [
        (f"{COMPILE}|//LKED.SYSIN DD *| ENTRY MAIN|/*|//GO.SYSIN DD *|  33", "line 13: .* linkage editor"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|//GO.OTHER DD *|   1|   2", "lines 15-16: .* not part of the FORTRAN job"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|/*|   1|//|   2", "lines 15, 17: .* no step"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|//X EXEC PGM=*.LKED.SYSLMOD|//FT05F001 DD *|   1", "line 16: .* run once"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|//22", "line 14: .* no effect"),
        (f"{COMPILE}|//GO.FT05F001 DD *|  33|//GO.SYSIN DD *|   1", "line 15: .* takes the place of SYSIN"),
        (f"{COMPILE}|//GO.FT08F001 DD DSN=A.B,DISP=(OLD,KEEP)|//GO.SYSIN DD *|  33", "line 12: .* --tape8"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|//GO.FT05F002 DD *|   1", "1 card left unread in the reader"),
        (f"{COMPILE}|//GO.SYSIN DD *|  33|//GO.FT08F001 DD *|   1", "1 card left unread in unit 8"),
        ("// JOB A| PHASE A,*|// EXEC FORTRAN|@|/*|// EXEC|  33", "line 2: .* linkage editor"),
        ("// JOB A|// EXEC FORTRAN|@|/*| INCLUDE B|// EXEC LNKEDT|// EXEC|  33", "line 11: passed over"),
    ],
)
def test_a_card_that_is_passed_over_is_reported_with_its_line(deck, note):
    result = job(deck)
    assert result.output["printer"] == ["  33"]
    assert [bool(re.search(note, each)) for each in result.notes] == [True]


def test_options_override_the_deck_and_say_so():
    result = job("// JOB A|// EXEC FORTRAN|@|/*|// EXEC|   1", 1, 3, data=Source("d", b"  33"), unit="3=punch")
    assert result.output == {"printer": [], "punch": ["  33"]}
    assert result.notes == ["job, line 12: the data cards from here on are passed over for --data."]


def test_dos_punches_on_unit_2():
    assert job("// JOB A|// EXEC FORTRAN|@|/*|// EXEC|  33", 1, 2).output["punch"] == ["  33"]


def test_an_assembly_step_is_linked():
    deck = f"//A JOB|// EXEC ASMFC|//ASM.SYSIN DD *|{TWICE}|/*|{COMPILE[8:]}|//GO.SYSIN DD *|  21"
    assert job(deck, term="TWICE(K)").output["printer"] == ["  42"]


def test_a_refusal_tells_of_the_cards_that_were_passed_over():
    with pytest.raises(InputError, match=r"no main program\n.*\njob, lines 4-10: passed over"):
        job("//A JOB|// EXEC PGM=IEBGENER|//SYSUT1 DD *|@|/*")


_CARDS = (
    "//A JOB|// JOB A|// EXEC FORTGCLG|// EXEC FFORTRAN|// EXEC|// EXEC LNKEDT|// EXEC PGM=IEWL|// EXEC ASMFC"
    "|// EXEC P|// EXEC PGM=IEBGENER|//P PROC|// PEND|//SYSIN DD *|//GO.SYSIN DD DATA|//GO.FT08F001 DD *,"
    "|//  DLM='|// DD *|//|/*|/&|//FT05F001 DD *|//FT00F001 DD SYSOUT=|//FT07F002 DD DDNAME=SYSIN"
    "|// ASSGN SYS001|// ASSGN|//SYS002 ACCESS|$JOB|$ENTRY|$STOP|$IBMAP|//* A|//X DD (,'"
)
CONTROL = _CARDS.split("|")


def test_no_card_of_a_random_deck_is_lost_or_used_twice():
    chance = random.Random(15)
    for _ in range(3000):
        lines = [chance.choice(CONTROL) if chance.random() < 0.6 else "      X=1" for _ in range(chance.randrange(20))]
        sources, deck, noted = Sources("job"), JobDeck(), []
        sources.note = lambda line, cause, noted=noted: noted.append(line)
        sort_cards(sources, sources.append("job", list(lines)), deck)
        parts = [*deck.fortran, *deck.assembler, *(file for files in deck.data.values() for file in files), noted]
        placed = sorted(number for part in parts for number in part if lines[number - 1] == "      X=1")
        assert placed == [number for number, line in enumerate(lines, 1) if line == "      X=1"], lines


def test_a_random_deck_runs_or_is_refused():
    chance, ran = random.Random(16), 0
    for _ in range(300):
        before, after = ("|".join(chance.choices([*CONTROL, "  11"], k=count)) for count in (2, 8))
        try:
            ran += job(f"{before}|@|{after}", chance.choice((1, 5, 8)), chance.choice((3, 6, 7))).ok
        except InputError as error:
            assert str(error).startswith(("job", "the data in job"))
    assert ran > 30
