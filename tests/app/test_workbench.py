"""What is the same for every machine: speeds, the command line, the gallery, help and the palette."""

import json
import subprocess
import sys

import pytest

from anovarium.api.debug import open_session
from anovarium.app.gallery import Gallery, machine_exhibits
from anovarium.app.workbench import Workbench
from anovarium.display import pacing
from simulators.debug.state_file import checksum
from simulators.media.source import Source
from tests.app.rig import LARGE, SMALL, piloted, using
from tests.debug.rig import counting, obey
from tests.support import command, environment


@piloted
async def test_an_endless_run_takes_commands_and_changes_of_speed_and_can_be_paused():
    async with using(counting(max_instructions=10**15), SMALL) as user:
        await user.hit("space")
        await user.until(lambda: user.machine.instructions > 1000)
        await user.enter("examine 101", wait=False)
        await user.until(lambda: any("0101  0000000001" in line for line, _ in user.pane("Log").lines))
        await user.hit("minus")
        await user.sees("RUNNING", "[authentic]")
        await user.press("space")
        await user.sees("PAUSED")

        await user.press("minus", "minus")
        count = user.machine.instructions
        await user.press("space", "space")
        assert (user.bench.frame.speed, user.machine.instructions) == ("step", count + 2)

        await user.write(":step 1e14")
        await user.hit("enter")
        await user.sees("WORKING")
        await user.press("escape")
        await user.sees("PAUSED")
        assert user.machine.instructions > count + 2


@pytest.mark.parametrize("speed", ["slow", "authentic"])
def test_a_paced_run_follows_the_hosts_clock(speed, monkeypatch):
    now = [100.0]
    monkeypatch.setattr(pacing, "monotonic", lambda: now[0])
    session = counting()
    pacer = pacing.Pacer(session, speed)
    while now[0] < 103:
        assert pacer.advance() is None
        now[0] += pacer.rest() + 0.003  # the host is always a little late
    if speed == "slow":
        assert session.machine.instructions == 3 * pacing.SLOW_RATE
    else:
        assert session.machine.seconds == pytest.approx(3, abs=0.03)
        now[0] += 3600  # the host has slept
        pacer.advance()
        assert session.machine.seconds < 6


@piloted
async def test_the_command_line_completes_recalls_and_refuses():
    async with using(counting(), SMALL) as user:
        line, digest = user.bench.command_line, user.machine.digest()
        await user.enter("step 5")
        await user.enter("back 5")
        await user.write(":pres")
        await user.hit("tab")
        await user.until(lambda: line.value == "press ")
        await user.write("prog")
        await user.hit("tab")
        await user.sees("> press program-", "program-reset program-start program-stop")
        await user.hit("up", "up")
        await user.until(lambda: line.value == "step 5")
        await user.hit("down", "down")
        await user.until(lambda: line.value == "press program-")
        await user.press("escape")
        for bad, message in {"[b]x[/": "'[b]x[/'", "view 7777": "no address 7777", "speed 9": "no speed '9'"}.items():
            await user.write(f":{bad}")
            await user.hit("enter")
            await user.sees("error: ", message)
            await user.press("escape")
        assert user.machine.digest() == digest


@piloted
async def test_a_long_reply_leaves_the_banner_and_the_command_line_in_sight():
    async with using(counting(), SMALL) as user:
        await user.write("::examine 0 40")  # the second colon is forgiven
        await user.hit("enter")
        await user.sees("0000  6501000001", "29 more lines are in the Log, pane 7", "PAUSED", "Esc Leave the line")
        await user.pilot.resize_terminal(*LARGE)
        await user.write("examine 100 20")
        await user.hit("enter")
        await user.sees("0100  0000000000", "0119  0000000000")  # more than the Log pane holds


@piloted
async def test_brackets_in_a_name_a_source_or_a_reply_are_never_markup():
    source = Source.of_text("[b]a[/i].f", "C [red]x[/]\n      READ (5,1) N\n    1 FORMAT (I2)\n      END\n")
    async with using(open_session(source, options={"data": Source.of_text("[/u]", "xx")}), SMALL) as user:
        await user.sees("[b]a[/i].f on the", "C [red]x[/]")
        await user.press("space")
        await user.sees("BAD INPUT", "[/u], card 1")
        await user.write(":echo [@click=app.quit]y[/]")
        await user.hit("enter")
        await user.until(lambda: "\n[@click=app.quit]y[/] " in user.text())


@piloted
async def test_with_no_color_there_is_none_and_a_screenshot_replaces_no_file(monkeypatch, tmp_path):
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "anovarium-1.svg").write_text("kept")
    async with using(counting(), SMALL) as user:
        await user.sees("PROGRAM START: Enter presses it")
        styles = {piece.style for strip in user.app.screen._compositor.render_strips() for piece in strip}
        assert all(colour.is_default for style in styles if style for colour in (style.color, style.bgcolor) if colour)
        next(each for each in user.app.get_system_commands(user.bench) if each.title == "Screenshot").callback()
        await user.until((tmp_path / "anovarium-2.svg").exists)
    assert (tmp_path / "anovarium-1.svg").read_text() == "kept"


@piloted
async def test_storage_marks_a_change_and_says_who_made_it():
    async with using(counting()) as user:
        await user.enter("view 100")
        await user.show("Storage")
        await user.press("w", "space")
        await user.sees("WATCHPOINT", "◆0000000001")
        await user.press("w", "enter")
        await user.sees("*0000000001", "0100 was last written by 0002")


@piloted
async def test_a_state_of_another_machine_brings_its_own_panes(tmp_path):
    other = open_session("type2")
    obey(other, "step 500", f"save {tmp_path / 'state'}")
    async with using(counting()) as user:
        await user.enter(f"restore {tmp_path / 'state'}")
        await user.sees("type2 on the IBM System/360", "PRECISION", "Variables · MAIN", "Restored type2")
        await user.press("b")
        assert user.machine.instructions == 499


@piloted
async def test_the_gallery_opens_an_exhibit_and_help_and_the_palette_serve_it():
    async with using(size=SMALL) as user:
        await user.sees(*(manifest.name for manifest in machine_exhibits()), "Pulley")
        await user.hit("down")
        await user.sees("Lederle")
        await user.hit("enter")
        await user.sees("lamm on the LGP-30", "q Quit")
        await user.hit("question_mark")
        await user.sees("Type on the Flexowriter")
        await user.hit("escape")
        await user.until(lambda: isinstance(user.app.screen, Workbench))
        await user.hit("ctrl+p")
        await user.sees("Search for commands")
        await user.write("speed: auth")
        await user.until(lambda: "Speed: authentic" in user.text() and "Reverse " not in user.text()[:-81])
        await user.hit("enter")
        await user.sees("[authentic]")
        await user.hit("e")
        await user.until(lambda: isinstance(user.app.screen, Gallery))


@piloted
async def test_every_pane_can_be_drawn_at_any_size():
    async with using(open_session("lamm")) as user:
        await user.sees("Drum · turn", "Tape · ")
        await user.pilot.resize_terminal(12, 8)
        for number in "12345678":
            await user.press(number, "down", "enter")
        await user.pilot.resize_terminal(*SMALL)
        await user.show("Drum")
        await user.sees("head ▼")
        assert "Tape · " not in user.text()


@pytest.mark.parametrize("arguments", [(), ("hiaov",), ("--kiosk",)])
def test_with_no_terminal_the_message_points_to_scripts(arguments):
    done = command("debug", *arguments)
    assert done.returncode == 2
    assert "needs a terminal" in done.stderr and "--script" in done.stderr


def test_a_script_never_imports_textual():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "anovarium", "debug", "hiaov", "--script", "-"],
        input="step\ndigest\n", capture_output=True, text=True, env=environment(), check=True,
    )  # fmt: skip
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "click" in imported and not imported & {"textual", "rich"}


@piloted
async def test_a_past_that_no_longer_replays_is_shown_where_the_log_is_hidden():
    session = counting()
    session.step(9)
    document = json.loads(session.saved())
    document["content"]["present"]["machine"]["drum"][500] = "0000000077"
    document["sha256"] = checksum(document["content"])
    async with using(open_session(Source.of_text("state", json.dumps(document))), SMALL) as user:
        await user.press("b")
        await user.sees("does not replay", "instruction 8")
