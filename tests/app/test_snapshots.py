"""The debugger's screen, character for character, as it stands in `snapshots/`.

After a change that is meant, run these tests with `ANOVARIUM_SNAPSHOTS=renew`, and read the difference before you
commit it.
"""

import asyncio
import os
import time
from pathlib import Path

import pytest

from anovarium import open_session
from tests.app.rig import LARGE, PATIENCE, SMALL, piloted, using

SNAPSHOTS = Path(__file__).with_name("snapshots")
MOMENTS = {"hiaov": "goto 40000", "lamm": "goto 57000", "type1": "goto 5000"}


def screen_of(user):
    return "".join(f"{line.rstrip()}\n" for line in user.text().split("\n"))


@pytest.mark.parametrize("size", [LARGE, SMALL], ids=["large", "small"])
@pytest.mark.parametrize("exhibit", MOMENTS)
@piloted
async def test_the_screen_in_the_middle_of_a_run(exhibit, size):
    snapshot = SNAPSHOTS / f"{exhibit}-{size[0]}x{size[1]}.txt"
    async with using(open_session(exhibit), size) as user:
        await user.enter(MOMENTS[exhibit])
        if os.environ.get("ANOVARIUM_SNAPSHOTS") == "renew":
            await asyncio.sleep(3)
            snapshot.write_text(screen_of(user), "utf-8")
        expected, deadline = snapshot.read_text("utf-8"), time.monotonic() + PATIENCE
        while screen_of(user) != expected and time.monotonic() < deadline:  # the cross-check arrives from a thread
            await asyncio.sleep(0.02)
        assert screen_of(user) == expected
