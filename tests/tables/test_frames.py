"""Real data frames give what plain lists of their values would. Each library's tests are skipped where it is absent."""

import numpy as np
import pytest

import anovarium
from analysis.errors import DataError
from analysis.tables.arrays import table_of
from tests.tables.support import ROLES, rows_of

PLAIN = {"site": [*"aaabbb"], "plot": [1, 1, 2, 1, 2, 2], "y": [2.24, 2.65, None, 3.3, 1.9, 2.1]}
TAGS = {"site": ["a", "a", "a"], "plot": [2**60 + 1, 2**60 + 2, None], "y": [1.0, 2.0, None]}


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


@pytest.fixture
def polars():
    return pytest.importorskip("polars")


def assert_plain(*frames):
    def results(data):
        roles = {"response": "y", "levels": ["site", "plot"]}
        analysed, compared = anovarium.analyze("nested", data, **roles), anovarium.compare(data, **roles)
        return analysed.to_json(), compared[0].figures, anovarium.run("hiaov", data, **roles).checks

    assert [rows_of(table_of(frame, ROLES)) for frame in frames] == [rows_of(table_of(PLAIN, ROLES))] * len(frames)
    assert results(frames[0]) == results(PLAIN)


def test_pandas_types_and_indexes_change_nothing(pandas):
    frame = pandas.DataFrame(PLAIN)
    assert_plain(
        frame.convert_dtypes().astype({"site": pandas.CategoricalDtype([*"zba"])}).set_axis([9, 9, 3, 2, 1, 0]),
        frame.astype({"y": "Float32", "plot": "category"}),
        frame.convert_dtypes().astype(object),
        frame.set_index("site"),
        frame.set_index("site", drop=False),
        frame.set_index(["site", "plot"])["y"],
        dict(frame.items()),
    )


def test_polars_types_change_nothing(polars):
    frame = polars.DataFrame(PLAIN)
    assert_plain(
        frame.cast({"site": polars.Categorical, "y": polars.Float32}),
        frame.cast({"site": polars.Enum([*"ba"]), "y": polars.Decimal(9, 2)}),
        frame.fill_null(np.nan),
    )


def test_long_integers_with_a_gap_stay_apart_in_pandas(pandas):
    frame = pandas.DataFrame(TAGS | {"plot": pandas.array(TAGS["plot"], dtype="Int64")})
    assert len(table_of(frame, ROLES).factors["plot"].labels) == 2


def test_long_integers_with_a_gap_stay_apart_in_polars(polars):
    assert len(table_of(polars.DataFrame(TAGS), ROLES).factors["plot"].labels) == 2


def test_series_in_different_orders_and_groups_are_refused(pandas):
    frame = pandas.DataFrame(PLAIN)
    with pytest.raises(DataError, match="'y' and 'site' have different indexes"):
        table_of(dict(frame.items()) | {"y": frame["y"].sort_values()}, ROLES)
    with pytest.raises(DataError, match="not DataFrameGroupBy"):
        table_of(frame.groupby("site"), ROLES)


def test_a_lazy_frame_is_refused(polars):
    with pytest.raises(DataError, match=r"collect\(\)"):
        table_of(polars.LazyFrame(PLAIN), ROLES)


def test_a_duration_is_no_number_since_its_unit_would_be_a_guess():
    with pytest.raises(DataError, match="'1 nanoseconds' is not a number"):
        table_of(PLAIN | {"y": np.ones(6, "timedelta64[ns]")}, ROLES)
