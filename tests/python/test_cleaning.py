"""repair, smooth and slopes="auto", and their reports, from arrays, pandas, xarray and Dask."""

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

import ratspline
import ratspline.pandas
import ratspline.xarray

COUNTER = [5, 5.2, 5.1, 5.3]
REPAIR = {"shape": "increasing", "repair": True, "report": True}


@pytest.fixture
def noisy(rng):
    hours = np.arange(200.0)
    return hours, np.sin(hours / 10) + rng.normal(0, 0.2, (2, 3, 200))


def test_a_repair_is_counted():
    y = [COUNTER, [1, 2, 3, 4]]
    values, report = ratspline.resample(range(4), y, range(4), **REPAIR)
    assert_allclose(values, [[5, 5.15, 5.15, 5.3], [1, 2, 3, 4]])
    assert (report.repaired, report.largest_repair) == (2, pytest.approx(0.05))
    assert list(report.status) == ["ok", "ok"] and report.smoothing_spans is None
    assert_equal(
        vars(ratspline.fit(range(4), y, shape="increasing", repair=True).report), vars(report)
    )
    filled, report = ratspline.fill(range(5), [5, 5.2, np.nan, 5.1, 5.3], **REPAIR)
    assert_allclose(filled, [5, 5.2, 5.15, 5.1, 5.3])


def test_a_span_on_times_is_a_duration(noisy):
    hours, y = noisy
    times = hours.astype("M8[h]")
    expected = ratspline.resample(hours, y, hours, smooth=20)
    assert np.std(expected - np.sin(hours / 10)) < 0.1
    assert_allclose(ratspline.resample(times, y, times, smooth="20h"), expected, atol=1e-9)
    spans = ratspline.fit(hours, y, smooth="auto").report.smoothing_spans
    assert spans.shape == (2, 3)
    on_times = ratspline.fit(times, y, smooth="auto").report.smoothing_spans
    assert_allclose(on_times, 3600 * spans, rtol=1e-6)


def test_the_chosen_slope_rule_is_told():
    x = np.arange(200.0)
    fit = ratspline.fit(x, np.sin(x / 3), shape="none", slopes="auto").series()
    assert fit["slope_rule"] == "spline"
    assert "slope_rule" not in ratspline.fit(x, x).series()


def test_pandas_reports_by_column_and_group():
    table = pd.DataFrame({"meter": list("aaaabbbb"), "x": [*range(4)] * 2, "a": COUNTER * 2})
    table["b"] = [*range(4), *[np.nan] * 4]
    result, reports = table.ratspline.resample(1, x="x", by="meter", **REPAIR)
    assert_allclose(result.a, [5, 5.15, 5.15, 5.3] * 2)
    assert {name: r.repaired for name, r in reports.items()} == {"a": 4, "b": 0}
    assert list(reports["b"].status) == ["ok", "empty"]
    _, report = pd.Series(COUNTER).ratspline.fill(**REPAIR)
    assert (report.status, report.repaired) == ("ok", 2)


@pytest.mark.parametrize("rows", [slice(None), (0, 0)], ids=["batch", "one series"])
def test_a_lazy_report_is_that_of_the_call_in_memory(noisy, rows):
    hours, y = noisy
    array = xr.DataArray(y, {"x": hours}, ("a", "b", "x"), "y")[rows].T
    options = {"x": 0.5, "smooth": "auto", "max": 0.9, "report": True}
    expected, report = array.ratspline.resample(**options)
    assert report.repaired > 0 and np.shape(report.smoothing_spans) == array.shape[1:]
    chunked = array.chunk({dim: 50 if dim == "x" else 2 for dim in array.dims})
    with dask.config.set({"scheduler": "synchronous", "array.chunk-size": "4kB"}):
        result, reports = chunked.to_dataset().ratspline.resample(**options)
        values, lazy_report = dask.compute(result.y.data, reports["y"])
    assert_array_equal(values, expected)
    assert_equal(vars(lazy_report), vars(report))
