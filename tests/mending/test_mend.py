"""The search for misread characters, on our exhibits and on curators' folders."""

import json

import pytest

import anovarium
from anovarium import InputError, Source
from anovarium.records import Change
from anovarium.report.mending import mending_lines
from programs.framework import catalog
from tests.exhibits.specimens import COUNT, SQUARES, specimen
from tests.support import command


def misread(exhibit, *slips, name="scan.txt"):
    """An exhibit's main listing with some texts replaced, and the place and true reading of each wrong character."""
    chosen = catalog.exhibit(exhibit)
    true = text = chosen.file(chosen.manifest.main_listing).text()
    for right, wrong in slips:
        assert right in text
        text = text.replace(right, wrong, 1)
    pairs = enumerate(zip(true.split("\n"), text.split("\n"), strict=True), 1)
    truth = [
        (line, at + 1, new[at], old[at]) for line, (old, new) in pairs for at in range(len(old)) if old[at] != new[at]
    ]
    return Source.of_text(name, text), truth


def places(repair):
    return [change[1:5] for change in repair.changes]


def folder(tmp_path, kind, *slips):
    """A curator's exhibit, whose page came from the true program."""
    brought = specimen(kind, tmp_path)
    page = brought.output("page").encode()
    for right, wrong in slips or [brought.misreading]:
        brought.program.write_text(brought.program.read_text().replace(right, wrong, 1))
    brought.exhibit(tmp_path / "x", page)
    return tmp_path / "x", brought


@pytest.mark.parametrize(
    "exhibit, slips",
    [
        ("hiaov", [("2019811434", "2019813434")]),
        ("hiaov", [("6519551309", "65195S1309")]),
        ("hiaov", [("0016470007", "0016420007")]),  # where a card is loaded
        ("lamm", [("0036  B0034", "0036  R0034")]),
        ("lamm", [("0023  xR0308", "0O23  xR0308"), ("0030  Y0034", "0030  Y0O34")]),
        ("type1", [("SS=SS+TT(I)*TT(I)", "SS=SS+TI(I)*TT(I)")]),
        ("type1", [("ANALYSIS OF", "ANALYSXS OF")]),
    ],
)
def test_the_true_reading_comes_first(exhibit, slips):
    listing, truth = misread(exhibit, *slips)
    found = anovarium.mend(exhibit, listing, jobs=1, progress=stop_at_a_fit)
    assert places(found.repairs[0]) == truth
    assert {change.file for change in found.repairs[0].changes} == {"scan.txt"}


def stop_at_a_fit(progress):
    if progress.fits:
        raise KeyboardInterrupt


@pytest.mark.parametrize("kind", ["ibm650", "lgp30", "s360", "fortran"])
def test_a_folder_is_mended_only_when_asked(tmp_path, kind):
    slips = [("p4200", "p4800")] if kind == "lgp30" else []
    home, brought = folder(tmp_path, kind, *slips)
    program = home / brought.program.name
    before = program.read_bytes()
    found = anovarium.mend(home, jobs=1)
    assert found.ending == "finished" and program.read_bytes() == before
    right, wrong = slips[0] if slips else brought.misreading
    true = [(new, old) for old, new in zip(right, wrong, strict=True) if old != new]
    number = [[change[3:5] for change in repair.changes] for repair in found.repairs].index(true) + 1
    assert number <= 3
    done = command("mend", home, "--write", "--repair", number, "--jobs", 1)
    assert done.returncode == 0, done.stdout
    assert program.read_text() == before.decode().replace(wrong, right, 1)
    assert anovarium.verify(home).ok
    assert [trial.outcome for trial in anovarium.audit(home).trials] == ["needed"]


def test_three_faults_are_followed_one_after_another(tmp_path):
    home, _ = folder(tmp_path, "fortran", ("DO 20", "D0 20"), ("N*N", "N+N"), ("SQUARES", "SQUAREZ"))
    best = anovarium.mend(home, jobs=1).repairs[0]
    assert places(best) == [(2, 24, "Z", "S"), (3, 8, "0", "O"), (6, 12, "+", "*")]


def test_assembler_source(tmp_path):
    brought = specimen("lgp30", tmp_path)
    page = brought.output("page").encode()
    (source := tmp_path / "count.asm").write_text(COUNT.replace("S    LIMIT", "S    LIM1T"))
    brought._replace(program=source).exhibit(tmp_path / "x", page)
    assert places(anovarium.mend(tmp_path / "x", jobs=1).repairs[0]) == [(9, 16, "1", "I")]


def test_the_sample_is_searched_on_request(tmp_path):
    brought = specimen("fortran", tmp_path)
    page = brought.output("page").encode()
    brought.data.write_text("  2\n 17\n  7\n")
    brought.exhibit(tmp_path / "x", page)
    found = anovarium.mend(tmp_path / "x", sample=True, jobs=1, progress=stop_at_a_fit)
    assert found.repairs[0].changes == [Change("cards.txt", 2, 3, "7", "1", " 17")]


def test_it_says_when_nothing_fits(tmp_path):
    home, _ = folder(tmp_path, "s360", ("002A", "1128"))
    found = anovarium.mend(home, max_changes=1, jobs=1)
    assert (found.ok, found.repairs, found.tried_every_single_change) == (False, [], True)
    assert "No single change fits" in " ".join(mending_lines(found))


def test_equal_readings_are_owned_up_to_and_not_written(tmp_path):
    home, _ = folder(tmp_path, "fortran", ("(5,10)", "(5,16)"))
    done = command("mend", home, "--write", "--json", "--jobs", 2)
    found = json.loads(done.stdout)
    changes = [[each["line"], each["reading"]] for repair in found["repairs"] for each in repair["changes"]]
    assert sorted(changes) == [[4, "0"], [5, "6"]]
    assert (done.returncode, found["equal"], found["written"]) == (1, 2, [])
    assert "fit equally" in found["notes"][0] and any("no proof" in note for note in found["notes"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_places_are_those_of_the_user_s_file_and_its_bytes_are_kept(tmp_path, encoding):
    home, _ = folder(tmp_path, "fortran")
    text = "C caf\xe9\n\n" + SQUARES.replace("      M = N*N + 100", "\tM = N*N + 1O0  ")
    (scan := tmp_path / "my scan.txt").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    found = json.loads(command("mend", home, "--listing", scan, "--write", "--json", "-j", 1).stdout)
    (change,) = found["repairs"][0]["changes"]
    assert [change[key] for key in ("file", "line", "column", "scanned", "reading")] == [str(scan), 8, 13, "O", "0"]
    assert scan.read_bytes() == text.replace("1O0", "100").replace("\n", "\r\n").encode(encoding)


def test_an_interruption_and_the_time_limit_keep_what_was_found():
    listing, truth = misread("lamm", ("0023  xR0308", "0O23  xR0308"))
    found = anovarium.mend("lamm", listing, jobs=1, progress=stop_at_a_fit)
    assert (found.ending, places(found.repairs[0])) == ("interrupted", truth)
    found = anovarium.mend("lamm", listing, time_limit=0.001)
    assert (found.ending, found.ok) == ("time-limit", False)


def test_a_sound_listing_needs_nothing():
    found = anovarium.mend("hiaov")
    assert (found.ok, found.fits_as_it_stands, found.repairs, found.trials) == (True, True, [], 0)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["mend", "federer"], "has no listing"),
        (["mend", "hiaov", "--write"], "only a file for --listing"),
        (["mend", "hiaov", "--listing", "absent.txt"], "absent.txt: cannot be read"),
        (["verify", "--listing", "deck.txt"], "name it"),
    ],
)
def test_refusals(arguments, cause):
    done = command(*arguments)
    assert done.returncode == 2 and cause in done.stderr


def test_a_listing_stands_in_for_the_exhibit_s(tmp_path):
    listing, _ = misread("hiaov", ("1869021860", "1869021850"))
    assert anovarium.run("hiaov", listing=listing).ending == "limit"
    verification = anovarium.verify("hiaov", listing)
    assert not verification.ok and any("endless loop" in caveat for caveat in verification.caveats)
    session = anovarium.open_session("hiaov", listing=listing)
    assert session.target.spec.listing["deck.txt"] == listing
    with pytest.raises(InputError, match="cannot go with --listing"):
        anovarium.open_session("hiaov", listing=listing, scanned="1810")
    (tmp_path / "bad.txt").write_bytes(listing.data)
    (tmp_path / "good.txt").write_bytes(misread("hiaov")[0].data)
    (tmp_path / "jobs.toml").write_text('schema = 1\n[[job]]\nname = "j"\nexhibit = "hiaov"\nlisting = "*.txt"\n')
    jobs = anovarium.run_batch(tmp_path / "jobs.toml", tmp_path / "out", jobs=1).jobs
    assert [(job.name, job.status) for job in jobs] == [("j/bad", "limit"), ("j/good", "ok")]
    assert command("run", "hiaov", "--listing", tmp_path / "bad.txt").returncode == 3


def test_an_audit_says_which_characters_are_pinned_down(tmp_path):
    specimen("fortran", tmp_path).exhibit(tmp_path / "x")
    pins = anovarium.audit(tmp_path / "x", characters=True, jobs=1).characters
    (file,) = pins.files
    marks = {line.text.strip(): line.marks.strip() for line in file.lines}
    assert marks["M = N*N + 100"] == "= = === ? ==="  # an ampersand is a plus sign too
    assert marks["10 FORMAT (I3)"] == "== ====== =?=="  # G3 reads an integer too
    assert "?" in marks["30 FORMAT (1H0, I4, I8)"]  # the page does not show the spacing of its lines
    assert (pins.ending, file.untried, file.no_look_alike) == ("finished", 0, 0)
