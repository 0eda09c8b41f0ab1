"""The account of a figure, as a tree over the workbench."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.screen import ModalScreen
from textual.widgets import Tree
from textual.widgets.tree import TreeNode

from anovarium.app import colours
from anovarium.report.text import printable
from simulators.flow import wording

_MOST_INPUTS = 500
_MOST_DEPTH = 100
_OPEN_DEPTH = 4


@dataclass
class Accounted(Message):
    """The driver has worked out an account."""

    account: Mapping[str, Any]


class AccountScreen(ModalScreen[int]):
    """It is dismissed with the count of instructions to go to, if the user has chosen a step."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q,y", "dismiss", "Close")]

    def __init__(self, account: Mapping[str, Any]) -> None:
        super().__init__()
        self._account = account
        self._shown: set[int] = set()

    def compose(self) -> ComposeResult:
        account = self._account
        tree: Tree[int] = Tree(_plain(wording.heading(account)))
        tree.border_title, tree.border_subtitle = "Why", "Enter goes to a step · Space folds · Esc closes"
        tree.auto_expand, tree.guide_depth = False, 2
        root = tree.root.expand()
        if account["steps"]:
            self._add_step(root, account["steps"][-1], 0)
            digits = root.add(_plain(wording.verdict(account)), expand=True, allow_expand=bool(account["losses"]))
            for loss in account["losses"]:
                digits.add_leaf(_plain(wording.loss_line(loss)), loss["instruction"])
        if inputs := account["inputs"]:
            branch = root.add("Inputs, which are lit in the reader", expand=True)
            for entry in inputs[:_MOST_INPUTS]:
                branch.add_leaf(_plain(wording.input_line(entry)))
            if more := inputs[_MOST_INPUTS:]:
                branch.add_leaf(f"and {len(more):,} more")
        for note in account["notes"]:
            root.add_leaf(_plain(note))
        yield tree

    def _add_step(self, parent: TreeNode[int], step: Mapping[str, Any], depth: int) -> None:
        """A step that several others use is unfolded only where it first appears."""
        again = step["number"] in self._shown
        self._shown.add(step["number"])
        detail = " (as above)" if again else f" (from {wording.sources(step)})" if wording.sources(step) else ""
        label = Text.assemble(
            (f"{step['number']}. ", colours.FAINT),
            f"{printable(step['text'])} → ",
            (wording.number(step["value"]), colours.LIT),
            (f"{detail}, at {step['instruction']:,}", colours.FAINT),
        )
        uses = [] if again or depth == _MOST_DEPTH else step["uses"]
        node = parent.add(label, step["instruction"], expand=depth < _OPEN_DEPTH, allow_expand=bool(uses))
        for number in reversed(uses):
            self._add_step(node, self._account["steps"][number - 1], depth + 1)

    def on_tree_node_selected(self, selected: Tree.NodeSelected[int]) -> None:
        if selected.node.data is None:
            selected.node.toggle()
        else:
            self.dismiss(selected.node.data)


def _plain(text: str) -> Text:
    """Keep a user's text from being read as markup."""
    return Text(printable(text))
