"""The screen for one job. It passes keys and commands to the driver, and the driver's frames to the panes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import ClassVar

from textual import events
from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message
from textual.screen import Screen
from textual.widgets import Static

from anovarium.app import actions, screen_commands
from anovarium.app.account_tree import Accounted, AccountScreen
from anovarium.app.arrangement import ROOM_FOR_ALL, Arrangement
from anovarium.app.bars import Banner, KeyBar, RegisterBar, TabBar, TitleBar
from anovarium.app.command_line import CommandLine
from anovarium.app.consoles.console import Console
from anovarium.app.driver import FRAME_SECONDS, Completed, Driver, FrameReady, LogLines
from anovarium.app.help import HelpScreen
from anovarium.app.machine_view import view_of
from anovarium.app.panes.check import CheckPane
from anovarium.app.panes.code import CodePane
from anovarium.app.panes.hopper import HopperPane
from anovarium.app.panes.log import LogPane
from anovarium.app.panes.output import OutputPane
from anovarium.app.panes.pane import Pane, Wanted
from anovarium.app.panes.source import SourcePane
from anovarium.app.panes.storage import StoragePane
from anovarium.app.panes.tape import TapePane
from anovarium.app.reply import Reply
from anovarium.app.threads import in_thread
from anovarium.display.pacing import SPEEDS
from simulators.debug import interpreter
from simulators.debug.commands.why import account_of
from simulators.debug.session import Session
from simulators.debug.timeline import Interrupted
from simulators.errors import InputError


class Workbench(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [*actions.bindings(), Binding("ctrl+c", "pause", show=False, priority=True)]

    class GalleryWanted(Message):
        """The user would like another exhibit."""

    def __init__(self, session: Session, kiosk: bool = False) -> None:
        super().__init__()
        self.kiosk = kiosk
        self.commands = interpreter.offered(session)
        self.driver = Driver(session, self.post_message)
        self.frame = self.driver.frame
        self.zoomed = False
        self._build()

    def _build(self) -> None:
        self.arrangement = Arrangement(self.frame)
        self.title_bar, self.tab_bar, self.register_bar = TitleBar(), TabBar(), RegisterBar()
        self.reply, self.banner, self.key_bar = Reply(), Banner(), KeyBar()
        self.command_line = CommandLine(self.action_leave_command_line)
        self.log_pane = next(pane for pane in self.arrangement.panes if isinstance(pane, LogPane))
        self.check_pane = next((pane for pane in self.arrangement.panes if isinstance(pane, CheckPane)), None)
        self._rows = [Horizontal(*(pane for slot in row for pane in slot)) for row in self.arrangement.rows]
        self._shown: list[Pane] = []
        self._accounted: Accounted | None = None  # the latest
        for row, name in zip(self._rows, ("top", "middle", "bottom"), strict=True):
            row.add_class(name)
        self.set_classes([self.frame.machine.name, "fortran" if self.frame.job.source else "machine-code"])

    def compose(self) -> ComposeResult:
        yield from (self.title_bar, self.tab_bar, self.register_bar, *self._rows, self.reply, self.banner)
        yield Horizontal(Static(">", id="prompt"), self.command_line, id="entry")
        yield self.key_bar

    def on_mount(self) -> None:
        in_thread(self, "machine", self.driver.serve)
        self.set_interval(FRAME_SECONDS / 3, self._look_for_frame)
        self._begin()

    def on_unmount(self) -> None:
        self.driver.close()

    def _begin(self) -> None:
        first = SourcePane if self.frame.job.source else Console
        self.choose(next(pane for pane in self.arrangement.panes if isinstance(pane, first)))

    # Drawing

    def _look_for_frame(self) -> None:
        if self.driver.frame is not self.frame:
            self.post_message(FrameReady())  # so that it waits its turn among the other messages

    async def on_frame_ready(self) -> None:
        frame = self.driver.frame
        if frame is self.frame:
            return
        other_job, self.frame = frame.target.spec != self.frame.target.spec, frame
        if other_job:  # `restore` can bring any job, on any machine
            lines, history = self.log_pane.lines, self.command_line.history
            self.driver.call(lambda session: setattr(self, "commands", interpreter.offered(session)))
            self._build()
            self.log_pane.lines = lines
            self.command_line.history += history
            await self.recompose()
            self._begin()
        self._draw()

    def _draw(self) -> None:
        frame = self.frame
        for pane in self._shown:
            pane.show(frame)
        if self.check_pane:
            self.check_pane.consider(frame)
        self.title_bar.show(frame)
        self._draw_banner()
        if self.register_bar.display:
            self.register_bar.show(frame)
        self._draw_menus()

    def _draw_banner(self) -> None:
        explanation, check = self.frame.explanation, self.check_pane
        if check and explanation.tone == "done" and (outcome := check.outcome()):
            text = f"{explanation.text} Cross-check (pane {self.arrangement.panes.index(check) + 1}): {outcome}."
            explanation = explanation._replace(text=text, tone="done" if check.passed else "fault")
        self.banner.show(explanation)

    def _draw_menus(self) -> None:
        panes, chosen = self.arrangement.panes, self.arrangement.chosen
        names = [pane.tab() if self.size.width >= ROOM_FOR_ALL.width else pane.NAME for pane in panes]
        self.tab_bar.show(self.frame, names, [pane in self._shown for pane in panes], panes.index(chosen))
        typing = self.focused is self.command_line
        self.key_bar.show(actions.footer_of_command_line() if typing else actions.footer(self.key_actions, self.kiosk))

    def on_check_pane_checked(self) -> None:
        self._draw_banner()
        self._draw_menus()

    # Arranging

    def choose(self, pane: Pane) -> None:
        self.arrangement.choose(pane)
        self._arrange()
        pane.take_keyboard()

    def _arrange(self) -> None:
        width, height = self.app.size
        alone = self.zoomed or width < ROOM_FOR_ALL.width or height < ROOM_FOR_ALL.height
        self._shown = self.arrangement.shown(alone)
        self.set_class(alone, "alone")
        for pane in self.arrangement.panes:
            pane.display = pane in self._shown
        for row in self._rows:
            row.display = any(pane in self._shown for pane in row.children)
        self.register_bar.display = alone and not self.kiosk  # whose captions need the room
        self._draw()
        self.call_after_refresh(self._draw)

    def on_resize(self) -> None:
        self._arrange()

    def on_descendant_focus(self) -> None:
        for pane in self._shown:
            if pane.has_focus_within and not self.has_class("alone"):
                self.arrangement.choose(pane)
        self._draw_menus()

    def on_source_pane_pointed(self, pointed: SourcePane.Pointed) -> None:
        self.query_one(CodePane).aim_at(pointed.address)

    # Commands and replies

    def on_wanted(self, wanted: Wanted) -> None:
        self.reply.display = False
        if isinstance(wanted.command, str):
            self.driver.obey(wanted.command, echo=False)
        else:
            self.driver.operate(wanted.command)

    def on_command_line_entered(self, entered: CommandLine.Entered) -> None:
        self.reply.display = False
        name, _, rest = entered.text.strip().partition(" ")
        if entered.typed:
            self.driver.type(entered.text if entered.text.endswith("'") else f"{entered.text}'")
        elif name.lower() in screen_commands.OWN_COMMANDS:
            self.on_log_lines(LogLines([entered.text], "command"))
            try:
                getattr(self, f"action_{name.lower()}")(rest.strip())
            except InputError as error:
                self.on_log_lines(LogLines([str(error)], "error"))
        elif entered.text.strip().lower() in ("help", "h", "?"):
            self.action_help()
        else:
            self.driver.obey(entered.text)

    def on_command_line_unfinished(self, unfinished: CommandLine.Unfinished) -> None:
        self.driver.complete(unfinished.text)

    def on_completed(self, completed: Completed) -> None:
        choices = sorted([*completed.choices, *screen_commands.completions(completed.line)])
        self.command_line.offer(completed.line, choices)
        if len(choices) > 1:
            self.on_log_lines(LogLines([" ".join(choice.split()[-1] for choice in choices)], "reply"))

    def action_leave_command_line(self) -> None:
        if self.frame.activity == "working":
            self.driver.pause()  # as the banner has promised
        self.reply.display = False
        self.arrangement.chosen.take_keyboard()

    def on_log_lines(self, message: LogLines) -> None:
        self.log_pane.add(message)
        log = self.log_pane
        read_in_log = log.has_room_for(message) or (log.display and self.has_class("alone"))
        if message.voice in ("reply", "error") and not read_in_log:
            self.reply.show(message, self.arrangement.panes.index(log) + 1)

    def on_rows_moved(self) -> None:
        self.reply.display = False

    def on_quit_requested(self) -> None:
        self.action_leave()

    def on_paste(self, paste: events.Paste) -> None:
        self.command_line.begin(paste.text.strip().partition("\n")[0])

    # The table of actions

    @property
    def key_actions(self) -> list[actions.KeyAction]:
        """Those that this job can use."""
        available = {
            "source": bool(self.frame.job.source),
            "keyboard": bool(view_of(self.frame.machine.name).typing_stops),
        }
        return [
            action
            for action in actions.KEY_ACTIONS
            if (available | {"": True, "no-kiosk": not self.kiosk})[action.needs]
        ]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "key_action" or actions.BY_NAME[str(parameters[0])] in self.key_actions

    def action_key_action(self, name: str) -> None:
        self.reply.display = False
        if command := actions.BY_NAME[name].command:
            self.driver.obey(command, echo=False)
        else:
            getattr(self, f"action_{name}")()

    def palette(self) -> Iterator[SystemCommand]:
        for action in self.key_actions:
            yield SystemCommand(
                action.title, f"{action.help} ({action.key_names})", partial(self.action_key_action, action.name)
            )
        for speed in SPEEDS:
            yield SystemCommand(f"Speed: {speed}", "Set the speed of a run.", partial(self.action_speed, speed))
        for pane in self.arrangement.panes:
            yield SystemCommand(f"Show: {pane.NAME}", "Go to this pane.", partial(self.choose, pane))
        for command in self.commands:
            begin = partial(self.command_line.begin, f"{command.name} ")
            yield SystemCommand(f"Command: {command.name}", command.help, begin, discover=False)

    def action_run(self) -> None:
        self.driver.run_or_pause()

    def action_pause(self) -> None:
        self.driver.pause()

    def action_next(self) -> None:
        self.driver.obey("over" if self.frame.job.source else "next", echo=False)

    def action_slower(self) -> None:
        self.driver.set_speed(lambda speed: SPEEDS[max(0, SPEEDS.index(speed) - 1)])

    def action_faster(self) -> None:
        self.driver.set_speed(lambda speed: SPEEDS[min(len(SPEEDS) - 1, SPEEDS.index(speed) + 1)])

    def action_cycle_speed(self) -> None:
        self.driver.set_speed(lambda speed: SPEEDS[SPEEDS.index(speed) - 1])

    def action_speed(self, name: str) -> None:
        if not (named := [speed for speed in SPEEDS if speed == name.lower()]):
            raise InputError(f"there is no speed {name[:40]!r}; choose from {', '.join(SPEEDS)}")
        self.driver.set_speed(lambda _: named[0])

    def action_view(self, text: str) -> None:
        address = self.frame.machine.parse_address(text)
        code, storage = self.query_one(CodePane), self.query_one(StoragePane)
        if storage not in self._shown and code not in self._shown:
            self.arrangement.choose(code)
            self._arrange()
        for pane in (code, storage):
            pane.aim_at(address)

    def action_go_on(self) -> None:
        self.driver.operate(_key_that_goes_on)

    def action_operator(self) -> None:
        self.driver.operate(lambda session: f"operator {'off' if session.attended else 'on'}")

    def action_why(self) -> None:
        """With no figure chosen, show the last account again: going to one of its steps takes the figure away."""

        def ask(session: Session) -> None:
            with suppress(Interrupted):
                self.post_message(Accounted(account_of(session, figure)))

        if figure := self.arrangement.chosen.figure():
            self.driver.pause()
            self.driver.call(ask)
        elif self._accounted:
            self.on_accounted(self._accounted)
        else:
            self.on_log_lines(LogLines(["choose a figure in the Output or the Check pane, and then press y"], "error"))

    def on_accounted(self, accounted: Accounted) -> None:
        def go(instruction: int | None) -> None:
            if instruction is not None:
                self.driver.obey(f"goto {instruction}", echo=False)

        self._accounted = accounted
        inputs = [entry for entry in accounted.account["inputs"] if entry["device"] == "reader"]
        lit = frozenset(position for entry in inputs for position in entry["positions"])
        for pane in self.arrangement.panes:
            if isinstance(pane, HopperPane | TapePane):
                if lit:
                    self.choose(pane)
                self.call_after_refresh(pane.light, lit)
        self.app.push_screen(AccountScreen(accounted.account), go)

    def action_type(self) -> None:
        if not (page := self.query_one(OutputPane)).display:
            self.arrangement.choose(page)
            self._arrange()
        self.command_line.begin(typing=True)

    def action_command(self) -> None:
        self.command_line.begin()

    def action_pane(self, number: int) -> None:
        self.reply.display = False
        if number < len(self.arrangement.panes):
            self.choose(self.arrangement.panes[number])

    def action_zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.choose(self.arrangement.chosen)

    def action_gallery(self) -> None:
        self.driver.pause()
        self.post_message(self.GalleryWanted())

    def action_help(self) -> None:
        self.app.push_screen(HelpScreen(self.key_actions, self.arrangement.panes, self.commands))

    def action_leave(self) -> None:
        if self.kiosk:
            self.action_gallery()
        else:
            self.app.exit()


def _key_that_goes_on(session: Session) -> str:
    if not session.stop:
        raise InputError("the machine is not at a stop; Space runs it")
    if not session.stop.key:
        raise InputError("no console key continues from this stop; step back or reset")
    return f"press {session.stop.key}"
