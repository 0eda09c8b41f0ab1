import errno
from pathlib import Path

import pytest

from anovarium import InputError
from anovarium.files import write_file


def test_a_full_disk_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    target = tmp_path / "deck.txt"
    write_file(target, "old")

    def half_written(path, data):
        path.write_text("ne")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", half_written)
    with pytest.raises(InputError, match=r"deck\.txt: cannot be written: No space"):
        write_file(target, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("deck.txt", "old")]


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "link").symlink_to("real")
    write_file(tmp_path / "link", "new")
    assert (tmp_path / "real").read_text() == "new"
