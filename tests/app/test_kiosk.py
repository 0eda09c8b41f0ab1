"""The kiosk, on a clock that the tests move."""

import textwrap

from anovarium.api.debug import open_session
from anovarium.app.gallery import machine_exhibits
from anovarium.app.kiosk import Schedule
from anovarium.display import captions
from tests.app.rig import SMALL, piloted, using
from tests.support import CHECKOUT

SCHEDULE = Schedule(tick=0.02)


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@piloted
async def test_the_exhibits_play_in_turn_with_captions():
    clock = Clock()
    async with using(open_session("type2", kiosk=True), SMALL, kiosk=True, schedule=SCHEDULE, clock=clock) as user:
        await user.until(lambda: user.machine.instructions and user.bench.frame.speed == "authentic")
        await user.sees("Miller")
        clock.now += SCHEDULE.caption
        await user.sees("The Model 44 was")
        user.bench.driver.obey("step 1e9")  # not by a key, which would be a visitor's
        await user.until(lambda: user.bench.ended is not None and user.pane("Check").over)
        clock.now = SCHEDULE.least_turn - 1
        await user.sees("Checked against a modern", "Cross-check · ")
        clock.now = SCHEDULE.least_turn
        await user.sees("type3 on the")


@piloted
async def test_a_visitor_can_touch_no_file_and_an_idle_kiosk_resets(tmp_path):
    clock = Clock()
    async with using(kiosk=True, schedule=SCHEDULE, clock=clock) as user:
        await user.sees("hiaov on the", "RUNNING")
        assert user.machine.instructions > 0  # the loading has been passed over
        await user.press("space")
        for line in (f"save {tmp_path}/state", f"restore {__file__}", f"load reader {__file__}"):
            await user.enter(line)
            await user.sees(f"unknown command {line.split()[0]!r}")
        titles = {command.title for command in user.app.get_system_commands(user.bench)}
        assert "Command: step" in titles
        assert not titles & {"Screenshot", "Quit", "Command: save", "Command: restore", "Command: load"}
        await user.press("q")
        await user.write(":quit")
        await user.hit("enter")
        await user.sees("choose an exhibit")
        assert not list(user.app.get_system_commands(user.app.screen))
        assert not list(tmp_path.iterdir())

        clock.now += SCHEDULE.idle
        await user.sees("lamm on the", "[authentic]")
        assert len(user.app.screen_stack) == 2


@piloted
async def test_a_kiosk_plays_a_folder_again_and_offers_only_that():
    clock, folder = Clock(), str(CHECKOUT / "tests" / "fixtures" / "exhibit-v1")
    async with using(kiosk=True, schedule=SCHEDULE, clock=clock, exhibits=[folder]) as user:
        await user.sees("factorial on the", "Two-factor analysis of variance.")
        await user.press("e")
        await user.sees("choose an exhibit", "factorial")
        clock.now += SCHEDULE.idle
        await user.sees("factorial on the")


def test_every_caption_fits_a_small_screen():
    for manifest in machine_exhibits():
        assert all(len(textwrap.wrap(caption, 78)) <= 3 for caption in captions.story(manifest)), manifest.name
