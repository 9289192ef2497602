"""Durations, times as text, and targets, which follow the rules of the command."""

import datetime
import pickle

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ratspline
import ratspline.pandas
import ratspline.xarray

DAYS = np.array(["2024-03-04", "2024-03-08"], "M8[s]")


def read(text, unit="s"):
    """The time that `start` stands for."""
    return ratspline.targets(np.empty(0, f"M8[{unit}]"), points=1, start=text, end=text)[0]


@pytest.mark.parametrize(
    "step",
    [
        "1h",
        "h",
        "PT60M",
        "60 minutes",
        "30min 1800s",
        pd.offsets.Hour(),
        pd.Timedelta("1h"),
        np.timedelta64(60, "m"),
    ],
    ids=str,
)
def test_a_duration_is_the_same_for_every_option(step):
    assert_array_equal(ratspline.targets(DAYS, step=step), pd.date_range(*DAYS, freq="h"))
    x = DAYS[0] + np.array([0, 10, 20, 100], "m8[m]")
    at = DAYS[0] + np.array([20, 70], "m8[m]")
    assert_array_equal(ratspline.resample(x, [1, 2, 3, 4], at, max_gap=step), [3, np.nan])
    cycle = ratspline.fit(x[:3], [1, 2, 3], period=step)
    assert_array_equal(cycle(at), [3, 2])
    stored = pickle.dumps(cycle)
    assert b"pandas" not in stored and pickle.loads(stored)(at[1]) == 2


@pytest.mark.parametrize("step", ["M", "1MS", "P1M", "1 month", pd.offsets.MonthBegin()], ids=str)
def test_a_month_is_no_duration(step):
    with pytest.raises(ValueError, match=r"step must be a fixed duration.*fixed"):
        ratspline.targets(DAYS, step=step)


def test_durations_reach_as_far_as_numpys_units():
    years = np.array(["1970", "4970"], "M8[s]")
    assert np.diff(ratspline.targets(years, step="365000d"))[0] == np.timedelta64(365000, "D")
    fine = ratspline.targets(np.array([0, 1000], "m8[ps]"), step="0.5ns")
    assert_array_equal(fine, np.array([0, 500, 1000], "m8[ps]"), strict=True)
    with pytest.raises(ValueError, match="step is not a whole number"):
        ratspline.targets(DAYS, step="0.5ns")


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("20240306", "2024-03-06"),
        (b"20240306", "2024-03-06"),
        ("04.03.2024", "2024-03-04"),
        ("13/03/2024", "2024-03-13"),
        ("4 Mar 2024 5:06\u202fPM", "2024-03-04T17:06"),
        ("2024", "2024-01-01"),
        ("2024-03", "2024-03-01"),
        ("2024-03-04T06:00+01:00", "2024-03-04T05:00"),
        ("2024-03-04T05:06:07.123456789", "2024-03-04T05:06:07.123456789"),
        ("2024-03-04T05:06:07.123456789012", "2024-03-04T05:06:07.123456789"),
    ],
)
def test_times_as_text(text, iso):
    assert read(text) == np.datetime64(iso)


@pytest.mark.parametrize("text", ["-0044-03-15", "850", "12024", "123456-02-29T01:02:03"])
def test_years_of_any_length(text):
    x = np.array([text], "M8[s]") + np.array([-1, 3], "m8[s]")
    assert ratspline.resample(x, [0, 4], text) == 1


def test_text_finer_than_a_nanosecond_missing_or_among_other_times():
    assert read("1970-01-01T00:00:00.000000000005", "ps") == np.datetime64(5, "ps")
    assert abs(read("now") - np.datetime64("now")) < np.timedelta64(1, "h")
    line = ratspline.fit(DAYS, [0, 4])
    assert_array_equal(line([["20240306", "NaT"], ["", "5.3.2024"]]), [[2, np.nan], [np.nan, 1]])
    assert_array_equal(line([datetime.date(2024, 3, 5), "20240306", None]), [1, 2, np.nan])
    assert line.integrate("20240304", "06.03.2024") == pytest.approx(2 * 86400)


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("03/04/2024", "write the year first"),
        ("24-03-04", "write the year first"),
        ("202403", "is not a time such as"),
        ("2024-03-04 17:06 CET", "write its offset"),
        ("2023-02-29", "no day of the calendar"),
    ],
)
def test_text_that_is_no_certain_time_is_refused(zone, text, advice):
    series = pd.Series([0.0, 4], pd.DatetimeIndex(DAYS, tz=zone))
    with pytest.raises(ValueError, match=f"q must hold times, but '{text}' .*{advice}"):
        series.ratspline.resample([text])


def test_under_a_zone_text_without_an_offset_is_local():
    series = pd.Series([0.0, 96], pd.DatetimeIndex(DAYS, tz="Europe/Berlin")).ratspline
    result = series.resample(["05.03.2024", "20240305T00Z", pd.Timestamp("2024-03-07T23Z")])
    assert_allclose(result, [24, 25, 96])
    assert str(result.index[0]) == "2024-03-05 00:00:00+01:00"
    assert_allclose(series.resample("1d", start="05.03.2024", end="20240306"), [24, 48])


def test_text_follows_a_cftime_calendar():
    dates = [cftime.Datetime360Day(2001, month, 1) for month in (2, 3)]
    month = xr.DataArray([0.0, 30], {"time": dates}).ratspline
    result = month.resample(time=["30.02.2001", "20010216", dates[1], datetime.date(2001, 2, 3)])
    assert_allclose(result, [29, 15, 30, 2])
    assert result.time[0] == cftime.Datetime360Day(2001, 2, 30)
    with pytest.raises(ValueError, match="no day of the calendar"):
        month.resample(time=["2001-01-31"])
    with pytest.raises(TypeError, match="q must hold cftime dates"):
        month.resample(time=[3])


def test_rounding_of_x_loses_no_end():
    x = np.float32([0.1, 0.4, 0.7])
    at = ratspline.targets(x, step=0.1)
    assert at.tolist() == [float(x[0]), 0.2, 0.3, 0.4, 0.5, 0.6, float(x[-1])]
    series = pd.Series([1.0, 5, 3], x).ratspline
    for result in (series.resample(0.3, start=0.1 * 3), series.resample([0.3, 0.6])):
        assert list(result.index) == [0.3, 0.6]
    assert series.resample([0.1, 0.4, 0.7]).to_dict() == {0.1: 1, 0.4: 5, 0.7: 3}
    assert series.resample(0.1).iloc[::3].to_dict() == {0.1: 1, 0.4: 5, 0.7: 3}


def test_a_range_that_is_empty_or_too_full_is_refused():
    with pytest.raises(ValueError, match="start lies after end"):
        ratspline.targets([0, 1], step=1, start=5)
    with pytest.raises(ValueError, match=r"step would give 1e\+12 points"):
        ratspline.targets([0, 1], step=1e-12)
    with pytest.raises(ValueError, match="points would give"):
        ratspline.targets([0, 1], points=10**30)
    with pytest.raises(ValueError, match="points must be 1 or more, not 0"):
        ratspline.targets([0, 1], points=0)
