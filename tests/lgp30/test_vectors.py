import copy

import pytest

from simulators.lgp30.operations import OPS
from tests.conformance import failures, read_vectors
from tests.support import VECTORS

pytestmark = pytest.mark.machine


@pytest.fixture(scope="module")
def vectors():
    return read_vectors(VECTORS / "lgp30.jsonl.gz")


@pytest.mark.parametrize(("kind", "count"), [("exec", 3098), ("timing", 1024)])
def test_every_vector_gives_its_state_and_word_times(vectors, kind, count):
    chosen = [vector for vector in vectors if vector["kind"] == kind]
    assert len(chosen) == count
    assert failures("lgp30", chosen) == []


def test_the_vectors_execute_every_order_in_the_table(vectors):
    assert {vector["op"].lower() for vector in vectors} == {op.letter for op in OPS.values()}


@pytest.mark.parametrize("field", ["c", "a", "mem", "stop", "typed", "reader"])
def test_a_wrong_expectation_is_reported(vectors, field):
    vector = copy.deepcopy(next(vector for vector in vectors if vector["op"].lower() == "p"))
    vector["after"][field] = "wrong"
    vector["wt"] += 1
    (report,) = failures("lgp30", [vector])
    assert f"{field} is" in report
    assert "wt is" in report


@pytest.mark.parametrize("field", ["done", "wt"])
def test_a_wrong_time_is_reported(vectors, field):
    (report,) = failures("lgp30", [vectors[-1] | {field: 0}])
    assert f"{field} is" in report
