"""The runtime's files, the bundle and `--without`, with no browser."""

import base64
import gzip
import json
import re
import shutil
import sys

import pytest

import anovarium
from anovarium.live import runtime as runtimes
from anovarium.live.runtime import PINS, PYODIDE
from tests.support import command


def bundled(site):
    """The names of the files in a gallery's runtime."""
    pieces = [re.search(r'\[(\d+)\] = "(.*)"', path.read_text()).groups() for path in site.glob("live/runtime-*.js")]
    packed = b"".join(base64.b64decode(text) for _, text in sorted(pieces, key=lambda piece: int(piece[0])))
    assert len(packed) < 12e6
    return [name for name, _ in json.loads(gzip.decompress(packed).partition(b"\n")[0])]


def test_the_runtime_holds_no_exhibit_and_no_module_built_for_this_computer(site):
    names = bundled(site)
    assert any(name.endswith("live/player.py") for name in names)
    assert not [name for name in names if re.search("/programs/(lamm|hiaov|miller)/", name)]
    assert all("wasm32" in name for name in names if name.endswith(".so"))


def test_the_gallery_carries_the_licences_and_its_static_pages_have_no_script(site):
    licences = (site / "live/LICENCES.txt").read_text()
    assert all(name in licences for name in ("Mozilla Public", "Python Software Foundation", "NumPy", "Pallets"))
    assert "<script" not in (site / "lamm.html").read_text()
    assert 'href="lamm-live.html"' in (site / "index.html").read_text()


def test_a_notice_is_mentioned_and_without_takes_the_exhibit_out_of_the_folder(runtime, site, tmp_path):
    (tmp_path / "live").mkdir()
    stale = tmp_path / "live/runtime-000000000000.js"
    stale.touch()
    done = command("gallery", "lamm", "--out", tmp_path, "--live", "--runtime", runtime, "--json")
    assert "Further distribution" in done.stderr and "--without lamm" in json.loads(done.stdout)["notes"][0]
    assert (tmp_path / "lamm-live.html").read_bytes() == (site / "lamm-live.html").read_bytes()
    assert not stale.exists()
    assert command("gallery", "lamm", "ballat", "--out", tmp_path, "--without", "lamm").returncode == 0
    assert sorted(path.name for path in tmp_path.glob("*.html")) == ["ballat.html", "index.html"]
    assert "lamm" not in (tmp_path / "index.html").read_text().lower()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"without": "lam"}, "unknown exhibit 'lam'"),
        ({"without": ["ballat"]}, "leaves no exhibit"),
        ({"runtime": "somewhere"}, "needs --live"),
        ({"live": True, "runtime": "nowhere"}, "nowhere: is no folder"),
    ],
)
def test_a_refused_gallery_writes_nothing(options, words, tmp_path):
    with pytest.raises(anovarium.InputError, match=words):
        anovarium.gallery(tmp_path / "site", "ballat", **options)
    assert not (tmp_path / "site").exists()


def test_a_missing_or_altered_file_is_refused(tmp_path):
    for pin in PINS[1:]:
        (tmp_path / pin.file).write_text("not it")
    with pytest.raises(anovarium.InputError, match=f"lacks {PYODIDE.file}$"):
        runtimes.read_runtime(tmp_path)
    (tmp_path / PYODIDE.file).write_text("not it")
    with pytest.raises(anovarium.InputError, match=f"should be {PYODIDE.sha256}"):
        runtimes.read_runtime(tmp_path)


@pytest.fixture
def npm(tmp_path, monkeypatch):
    """Give an empty cache, and a way to put a few lines of Python in the place of npm."""
    monkeypatch.setenv("ANOVARIUM_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(code):
        (tmp_path / "npm").write_text(f"#!{sys.executable}\n{code}\n")
        (tmp_path / "npm").chmod(0o755)

    return install


@pytest.mark.parametrize(
    ("client", "words"),
    [
        (None, "npm is not installed.*--runtime"),
        ("raise SystemExit('npm error code ENOTFOUND')", "npm failed, and said 'npm error code ENOTFOUND'"),
        (f"open({PYODIDE.file!r}, 'w').write('not it')", "is not the pinned file"),
        ("import time; time.sleep(60)", "had not finished"),
    ],
)
def test_a_failed_fetch_gives_a_plain_message_and_caches_nothing(client, words, npm, monkeypatch):
    if client:
        npm(client)
    if words == "had not finished":
        monkeypatch.setattr(runtimes, "FETCH_SECONDS", 0.3)
    with pytest.raises(anovarium.InputError, match=words):
        runtimes.cached_runtime()
    assert not runtimes.cache_folder().exists()


def test_only_a_damaged_file_of_the_cache_is_fetched_again(runtime, npm):
    cache = shutil.copytree(runtime, runtimes.cache_folder())
    (cache / PYODIDE.file).write_text("damaged")
    npm(f"import shutil; shutil.copy({str(runtime / PYODIDE.file)!r}, '.')")
    told = []
    assert runtimes.cached_runtime(told.append) == runtimes.cached_runtime(told.append) == runtimes.read_runtime(cache)
    assert len(told) == 1
