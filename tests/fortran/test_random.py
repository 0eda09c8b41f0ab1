"""Quick, seeded runs of the fuzzers, and of the comparison with gfortran."""

import shutil

import pytest

from tests.fortran.fuzzing import try_format, try_namelist, try_source
from tests.fortran.random_programs import both_outputs


@pytest.mark.parametrize("trial", [try_source, try_format, try_namelist])
def test_damaged_input_gives_a_result_a_named_stop_or_a_clear_error(trial):
    assert {trial(seed).kind for seed in range(300)} > {"ran"}


@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
@pytest.mark.parametrize("seed", range(5))
def test_a_random_program_prints_what_it_does_under_gfortran(seed, tmp_path):
    ours, theirs = both_outputs(seed, tmp_path)
    assert ours == theirs
