import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal, assert_index_equal, assert_series_equal

import ratspline
import ratspline.pandas


@pytest.mark.parametrize("zone", [None, "Europe/Berlin", "Asia/Kolkata"])
@pytest.mark.parametrize("step", ["1h", "1D"])
def test_a_series_keeps_its_name_attributes_and_zone(rng, zone, step):
    def times(freq):
        return pd.date_range("2024-03-29", "2024-04-04", freq=freq, tz=zone, name="time")

    index = times("5h").union(times("1D"))
    series = pd.Series(rng.normal(size=len(index)).astype("f4"), index, name="humid")
    series.attrs["units"] = "%"
    result = series.ratspline.resample(step)
    values = ratspline.resample(index, series, times(step))
    assert_series_equal(result, pd.Series(values, times(step), name="humid"), check_exact=True)
    assert result.attrs == {"units": "%"}
    assert_series_equal(series.ratspline.resample(times(step).freq), result)
    assert series.ratspline.resample(["2024-04-01"]).iloc[0] == series["2024-04-01 00:00"]
    assert_index_equal(series.ratspline.resample(times("2h")).index, times("2h"))


@pytest.fixture
def table():
    return pd.DataFrame(
        {
            "station": list("ababab"),
            "x": [0, 0, 1, 2, 2, 4],
            "t": np.float32([0, 8, np.nan, np.nan, 2, 0]),
            "n": pd.array([0, 0, None, 2, 1, 4], "Int64"),
            "count": [1, 1, 1, 1, 1, 1],
        },
        index=[5, 5, 3, 2, 1, 0],
    )


def test_fill_changes_only_the_holes(table):
    expected = table.assign(t=np.float32([0, 8, 1, 4, 2, 0]), n=pd.array([0, 0, 0.5, 2, 1, 4]))
    before = table.copy()
    assert_frame_equal(table.ratspline.fill(x="x", by="station"), expected)
    assert_frame_equal(table, before)


def test_a_long_table(table):
    expected = {"station": list("aabbb"), "x": [0.0, 2, 0, 2, 4], "t": np.float32([0, 2, 8, 4, 0])}
    result = table.ratspline.resample(2, x="x", y="t", by="station")
    assert_frame_equal(result, pd.DataFrame(expected))
    assert table[:0].ratspline.resample(2, x="x", y="t", by="station").shape == (0, 3)


def test_x_may_differ_per_column():
    values, depth = (
        pd.DataFrame({"a": [0, 4], "b": [0, 4]}),
        pd.DataFrame({"b": [0, 4], "a": [0, 2]}),
    )
    assert_array_equal(values.ratspline.resample([1, 3], x=depth), [[2, 1], [np.nan, 3]])
    assert values["a"].ratspline.resample(points=3, x=depth["b"]).to_dict() == {0: 0, 2: 2, 4: 4}


def test_errors_name_the_column_and_group(table):
    with pytest.raises(ValueError, match=r"column t, station b is invalid at x = 0\.0, value 8"):
        table.ratspline.resample(1, x="x", by="station", max=5)
    with pytest.raises(ValueError, match="x must name a column"):
        table.ratspline.fill(x="when")
    with pytest.raises(TypeError, match="y must hold real numbers"):
        table["station"].ratspline.fill()
