"""The gallery: every exhibit that runs on a machine, and the machines themselves."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.message import Message
from textual.screen import Screen
from textual.widgets import OptionList, Static

from anovarium.app.actions import FooterEntry
from anovarium.app.bars import KeyBar
from anovarium.app.panes.card import CardPicture
from anovarium.display.portrait import portrait_of
from programs.framework import catalog
from programs.framework.manifest import Manifest
from simulators import catalog as machines

_CARD = "ANOVARIUM   ANALYSIS OF VARIANCE ON THE MACHINES OF 1959 AND 1969".center(80)
_ROOM_FOR_CARD = 32
_FOOTER = (
    FooterEntry("↑↓", "Choose", ""),
    FooterEntry("Enter", "Open", "open"),
    FooterEntry("Tab", "Read on", "app.focus_next"),
    FooterEntry("Esc", "Back to the job", "back"),
    FooterEntry("q", "Quit", "leave"),
)


def machine_exhibits() -> list[Manifest]:
    return [manifest for manifest in catalog.manifests().values() if manifest.machine]


class Gallery(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "Open", priority=True),
        Binding("escape", "back", "Back to the job"),
        Binding("q", "leave", "Quit"),
    ]

    @dataclass
    class Chosen(Message):
        exhibit: str | None
        machine: str | None = None  # for a blank one

    def __init__(self, exhibits: Mapping[str, Manifest], kiosk: bool = False, over_a_job: bool = False) -> None:
        super().__init__()
        self._allowed = {"leave": not kiosk, "back": over_a_job}
        self._titles = {name: machines.new_machine(name).title for name in machines.packages_with("machine")}
        self._exhibits = exhibits  # by their names or folders
        self._entries = [(name, None) for name in exhibits] + [(None, name) for name in self._titles]
        self._prompts = self._new_prompts()
        self._list = OptionList(*self._prompts[: len(exhibits)], None, *self._prompts[len(exhibits) :])
        self._account = Static()
        self._card = CardPicture()

    def _new_prompts(self) -> list[Content]:
        exhibits = [
            Content.assemble(
                (f"{manifest.name:<7} ", "bold"),
                ", ".join([*manifest.author.removesuffix(" Jr.").split()[-1:], *manifest.date[:4].split()]),
                (f"\n          {self._titles[manifest.machine or '']}", "dim"),
            )
            for manifest in self._exhibits.values()
        ]
        blanks = [Content.assemble(("blank   ", "dim"), title) for title in self._titles.values()]
        return [*exhibits, *blanks]

    def compose(self) -> ComposeResult:
        yield Static(Content.assemble((" Anovarium ", "bold $primary"), "choose an exhibit"), id="title")
        yield self._card
        self._list.border_title = "Exhibits"
        yield Horizontal(self._list, VerticalScroll(self._account))
        yield KeyBar()

    def on_resize(self) -> None:
        width, height = self.size
        self._card.show_card(_CARD if height >= _ROOM_FOR_CARD else None, "026", width, height - 20)
        self._card.display = height >= _ROOM_FOR_CARD
        entries = [entry for entry in _FOOTER if self._allowed.get(entry.action, True)]
        self.call_after_refresh(self.query_one(KeyBar).show, entries)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._allowed.get(action, True)

    def on_option_list_option_highlighted(self, highlighted: OptionList.OptionHighlighted) -> None:
        for index, prompt in enumerate(self._prompts):
            sign = "▶ " if index == highlighted.option_index else "  "
            self._list.replace_option_prompt_at_index(index, Content(sign) + prompt)
        exhibit, machine = self._entries[highlighted.option_index]
        self._account.update(_account(self._exhibits[exhibit]) if exhibit else self._blank_account(machine or ""))

    def on_option_list_option_selected(self) -> None:
        self.action_open()

    def action_open(self) -> None:
        self.post_message(self.Chosen(*self._entries[self._list.highlighted or 0]))

    def action_back(self) -> None:
        self.app.pop_screen()

    def action_leave(self) -> None:
        self.app.exit()

    def _blank_account(self, machine: str) -> Content:
        advice = "Its storage is clear. Put words in with `deposit`, or work its console, and run it."
        paragraphs = "\n\n".join([advice, *portrait_of(machine).captions])
        return Content.assemble((f"A blank {self._titles[machine]}\n\n", "bold $primary"), paragraphs)


def _account(manifest: Manifest) -> Content:
    return Content.assemble(
        (f"{manifest.title}\n", "bold $primary"),
        (f"{manifest.credit}\n\n", "$secondary"),
        f"{manifest.account.strip()}\n\n",
        (manifest.citation, "dim"),
    )
