"""The live pages in Chromium. A page takes seconds to start, so each test makes a whole visit."""

import shutil

import pytest

import anovarium
from anovarium.report.anova_table import anova_tables
from anovarium.report.run import tally
from tests.live.browser import PHONE

CONTROLS = ("Run", "Pause", "Step", "Back", "Finish")


def assert_as_native(visitor, exhibit, *data, **options):
    session = anovarium.open_session(exhibit, *data, options=options)
    session.run()
    checks = anovarium.run(exhibit, *data, **options).checks
    assert tally(checks) in visitor.status("figures checked")
    assert visitor.page.inner_text("#digest") == session.machine.digest()
    cells = [cell for table in anova_tables(checks) for row in table.rows for cell in row.cells if cell]
    assert cells
    assert [[figure, verdict.rstrip(",")] for figure, verdict in visitor.figures()] == [
        [cell.machine, cell.verdict] for cell in cells
    ]


@pytest.mark.parametrize("origin", ["server", "file"])
@pytest.mark.parametrize("name", ["hiaov", "lamm", "ballat"])
def test_an_exhibit_runs_to_the_native_digest_and_verdicts(name, origin, visit, site, server):
    visitor = visit(server if origin == "server" else site.as_uri(), f"{name}-live.html")
    visitor.status("Ready")
    assert [visitor.page.get_by_role("button", name=each).count() for each in CONTROLS] == [1] * len(CONTROLS)
    at = int(visitor.page.get_by_role("slider").input_value())
    visitor.press("Step", f"instruction {at + 1:,},")
    visitor.press("Back", "Ready")
    visitor.press("Run", "own pace")
    visitor.button("Pause").click()
    visitor.press("Finish")
    assert_as_native(visitor, name)
    assert int(visitor.page.get_attribute("body", "data-heap")) < 100e6
    assert visitor.page.inner_text("#answer")
    if origin == "file":
        visitor.page.locator("#tables td:nth-child(3) button").first.click()
        assert "comes from" in visitor.wait_for("#why-account p")
        assert visitor.page.locator("#lines .lit mark").count() > 20


def test_a_visitor_changes_the_data_on_a_phone_and_shares_the_moment(visit, server):
    visitor = visit(server, "lamm-live.html", viewport=PHONE, has_touch=True, is_mobile=True, reduced_motion="reduce")
    page = visitor.page
    assert "Further distribution" in page.inner_text("#notice")
    line = page.get_by_label("Line 6", exact=True)
    line.fill(line.input_value().replace("3280", "3980"))
    visitor.button("Analyse these data").tap()
    tape = anovarium.exhibits()[1].folder.joinpath("sample-tape.txt").read_text().replace("3280", "3980")
    assert_as_native(visitor, "lamm", anovarium.Source.of_text("tape", tape))
    assert page.is_hidden("#answer")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    page.fill("#table", "pen\tgain\na\t1\na\tmuch\n")
    visitor.button("Analyse this table").tap()
    assert "much" in visitor.wait_for("#table-form [role=alert]", "cannot")

    table = "pen\t<b>gain</b>\na\t12\na\t15\nb\t21\nb\t29\n"
    page.fill("#table", table)
    visitor.button("Analyse this table").tap()
    visitor.wait_for("#notes", "<b>gain</b>")
    assert_as_native(visitor, "lamm", anovarium.Source.of_text("table", table), response="<b>gain</b>", levels="pen")

    page.get_by_role("slider").fill("30000")
    paused = visitor.status("instruction 30,000,")
    visitor.button("Link to this moment").tap()
    page.wait_for_selector("#link")
    second = visit(server, page.input_value("#link").removeprefix(f"{server}/"))
    assert second.status("Paused") == paused
    assert second.page.get_by_label("Line 1", exact=True).input_value() == "pen\t<b>gain</b>"


def test_the_keyboard_works_the_controls_the_tour_and_the_console(visit, server):
    visitor = visit(server, "hiaov-live.html")
    page = visitor.page
    visitor.status("Ready")
    for key in ("Tab", "Tab", "Enter", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#tour-count").lower().startswith("2 of")
    page.keyboard.press("Escape")
    assert visitor.button("Sound").get_attribute("aria-pressed") == "false"
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    visitor.status("own pace")
    visitor.button("PROGRAM STOP").press("Enter")
    visitor.status("Run presses PROGRAM START")
    page.locator("#console [data-turn=display]").click()
    page.wait_for_selector("#console [data-text=display]:has-text('UPPER')")
    page.locator("#console [data-key=program-start]").click()
    visitor.status("own pace")
    assert "99 exact" in visitor.press("Finish", "figures checked")
    with page.expect_download() as download:
        page.get_by_role("link", name="The output so far").click()
    assert download.value.path().read_text().splitlines() == anovarium.run("hiaov").output["punch"]


def test_a_curators_exhibit_has_its_formula_checked(visit, site):
    folder = site.with_name("factorial")
    name = anovarium.run(folder).exhibit
    visitor = visit(site.as_uri(), f"{name}-live.html")
    visitor.press("Finish")
    assert_as_native(visitor, folder)


def test_an_endless_loop_falls_behind_and_can_be_paused(visit, server):
    visitor = visit(server, "endless-live.html#cards=++0&at=0")
    visitor.press("Run", "cannot keep the real pace")
    visitor.press("Finish", "full speed")
    assert "Paused" in visitor.press("Pause", "Paused")


@pytest.mark.parametrize(("harm", "words"), [("cut", "damaged"), ("removed", "is missing")])
def test_a_damaged_runtime_gives_a_message(harm, words, visit, site, tmp_path):
    copy = shutil.copytree(site, tmp_path / "site")
    piece = next(copy.glob("live/runtime-*.js"))
    if harm == "cut":
        piece.write_bytes(piece.read_bytes()[:5000])
    else:
        piece.unlink()
    visitor = visit(copy.as_uri(), "ballat-live.html")
    assert words in visitor.status("could not be loaded")
    assert visitor.button("Run").is_disabled()
    visitor.faults.clear()  # a script that is cut short throws
