"""A list with a cursor, of which only the lines in sight are ever made."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar, TypeAlias

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from anovarium.app import colours
from anovarium.app.panes.note import Note
from anovarium.app.panes.pane import Pane
from anovarium.report.text import printable

Pieces: TypeAlias = Sequence[tuple[str, Style]]

_MARGIN = 2  # rows kept in sight beyond the one that is followed


class Rows(ScrollView, can_focus=True):
    """A scrolling list of lines, with a cursor.

    Text is drawn as it is, and never read as markup. The last piece's background runs on to the edge.
    """

    ALLOW_SELECT = False
    ALLOW_MAXIMIZE = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("home", f"move({-(10**9)})", show=False),
        Binding("end", f"move({10**9})", show=False),
        Binding("left", "pan(-8)", show=False),
        Binding("right", "pan(8)", show=False),
    ]

    class Moved(Message):
        """The user has moved the cursor."""

    class Chosen(Message):
        """The user has clicked twice on a row."""

    def __init__(self, line: Callable[[int], Pieces], whole_row_cursor: bool = True, empty: str = "") -> None:
        super().__init__()
        self._empty = [(f" {empty}", colours.FAINT)]
        self._line = line
        self._whole_row_cursor = whole_row_cursor
        self._drawn: dict[int, Pieces] = {}  # by line of the screen
        self._ground = colours.PLAIN
        self.count = 0
        self.cursor = 0
        self.clicked_column = 0

    def fill(self, count: int, width: int = 0) -> None:
        self.count = count
        self.cursor = max(0, min(self.cursor, count - 1))
        size = Size(width, count)
        if size != self.virtual_size:
            # Setting it in the usual way lays out the whole screen again, for every card that is punched.
            self.set_reactive(Rows.virtual_size, size)
            self._scroll_update(size)
        top, (width, height) = self.scroll_offset.y, self.size
        if changed := [y for y, old in self._drawn.items() if y < height and old != self._pieces(top + y)]:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def go(self, row: int, margin: int = _MARGIN) -> None:
        """Put the cursor on a row, and bring it into sight."""
        row = max(0, min(row, self.count - 1))
        if row != self.cursor:
            self.cursor = row
            self.refresh()
        top, height = self.scroll_offset.y, self.scrollable_content_region.height
        margin = min(margin, (height - 1) // 2)
        if height and not top + margin <= row < top + height - margin:
            near = top - 1 <= row <= top + height
            wanted = max(row + margin + 1 - height, min(top, row - margin)) if near else row - height // 3
            self.scroll_to(y=max(0, wanted), animate=False, immediate=True, force=True)

    def render_line(self, y: int) -> Strip:
        width, left, row = self.size.width, self.scroll_offset.x, self.scroll_offset.y + y
        self._drawn[y] = pieces = self._pieces(row)
        segments = [Segment(printable(text).expandtabs(), style) for text, style in pieces]
        edge = Style(bgcolor=pieces[-1][1].bgcolor) if pieces else colours.PLAIN
        strip = Strip(segments).crop_extend(left, left + width, edge)
        if row == self.cursor and row < self.count and self._whole_row_cursor and self.has_focus:
            strip = Strip(Segment.apply_style(strip, post_style=colours.ROW_CURSOR), width)
        return strip.apply_style(self._ground)

    def render_lines(self, crop: Region) -> list[Strip]:
        self._ground = self.rich_style  # which is slow to work out for every line
        return super().render_lines(crop)

    def _pieces(self, row: int) -> Pieces:
        return self._line(row) if row < self.count else () if row else self._empty

    def action_move(self, rows: int) -> None:
        self.go(self.cursor + rows, margin=0)
        self.post_message(self.Moved())

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(1, self.size.height - 1))

    def action_pan(self, columns: int) -> None:
        self.scroll_to(x=self.scroll_offset.x + columns, animate=False, force=True)

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self):
            self.clicked_column = offset.x
            self.action_move(self.scroll_offset.y + offset.y - self.cursor)
            if event.chain == 2:
                self.post_message(self.Chosen())

    def on_resize(self) -> None:
        self.go(self.cursor)


class ListPane(Pane):
    """A pane that is mostly a list. Enter, or a double click, is its `action_choose`."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "choose", show=False)]
    WHOLE_ROW_CURSOR: ClassVar[bool] = True
    EMPTY: ClassVar[str] = ""  # shown while the list is

    def __init__(self) -> None:
        super().__init__()
        self.rows = Rows(self.line, self.WHOLE_ROW_CURSOR, self.EMPTY)
        self.note = Note()
        self._followed: object = None
        self._aim: int | None = None

    def compose(self) -> ComposeResult:
        yield self.rows
        yield self.note

    def line(self, row: int) -> Pieces:
        raise NotImplementedError

    def action_choose(self) -> None:
        """Act on the row under the cursor, in a pane that has a use for it."""

    def aim_at(self, address: int) -> None:
        """Have the next drawing bring an address into sight, in a pane that shows addresses."""
        self._aim = address
        self.redraw()

    def follow(self, sign: object, row: int) -> None:
        """Move the cursor only if `sign` has changed, so that the user can look around while the machine rests."""
        if sign != self._followed:
            self._followed = sign
            self.rows.go(row)

    def on_rows_moved(self) -> None:
        self.redraw()

    def on_rows_chosen(self) -> None:
        self.action_choose()
