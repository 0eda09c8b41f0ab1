"""The colours. None carries a meaning alone: each goes with a shape, a sign or a weight."""

from rich.style import Style
from textual.theme import Theme

THEME = Theme(
    name="anovarium",
    primary="#e0a84c",
    secondary="#6fb3c9",
    accent="#e0a84c",
    foreground="#d8d4c8",
    background="#14171c",
    surface="#1b1f26",
    panel="#272d37",
    success="#8cc98a",
    warning="#e8c35a",
    error="#f07868",
    variables={"footer-key-foreground": "#e0a84c", "footer-background": "#272d37"},
)

PLAIN = Style()
STRONG = Style(bold=True)
FAINT = Style(color="#8790a0")
UNLIT = Style(color="#49515f")
AMBER = Style(color="#e0a84c")
LIT = Style(color="#ffc861", bold=True)
BLUE = Style(color="#6fb3c9")
GOOD = Style(color="#8cc98a")
DOUBT = Style(color="#e8c35a", bold=True)
BAD = Style(color="#f07868", bold=True)

NEXT = Style(color="#ffc861", bgcolor="#3a3220", bold=True)  # the instruction or statement that comes next
CURSOR = Style(reverse=True)
ROW_CURSOR = Style(color="#9cc7d6", bgcolor="#14171c", reverse=True)
RESTING_CURSOR = Style(bgcolor="#272d37")  # in a pane that does not have the keyboard

WINDOW = Style(bgcolor="#222832")  # behind the lamps of one digit
KEY = Style(color="#a9b2c1", bgcolor="#14171c", reverse=True)
START_KEY = Style(color="#8cc98a", bgcolor="#14171c", reverse=True)
STOP_KEY = Style(color="#e58b7f", bgcolor="#14171c", reverse=True)
CHOSEN = Style(color="#14171c", bgcolor="#ffc861", bold=True, underline=True, reverse=False)

GLASS = Style(color="#3f7a52", bgcolor="#08140c")
TRACE = Style(color="#7dff9e", bgcolor="#08140c", bold=True)

CARD = Style(color="#2a2418", bgcolor="#e3d3a4")
CARD_EDGE = Style(color="#e3d3a4")
CARD_PRINT = Style(color="#a8986a", bgcolor="#e3d3a4")
PAPER = Style(color="#1e1c18", bgcolor="#ece6d6")
PAPER_BAR = Style(color="#1e1c18", bgcolor="#d3e2cb")
PAPER_MARGIN = Style(color="#7d7868")
RED_RIBBON = Style(color="#b8231a", bold=True)
