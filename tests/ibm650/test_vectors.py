import copy

import pytest

from simulators.ibm650.operations import OPS
from tests.conformance import failures, read_vectors
from tests.support import VECTORS

pytestmark = pytest.mark.machine


@pytest.fixture(scope="module")
def vectors():
    return read_vectors(VECTORS / "ibm650.jsonl.gz")


def test_every_vector_gives_its_state_and_word_times(vectors):
    assert len(vectors) == 3976
    assert failures("ibm650", vectors) == []


def test_the_vectors_complete_every_operation_that_needs_no_optional_equipment(vectors):
    completed = {int(vector["after"]["pr"][:2]) for vector in vectors if vector["stop"] is None}
    assert completed == {code for code, op in OPS.items() if not op.option}


@pytest.mark.parametrize("field", ["next", "acc", "rem", "dist", "ov", "ir", "ring", "pr", "mem", "punched"])
def test_a_wrong_expectation_is_reported(vectors, field):
    vector = copy.deepcopy(vectors[0])
    vector["after"][field] = "wrong"
    vector["wt"] += 1
    (report,) = failures("ibm650", [vector])
    assert f"{field} is" in report
    assert "wt is" in report
