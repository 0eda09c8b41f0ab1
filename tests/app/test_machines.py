"""Each machine is driven through its screen."""

import pytest

from anovarium.api.debug import open_session
from anovarium.app.consoles.lgp30 import trace
from anovarium.app.panes.card import draw_card
from anovarium.app.panes.drum import drum_of
from programs.framework import catalog
from simulators.catalog import assemble
from simulators.media.source import Source
from tests.app.rig import LARGE, SMALL, piloted, using
from tests.debug.rig import obey
from tests.support import VECTORS

ECHO = """
       ORG  1000
START  C    WORD
       P    0000
       I    0000
       H    WORD
       Z    0000
WORD   Z    0000
       END  START
"""


@pytest.mark.parametrize(
    ("exhibit", "size", "place", "watched"),
    [("hiaov", LARGE, "1288", "1951"), ("lamm", SMALL, "2800", "3252"), ("type2", LARGE, "line 9", "NT")],
)
@piloted
async def test_break_step_back_watch_and_the_final_cross_check(exhibit, size, place, watched):
    shown = catalog.exhibit(exhibit)
    batch = shown.run(shown.prepare())
    async with using(open_session(exhibit), size) as user:
        await user.enter(f"break {place}")
        await user.press("space")
        await user.sees("BREAKPOINT")
        assert user.bench.frame.break_at(user.machine.next_address)
        count, digest = user.machine.instructions, user.machine.digest()

        await user.press("s", "s")
        await user.sees(f"instruction {count + 2:,} ")
        await user.press("b", "b")
        assert user.machine.digest() == digest

        await user.enter("delete")
        await user.enter(f"watch {watched}")
        await user.press("space")
        await user.sees("WATCHPOINT", f"on {watched}: ")
        assert user.machine.instructions > count

        await user.enter("delete")
        await user.press("space")
        await user.show("Check")
        figures = len(batch.checks)
        await user.sees("FINISHED", f"Cross-check · {figures} of {figures} figures", "= exact")
        assert user.pane("Check").checks == batch.checks
        exact = sum(check.verdict == "exact" for check in batch.checks)
        await user.until(lambda: f"): {exact} exact" in user.bench.banner.explanation.text)
        assert user.machine.output() == batch.output


@piloted
async def test_a_card_leads_to_its_moment_and_the_cross_check_empties_on_the_way_back():
    reference = open_session("hiaov")
    obey(reference, "goto card 70")
    session = open_session("hiaov")
    obey(session, "goto card 72")
    async with using(session) as user:
        await user.show("Output")
        await user.until(lambda: user.pane("Check").given)
        given = len(user.pane("Check").given)
        await user.press("up", "up", "enter")
        await user.sees("70 cards", "to come")
        assert user.machine.digest() == reference.machine.digest()
        await user.until(lambda: 0 < len(user.pane("Check").given) < given)
        await user.enter("goto card 20")  # in the middle of a dump
        await user.sees("Check 0/")
        assert "mismatch" not in user.text()


@piloted
async def test_an_emended_word_or_statement_shows_its_evidence():
    async with using(open_session("hiaov"), SMALL) as user:
        await user.enter("view 1810")
        await user.sees("1810†", "scanned as 1869021850, read as 1869021860")
        await user.press("3", "enter")
        await user.sees("● 1810†")
    async with using(open_session("type1"), SMALL) as user:
        await user.press("pagedown", "home")
        source = user.pane("Source")
        marked = {user.bench.frame.job.source.lines[line - 1].strip() for line in user.bench.frame.evidence.lines}
        assert {"127 FORMAT(2I3)", "DO 10 III=1,NR", "TT(K)=TT(K)+Z"} <= marked
        assert "IRD=5" not in marked
        await user.hit(*["down"] * (min(user.bench.frame.evidence.lines) - 1))
        await user.until(lambda: "scanned as INC. BLK ARRANGED" in source.note.text)


@piloted
async def test_the_650_is_worked_from_its_console():
    async with using(open_session(machine="ibm650"), SMALL) as user:
        await user.target("STORAGE ENTRY", 1)  # 01, which stops
        await user.target("STORAGE ENTRY", 9)
        await user.press("backspace", "backspace")
        assert user.machine.switches()["console"] == "0100000009+"
        await user.target("PROGRAM START")
        await user.sees("instruction 1 ", "● PROGRAM")
        rows = user.text().split("\n")[5:12]
        assert [row[50:52] for row in rows] == ["○●", "○ ", "○ ", "○ ", "○ ", "● ", "9 "]  # 9 is 5 and 4

        await user.enter("deposit 9 0000008500")
        await user.enter("jump 9")
        await user.press("space")
        await user.sees("FAULT", "● STOR SEL")
        await user.target("COMPUTER RESET")
        await user.sees("○ STOR SEL", "STOPPED", "g presses PROGRAM START")


@piloted
async def test_with_the_operator_off_duty_a_stop_is_explained_and_its_key_goes_on():
    session = open_session("hiaov")
    obey(session, "until 1288", "operator off")
    async with using(session) as user:
        await user.press("space")
        await user.sees("STOPPED", "The operator's answer would be: Stop card 0333", "operator off")
        assert "g presses PROGRAM START" in user.bench.frame.explanation.way_on
        await user.press("g")
        await user.sees("would be: Stop card 0334")


@piloted
async def test_the_lgp30_takes_typing_and_brackets_stay_as_typed():
    tape = Source.of_text("echo.tape", assemble("lgp30", Source.of_text("echo.asm", ECHO)).medium)
    async with using(open_session(tape)) as user:
        await user.press("space")
        await user.sees("WAITING", "t types on the Flexowriter")
        await user.write("t[b]00000124")
        await user.hit("enter")
        await user.sees("FINISHED", " [b]00000124'")
        assert user.machine.examine(user.machine.parse_address("1005")) == "00000124"
        await user.press("escape")
        await user.target("TRANSFER CONTROL")
        await user.target("MANUAL INPUT")
        await user.sees("● TRANSFER CONTROL", "the modes are interlocked")


@piloted
async def test_with_manual_down_lamms_heading_is_typed_onto_the_page():
    session = open_session("lamm")
    obey(session, "until 2700", "set manual down")
    async with using(session, SMALL) as user:
        await user.write("tTurnips")
        await user.hit("enter")
        await user.sees("Typed ahead: Turnips'")
        await user.press("escape", "space")
        await user.sees("WAITING", "4 Turnips'", "5 y =")


@piloted
async def test_anyones_fortran_is_shown_with_its_code_variables_and_knob():
    folder = VECTORS / "fortran"
    async with using(open_session(folder / "anova.f", options={"data": str(folder / "anova.data.txt")})) as user:
        await user.press("n", "n")
        statement = user.bench.frame.job.source.current(user.machine)
        rows = (folder / "anova.data.txt").read_text().split()[0]
        await user.sees(f"▶{statement.line:4} ", f"▶{statement.addresses.start:06X}", f"NR        {rows} ")
        await user.press("p")
        await user.sees("NR        0 ", "│ → │")
        await user.target("PRECISION")
        await user.sees("│ ← │")
        assert user.machine.switches()["precision"] == "8"


def test_a_raised_stretch_of_the_scope_is_a_one():
    above, below = trace(0xC0000001)
    assert above == "┌───┐" + " " * 57 + "┌─┐"
    assert below == "┘   └" + "─" * 57 + "┘ └"


def test_a_card_shows_the_holes_of_its_characters():
    lines = [draw_card("A7", "026", 80, 13).strip(y).text for y in range(13)]
    assert [[y for y, line in enumerate(lines) if line[x] == "▮"] for x in range(3)] == [[1, 4], [10], []]


@pytest.mark.parametrize(("machine", "word"), [("ibm650", "6501230000"), ("lgp30", "b0123")])
def test_the_drum_has_the_instruction_and_its_data_at_their_places(machine, word):
    session = open_session(machine=machine)
    obey(session, f"deposit 0207 {word}", "jump 0207")
    drum = drum_of(session.machine)
    assert (drum.numbers[drum.instruction], drum.numbers[drum.operand]) == (7, 23)
