import shutil

from tests.support import CHECKOUT

FIXTURE = CHECKOUT / "tests" / "fixtures" / "jobs-v1"
DECK = (FIXTURE / "decks" / "north.txt").read_text()
ENDLESS = "    1 I = 1\n      GO TO 1\n      END\n"
BRIEF = "      STOP\n      END\n"


def job_file(folder, *jobs):
    """Each job is its keys as TOML, with semicolons for line ends."""
    path = folder / "jobs.toml"
    path.write_text("schema = 1\n" + "".join(f"[[job]]\n{job.replace('; ', chr(10))}\n" for job in jobs), "utf-8")
    return path


def decks(folder, count):
    (folder / "decks").mkdir(exist_ok=True)
    for number in range(count):
        (folder / "decks" / f"{number}.txt").write_text(DECK.replace("0001200000", f"{number:05}00000"))


def with_fixture(folder):
    shutil.copytree(FIXTURE, folder, dirs_exist_ok=True)
    return folder / "jobs.toml"


def tree(folder):
    """Every file with its bytes, hidden ones too."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def statuses(summary):
    return {job.name: job.status for job in summary.jobs}
