"""A first visit to each machine's live page, in headless Chromium, from a loopback server."""

import gzip
import shutil
import tempfile
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from anovarium import InputError, gallery
from anovarium.live.runtime import cache_folder, read_runtime
from benchmarks.measure import Row

EXHIBITS = ("hiaov", "lamm", "ballat")
VISITS = 3
_WHEN_RUNNING = """new Promise((resolve) => new MutationObserver(() => {
    if (document.body.dataset.activity == "running") resolve(performance.now());
}).observe(document.body, {attributes: true}))"""
_DRAWN = "performance.getEntriesByName('first-contentful-paint')[0].startTime"


def measure() -> Iterator[Row]:
    if not (shutil.which("chromium") and find_spec("playwright")):
        yield Row("live pages", None, "Chromium or Playwright is not installed")
        return
    try:
        read_runtime(cache_folder())
    except InputError:
        yield Row("live pages", None, "`anovarium gallery --live` has not fetched the runtime")
        return
    rig: Any = import_module("tests.live.browser")
    with tempfile.TemporaryDirectory() as scratch, rig.served(scratch) as address, rig.chromium() as browser:
        gallery(scratch, *EXHIBITS, live=True, notify=lambda note: None)
        visits = {
            name: [_visit(browser, f"{address}/{name}-live.html", rig.DESKTOP) for _ in range(VISITS)]
            for name in EXHIBITS
        }
        largest = max(Path(scratch).glob("*-live.html"), key=lambda page: page.stat().st_size)
        files = [path.read_bytes() for path in (largest, *Path(scratch).glob("live/*.js"))]
    best = {name: list(map(min, zip(*each, strict=True))) for name, each in visits.items()}
    yield Row("live: the console is drawn, slowest page", max(each[0] for each in best.values()), "s", at_most=1)
    for name, (_, running, _) in best.items():
        yield Row(f"live: {name} is running", running, "s", at_most=6)
    yield Row("live: download, with gzip", sum(len(gzip.compress(file)) for file in files) / 1e6, "MB", at_most=12)
    yield Row("live: download, from a server that does not compress", sum(map(len, files)) / 1e6, "MB")
    yield Row("live: WebAssembly heap at the end, largest", max(each[2] for each in best.values()), "MB", at_most=100)


def _visit(browser: Any, address: str, viewport: dict[str, int]) -> tuple[float, float, float]:
    """Press Run at once, with an empty cache. Give the seconds to the picture and to running, and the heap's size."""
    page = browser.new_page(viewport=viewport)
    page.set_default_timeout(120_000)
    page.goto(address)
    page.click("#run")
    running = page.evaluate(_WHEN_RUNNING)
    page.click("#finish")
    page.wait_for_selector("[data-activity=over]")
    figures = page.evaluate(_DRAWN) / 1000, running / 1000, int(page.get_attribute("body", "data-heap")) / 1e6
    page.close()
    return figures
