"""The application: it opens jobs, and moves between the gallery and a workbench."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path

from textual import events
from textual.app import App, SystemCommand
from textual.message import Message
from textual.screen import Screen

from anovarium.api.debug import open_session
from anovarium.app.colours import THEME
from anovarium.app.gallery import Gallery, machine_exhibits
from anovarium.app.kiosk import KioskWorkbench, Schedule
from anovarium.app.threads import in_thread
from anovarium.app.workbench import Workbench
from anovarium.files import write_file
from programs.framework import catalog
from simulators.debug.session import Session
from simulators.errors import InputError


class DebuggerApp(App[None]):
    TITLE = "Anovarium"
    CSS_PATH = "app.tcss"

    @dataclass
    class Opened(Message):
        session: Session

    def __init__(
        self,
        session: Session | None = None,
        kiosk: bool = False,
        history: bool = True,
        max_instructions: int | None = None,
        schedule: Schedule = Schedule(),  # noqa: B008 (it cannot be changed)
        clock: Callable[[], float] = time.monotonic,
        exhibits: Sequence[str] = (),
    ) -> None:
        # Under NO_COLOR Textual would still paint in greys, unless it is told to use the terminal's own colours.
        super().__init__(ansi_color="NO_COLOR" in os.environ)
        self.register_theme(THEME)
        self.theme = THEME.name
        self.animation_level = "none"
        self.kiosk = kiosk
        self._first = session
        self._open_session = partial(open_session, history=history, max_instructions=max_instructions, kiosk=kiosk)
        self._schedule, self._clock = schedule, clock
        names = exhibits or [manifest.name for manifest in machine_exhibits()]
        self._exhibits = {name: catalog.manifest(name) for name in names}  # by their names or folders
        self._exhibit = ""  # the last one opened
        self._touched: float | None = None  # when a visitor last used the kiosk

    async def on_mount(self) -> None:
        session, self._first = self._first, None
        if self.kiosk:
            self.set_interval(self._schedule.tick, self._reset_if_idle)
            self._touched = self._clock() if session and session.target.spec.kind == "blank" else None
        if session:
            await self._show(session)
        elif self.kiosk:
            self._play_next()
        else:
            await self.push_screen(Gallery(self._exhibits))

    def get_system_commands(self, screen: Screen[object]) -> Iterator[SystemCommand]:
        """List the palette's commands. Textual's own are left out, for one of them writes a file."""
        if isinstance(screen, Workbench):
            yield from screen.palette()
        elif not self.kiosk:
            yield SystemCommand("Quit", "Leave the debugger.", self.exit)
        if not self.kiosk:
            save = partial(self.set_timer, 0.1, self._save_picture)  # once the palette has gone
            yield SystemCommand("Screenshot", "Save the screen as an SVG file in the current folder.", save)

    def _save_picture(self) -> None:
        path = next(path for number in count(1) if not os.path.lexists(path := Path(f"anovarium-{number}.svg")))
        try:
            write_file(path, self.export_screenshot())
        except InputError as error:
            self.notify(str(error), severity="error", markup=False)
        else:
            self.notify(f"Saved the screen in {path}.", markup=False)

    def action_help_quit(self) -> None:
        """Ctrl+C tells how to quit, which a kiosk keeps to itself."""
        if not self.kiosk:
            super().action_help_quit()

    # Opening jobs

    def on_gallery_chosen(self, chosen: Gallery.Chosen) -> None:
        self._open(chosen.exhibit, chosen.machine)

    def on_workbench_gallery_wanted(self) -> None:
        self.push_screen(Gallery(self._exhibits, self.kiosk, over_a_job=True))

    def _open(self, exhibit: str | None, machine: str | None = None) -> None:
        """Open an exhibit or a blank machine. Compiling a FORTRAN exhibit takes a moment, so a thread does it."""

        def prepare() -> None:
            try:
                self.post_message(self.Opened(self._open_session(exhibit, machine=machine)))
            except InputError as error:
                self.notify(str(error), title=f"Cannot open {exhibit}", severity="error", markup=False)
                self._touched = self._clock()  # a kiosk will go on to the next

        self._exhibit = exhibit or self._exhibit
        in_thread(self, "open", prepare)

    async def on_debugger_app_opened(self, opened: Opened) -> None:
        await self._show(opened.session)

    async def _show(self, session: Session) -> None:
        if session.target.spec.kind == "exhibit":
            self._touched = None  # one that a visitor chose plays to its end
            named = (name for name, manifest in self._exhibits.items() if manifest.name == session.target.spec.name)
            self._exhibit = self._exhibit or next(named, "")
        with self.batch_update():
            while len(self.screen_stack) > 1:
                await self.pop_screen()
            if self.kiosk:
                session.host = None
            await self.push_screen(
                KioskWorkbench(session, self._schedule, self._clock) if self.kiosk else Workbench(session)
            )

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            for screen in self.screen_stack:
                if isinstance(screen, Workbench):
                    screen.driver.make_way()
        if self.kiosk and isinstance(event, events.Key | events.MouseDown | events.Paste):
            self._touched = self._clock()
            for screen in self.screen_stack:
                if isinstance(screen, KioskWorkbench):
                    screen.taken_over = True
        await super().on_event(event)

    # The kiosk

    def on_kiosk_workbench_turn_over(self) -> None:
        self._play_next()

    def _reset_if_idle(self) -> None:
        if self._touched is not None and self._clock() - self._touched >= self._schedule.idle:
            self._play_next()

    def _play_next(self) -> None:
        names = list(self._exhibits)
        self._touched = None
        self._open(names[(names.index(self._exhibit) + 1) % len(names)] if self._exhibit in names else names[0])
