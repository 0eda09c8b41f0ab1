import copy

import pytest

from simulators.s360 import actions
from simulators.s360.operations import OPS
from tests.conformance import failures, read_vectors
from tests.support import VECTORS

pytestmark = pytest.mark.machine


@pytest.fixture(scope="module")
def vectors():
    return read_vectors(VECTORS / "s360.jsonl.gz")


def test_every_vector_gives_its_state(vectors):
    assert len(vectors) == 6096
    assert failures("s360", vectors) == []


def test_the_vectors_name_every_unprivileged_operation_as_the_table_does(vectors):
    named = {(int(vector["code"][:2], 16), vector["op"]) for vector in vectors}
    assert named >= {(op.code, op.mnemonic) for op in OPS.values() if op.action < actions.SET_SYSTEM_MASK}


@pytest.mark.parametrize("field", ["cc", "pm", "pc", "r", "f", "mem", "int"])
def test_a_wrong_expectation_is_reported(vectors, field):
    vector = copy.deepcopy(vectors[0])
    vector["after"][field] = "wrong"
    (report,) = failures("s360", [vector])
    assert f"{field} is" in report
