"""Totals, means, directions and periods, from arrays, pandas, xarray and Dask."""

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ratspline
import ratspline.pandas
import ratspline.xarray

TOTALS = {"values": "totals"}


def test_targets_are_stamps_or_edges():
    x, y = [3, 6, 9], [[0, 6, 0], [3, 3, 3]]
    hourly = ratspline.resample(x, y, range(1, 10), **TOTALS)
    assert_allclose(hourly.reshape(2, 3, 3).sum(axis=-1), y, rtol=1e-12)
    assert_array_equal(ratspline.resample(x, y, range(10), edges=True, **TOTALS), hourly)
    s = ratspline.fit(x, y, **TOTALS)
    assert_allclose(s([[0, 9], [3, 4]], edges=True), [[6], [1]])
    assert_allclose(s([0, 6, 9, 0, 2], offsets=[0, 3, 5], edges=True), [6, 0, 2])
    assert_allclose(s([0, 2], offsets=[0, 0, 2], edges=True), [2])
    assert s([], edges=True).shape == s([1], edges=True).shape == (2, 0)


def test_samples_may_have_their_own_intervals():
    own = {"starts": [0, 4], "ends": [2, 8], "edges": True} | TOTALS
    assert_allclose(ratspline.resample([1, 6], [5, 7], [0, 2, 4, 8], **own), [5, np.nan, 7])
    table = pd.DataFrame({"from": [0, 4], "to": [2, 8], "rain": [5, 8]})
    result = table.ratspline.resample(2, x="to", starts="from", ends="to", **TOTALS)
    assert list(result.columns) == ["to", "rain"]
    assert_allclose(result, [[2, 5], [4, np.nan], [6, 4], [8, 4]])


@pytest.mark.parametrize(
    ("stamp", "step", "stamps"),
    [
        ("end", 1, range(1, 10)),
        ("start", 1, range(3, 12)),
        ("middle", 1, range(2, 11)),
        ("middle", 1.5, np.arange(2.25, 10, 1.5)),
        ("end", 0.1, np.arange(1, 91) / 10),
        ("end", 9, [9]),
    ],
)
@pytest.mark.parametrize("unit", [None, "h"])
def test_a_step_divides_the_samples_intervals(stamp, step, stamps, unit):
    def axis(hours):
        return pd.to_datetime(np.round(np.multiply(hours, 60)), unit="m") if unit else hours

    rain = pd.Series([1.0, 6, 2], axis([3, 6, 9]))
    result = rain.ratspline.resample(f"{step}h" if unit else step, stamp=stamp, **TOTALS)
    assert list(result.index) == list(axis(stamps))
    assert result.sum(skipna=False) == pytest.approx(9, rel=1e-12)


def test_points_start_end_and_edges():
    rain = pd.Series([3.0, 6, 3], [3, 6, 9]).ratspline
    assert rain.resample(points=3, **TOTALS).to_dict() == pytest.approx({3: 3, 6: 6, 9: 3})
    assert list(rain.resample(1, start=3, end=5, **TOTALS).index) == [3, 4, 5]
    result = rain.resample([1.5, 7.5, 10.5], edges=True, stamp="middle", **TOTALS)
    assert result.to_dict() == pytest.approx({4.5: 9, 9: 3})
    assert pd.Series([], [], float).ratspline.resample(1, **TOTALS).empty
    with pytest.raises(ValueError, match="start lies after end"):
        rain.resample(1, start=5, end=3, **TOTALS)
    with pytest.raises(ValueError, match="start must be one finite number"):
        rain.resample(1, start=[3, 4], **TOTALS)


def test_a_lone_total_fails_only_its_own_group():
    table = pd.DataFrame({"gauge": list("aab"), "x": [1, 2, 1], "rain": [1.0, 2, 3]}).ratspline
    with pytest.raises(ratspline.SeriesError, match="column rain, gauge b is invalid"):
        table.resample(1, x="x", by="gauge", **TOTALS)
    result = table.resample(1, x="x", by="gauge", errors="missing", **TOTALS)
    assert_allclose(result.rain, [1, 2])


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_rounding_of_x_loses_no_interval(dtype):
    rain = xr.DataArray(np.ones(7), {"x": (np.arange(3, 10) / 10).astype(dtype)})
    assert_allclose(rain.ratspline.resample(x=0.05, **TOTALS), [0.5] * 14, rtol=1e-5)


def test_days_follow_the_wall_clock():
    hours = pd.date_range("2024-03-30", periods=71, freq="h", tz="Europe/Berlin")
    daily = pd.Series(1.0, hours).ratspline.resample("1d", stamp="start", **TOTALS)
    assert list(daily.index.day) == [30, 31, 1]
    assert_allclose(daily, [24, 23, 24])


@pytest.mark.parametrize("calendar", ["standard", "noleap"])
@pytest.mark.parametrize("decode_coords", [True, "all"])
def test_a_datasets_time_bounds_are_used_and_renewed(tmp_path, calendar, decode_coords):
    units = {"units": "days since 2023-01-01", "calendar": calendar, "bounds": "time_bounds"}
    xr.Dataset(
        {
            "rain": (("time", "site"), [[31.0, 0], [56, 0], [0, 3]]),
            "time_bounds": (("time", "side"), [[0, 31], [31, 59], [59, 90]]),
        },
        {"time": ("time", [15.5, 45, 74.5], units)},
    ).to_netcdf(tmp_path / "monthly.nc")
    monthly = xr.load_dataset(tmp_path / "monthly.nc", decode_coords=decode_coords)
    daily = monthly.ratspline.resample(time="1d", stamp="middle", **TOTALS)
    assert_allclose(daily.rain.groupby("time.month").sum(skipna=False), monthly.rain, rtol=1e-12)
    with dask.config.set(scheduler="synchronous"):
        lazy = monthly.chunk(time=1).ratspline.resample(time="1d", stamp="middle", **TOTALS)
        assert lazy.rain.chunks
        xr.testing.assert_identical(lazy.compute(), daily)

    daily.to_netcdf(tmp_path / "daily.nc")
    written = xr.load_dataset(tmp_path / "daily.nc", decode_times=False)
    assert written.time.bounds == "time_bounds"
    assert written.time.units.startswith("seconds since 2023-01-01")
    assert_array_equal(written.time / 86400, np.arange(90) + 0.5)
    assert_array_equal(written.time_bounds / 86400, np.arange(90)[:, None] + [0, 1])
    assert "time_bounds" not in monthly.ratspline.resample(time="1d").variables


def test_layers_that_differ_per_column():
    edges = np.array([[1000.0, 800, 500], [900, 600, 500]])
    model = xr.Dataset(
        {
            "ozone": (("site", "level"), [[2.0, 3], [3, 1]]),
            "p_bounds": (("site", "level", "side"), np.stack([edges[:, :-1], edges[:, 1:]], -1)),
        },
        {"p": (("site", "level"), edges[:, 1:], {"bounds": "p_bounds"})},
    )
    for data in (model, model.chunk(site=1, level=1)):
        result = data.ratspline.resample(p=[900, 700, 500], dim="level", edges=True, **TOTALS)
        assert_allclose(result.ozone.compute(scheduler="synchronous"), np.full((2, 2), 2))
    assert list(model.ratspline.resample(p=250, dim="level", **TOTALS).p) == [750, 1000]


def test_directions_wrap():
    assert ratspline.resample([0, 1], [340, 20], 0.5, circular=360) == 0
    assert list(pd.Series([350, np.nan, 30]).ratspline.fill(circular=360)) == [350, 10, 30]


@pytest.mark.parametrize("stamp", ["start", "middle", "end"])
@pytest.mark.parametrize("how", [{"step": step} for step in (1, 4, 8, 24)] + [{"points": 12}])
def test_totals_under_a_period_cover_all_of_it(stamp, how):
    series = pd.Series([1.0, 2, 3, 4], [6, 12, 18, 20])
    for data in (series, series.to_xarray()):
        along = () if data is series else ("index",)
        result = data.ratspline.resample(*along, stamp=stamp, period=24, **how, **TOTALS)
        assert len(result) == (how.get("points") or 24 // how["step"])
        assert_allclose(result.sum(), 10, rtol=1e-12)


def test_monthly_totals_fill_a_repeating_year():
    months = pd.Series(10.0, pd.date_range("2023-01", periods=12, freq="MS"))
    days = months.ratspline.resample("1d", stamp="start", period="365d", **TOTALS)
    assert len(days) == 365
    assert_allclose(days.groupby(days.index.month).sum(), 10, rtol=1e-12)


def test_a_step_covers_the_seam_of_a_period():
    day = pd.Series([0.0, 4, 0, -4], pd.date_range("2024", periods=4, freq="6h"))
    result = day.ratspline.resample("3h", period="1d")
    assert list(result.index.hour) == list(range(0, 24, 3))
    assert result.iloc[-1] == pytest.approx(-result.iloc[1]) and result.iloc[-1] < 0
    assert day.ratspline.resample(["2030-05-05 06:00"], period="1d").item() == 4
    tenths = pd.Series([1.0, 2], [0.1, 0.2])  # 0.1 + 0.2 is a little more than 0.3.
    assert list(tenths.ratspline.resample(0.1, period=0.2).index) == [0.1, 0.2]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"edges": True}, ValueError, "edges=True needs values"),
        (TOTALS | {"derivative": 1}, ValueError, "derivative"),
        (TOTALS | {"starts": [0, 1]}, ValueError, "starts and ends go together"),
        (TOTALS | {"starts": [0], "ends": [1]}, ValueError, "starts has shape"),
        ({"circular": 360, "min": 0}, ValueError, "circular"),
        ({"circular": True}, TypeError, "circular"),
        ({"values": "sums"}, ValueError, "values must be one of"),
        ({"period": "1d"}, TypeError, "period must be a number"),
        ({"smooth": True}, TypeError, "smooth must be a number or a duration"),
        ({"repair": "no"}, TypeError, "repair must be True or False"),
    ],
)
def test_options_that_make_no_sense_are_refused_by_name(options, error, message):
    with pytest.raises(error, match=message):
        ratspline.resample([1, 2], [1, 2], [1, 2], **options)
