"""Remake live.png from a live page itself: `python -m docs.images.live`, in the checkout."""

import tempfile
from pathlib import Path

from anovarium import gallery
from tests.live.browser import DESKTOP, chromium

MOMENT = 43_630  # instructions: the first variable's table is partly punched

with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
    gallery(scratch, "hiaov", live=True, notify=print)
    page = browser.new_page(viewport=DESKTOP)
    page.goto(f"{Path(scratch).as_uri()}/hiaov-live.html#at={MOMENT}")
    page.wait_for_selector("[data-activity=idle]", timeout=120_000)
    page.screenshot(path=Path(__file__).with_suffix(".png"), animations="disabled")
