"""Drive the app through Textual's pilot, and read its screen as a user would."""

import asyncio
import functools
import time
from contextlib import asynccontextmanager

from textual import events

from anovarium.app.application import DebuggerApp
from anovarium.app.workbench import Workbench

LARGE, SMALL = (140, 45), (80, 24)
PATIENCE = 25  # seconds; only a test that fails waits so long


def piloted(test):
    """Let pytest run a coroutine."""

    @functools.wraps(test)
    def run(*arguments, **named):
        asyncio.run(test(*arguments, **named))

    return run


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def bench(self):
        return next(screen for screen in reversed(self.app.screen_stack) if isinstance(screen, Workbench))

    @property
    def machine(self):
        return self.bench.frame.machine

    def pane(self, name):
        return next(pane for pane in self.bench.arrangement.panes if name == pane.NAME)

    def text(self):
        """The screen with no colour at all."""
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self.app.is_running and time.monotonic() < deadline, self.text()
            await asyncio.sleep(0.005)

    async def sees(self, *texts):
        await self.until(lambda: all(text in self.text() for text in texts))

    async def hit(self, *keys):
        """The pilot's own `press` waits for the process to fall idle, which one with a running machine never does."""
        for key in keys:
            self.app.post_message(events.Key(key, " " if key == "space" else key if len(key) == 1 else None))
            await self.pilot.pause(0)

    async def press(self, *keys):
        for key in keys:
            await self.hit(key)
            await self.rest()

    async def rest(self):
        await self.pilot.pause(0)
        await self.until(lambda: self.bench.driver.settled and self.bench.frame is self.bench.driver.frame)

    async def write(self, text):
        """All in one burst, as a terminal sends fast typing."""
        for character in text:
            self.app.post_message(events.Key({":": "colon", " ": "space"}.get(character, character), character))
        await self.pilot.pause(0)

    async def enter(self, line, wait=True):
        await self.write(f":{line}")
        await self.until(lambda: self.bench.command_line.value == line)
        await self.hit("enter")
        await self.until(lambda: not self.bench.command_line.value)
        if wait:
            await self.rest()
        await (self.press if wait else self.hit)("escape")

    async def show(self, name):
        await self.press(str(self.bench.arrangement.panes.index(self.pane(name)) + 1))
        await self.until(lambda: self.pane(name).has_focus_within and self.pane(name).size)

    async def target(self, name, nth=0):
        """Click a control on the console."""
        console = self.pane("Console")
        control = [control for control in console.controls if control.name == name][nth]
        await self.pilot.click(console.children[0], control.region.offset)
        await self.rest()


@asynccontextmanager
async def using(session=None, size=LARGE, **options):
    async with DebuggerApp(session, **options).run_test(size=size) as pilot:
        user = User(pilot)
        await user.sees("Anovarium")
        yield user
