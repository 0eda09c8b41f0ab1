"""The 533 read-punch, whose two feeds run independently, and the 407. They know nothing of the CPU.

The rates are exact, and the waits are the manual's averages [MAN]. Not modelled: clutch points, the drum position of
the buffers, and jams.
"""

# Compiled by mypyc.
from typing import Final, final

from mypy_extensions import i64

from simulators.ibm650.cards import STRICT

FEED: Final = 3  # cards between the hopper and the stacker

# In word times: a card cycle, and the part of it for which the program is kept waiting.
READ_CYCLE: Final = 3125  # 200 cards a minute
READ_WAIT: Final = 313
PUNCH_CYCLE: Final = 6250  # 100 cards a minute
PUNCH_WAIT: Final = 365


@final
class Reader:
    """The read feed [2E]. Of `cards`, the first `stacked` are in the stacker, and those from `fed` on in the hopper."""

    def __init__(self) -> None:
        self.cards: list[str] = []
        self.stacked: i64 = 0
        self.fed: i64 = 0
        self.running = False  # READ START has been pressed, and the hopper has not emptied since
        self.end_of_file = False
        self.free_at: i64 = 0
        self.load_hub: i64 = 1  # the column in which a 12 punch makes a load card, or wiring.AS_WIRED
        self.blanks: i64 = STRICT  # an index into cards.BLANKS

    def in_hopper(self) -> i64:
        return len(self.cards) - self.fed

    def unread(self) -> i64:
        return len(self.cards) - self.stacked

    def is_ready(self) -> bool:
        return self.running or self.end_of_file

    def press_start(self) -> None:
        """Run cards into the feed; with an empty hopper, run the feed out unread."""
        if self.in_hopper() == 0:
            self.stacked = self.fed
        self.running = True
        self._feed()

    def press_end_of_file(self) -> None:
        """Let the last cards be read with none behind them. The key holds until they have gone [R]."""
        self.end_of_file = self.unread() > 0

    def run_out(self) -> None:
        """Take every unread card out of the hopper and the feed."""
        self.stacked = len(self.cards)
        self._feed()

    def read(self, time: i64) -> str:
        """Take the next card. Only if `is_ready`, and `time` is not before `free_at`."""
        image = self.cards[self.stacked]
        self.stacked += 1
        self.free_at = time + READ_CYCLE
        self._feed()
        return image

    def _feed(self) -> None:
        self.fed = min(self.stacked + FEED, i64(len(self.cards)))
        if self.in_hopper() == 0:
            self.running = False
        if self.unread() == 0:
            self.end_of_file = False


@final
class Punch:
    """The punch feed, which never runs out of blank cards."""

    def __init__(self) -> None:
        self.cards: list[str] = []
        self.free_at: i64 = 0
        self.listed = False  # each card goes on to the 407, which takes none of the 650's time
        self.listing: list[str] = []

    def punch(self, time: i64, image: str) -> None:
        self.cards.append(image)
        self.free_at = time + PUNCH_CYCLE
