"""A quick, seeded run of the fuzzer."""

from tests.miller.fuzzing import try_deck


def test_a_damaged_deck_is_refused_or_has_every_figure_accounted_for():
    assert {try_deck(seed).kind for seed in range(100)} == {"ran", "stopped", "refused"}
