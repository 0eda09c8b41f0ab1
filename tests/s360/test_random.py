"""Quick, seeded runs of the fuzzers."""

import pytest

from tests.s360.fuzzing import digest, try_assembler, try_deck, try_storage


def test_mangled_source_is_assembled_or_refused():
    kinds = [try_assembler(seed).kind for seed in range(2400)]
    assert set(kinds) == {"assembled", "refused"}
    assert 100 < kinds.count("assembled") < 2000


@pytest.mark.machine
def test_a_mangled_deck_gives_a_result_a_named_stop_or_a_clear_error():
    assert {try_deck(seed).kind for seed in range(400)} == {"ran", "stopped", "refused"}


@pytest.mark.machine
def test_random_storage_gives_only_named_stops_and_the_same_ones_compiled_and_uncompiled():
    """The digest is a record of the uncompiled CPU, not an outside reference. Both builds must come to it."""
    assert digest(map(try_storage, range(12))) == "f7b75af645fc3906"
