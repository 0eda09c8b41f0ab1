import os
import shutil
import time
from importlib.util import find_spec

import pytest

import anovarium
from anovarium.live.runtime import cache_folder, read_runtime
from tests.archive.rig import FIXTURES
from tests.live.browser import DESKTOP, chromium, chromium_path, served
from tests.live.visiting import Visit, endless_exhibit


def lacking(what):
    """Skip the test, except where everything is meant to have been installed."""
    if os.environ.get("ANOVARIUM_TEST_LIVE") == "required":
        pytest.fail(what)
    pytest.skip(what)


@pytest.fixture(scope="session")
def runtime():
    """The folder of the runtime's files. No test fetches them."""
    try:
        read_runtime(cache_folder())
    except anovarium.InputError:
        lacking("the browser runtime is not in the cache; `anovarium gallery --live` fetches it")
    return cache_folder()


@pytest.fixture(scope="session")
def site(runtime, tmp_path_factory):
    """A live gallery of an exhibit of each machine, and of two curators' exhibits. Parallel workers share it."""
    base = tmp_path_factory.getbasetemp()
    home = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "live-site"
    try:
        home.mkdir()
    except FileExistsError:
        while not (home / "done").exists():
            time.sleep(0.2)
        return home / "site"
    try:
        folders = shutil.copytree(FIXTURES / "exhibit-v1", home / "factorial"), endless_exhibit(home)
        anovarium.gallery(home / "site", "hiaov", "lamm", "ballat", *folders, live=True, runtime=runtime, notify=print)
    finally:
        (home / "done").touch()
    return home / "site"


@pytest.fixture(scope="module")
def browser():
    if not (chromium_path() and find_spec("playwright")):
        lacking("Chromium or Playwright is not installed")
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def server(site):
    with served(site) as address:
        yield address


@pytest.fixture
def visit(browser):
    """Open a live page. The test fails if it throws, breaks its own policy, or asks for anything outside its folder."""
    visits = []

    def opened(folder, page, **settings):
        visits.append(Visit(browser.new_context(**{"viewport": DESKTOP} | settings), folder, page))
        return visits[-1]

    yield opened
    for each in visits:
        each.page.context.close()
        assert not each.faults
