"""Every published figure of every exhibit, as a whole process."""

from collections.abc import Iterator

from benchmarks.measure import ANOVARIUM, Row, process


def measure() -> Iterator[Row]:
    done = process([*ANOVARIUM, "verify"])
    yield Row("anovarium verify, all eight exhibits, whole process", done.seconds, "s", at_most=3)
    yield Row("anovarium verify, peak memory", done.megabytes, "MB")
