import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ratspline
import ratspline.xarray


@pytest.fixture
def weather(rng):
    time = ("time", pd.date_range("2024-01-01", periods=9, freq="3h"), {"axis": "T"})
    return xr.Dataset(
        {
            "rain": (
                ("site", "time", "y"),
                rng.uniform(size=(2, 9, 3)).astype("f4"),
                {"units": "mm"},
            ),
            "height": ("site", [10, 20]),
            "note": ("time", list("abcdefghi")),
        },
        {
            "time": time,
            "site": ["a", "b"],
            "lat": ("site", [1.0, 2.0]),
            "run": 3,
            "km": ("time", np.arange(9.0)),
        },
        {"title": "test"},
    )


def test_names_coordinates_and_attributes_stay(weather):
    result = weather.ratspline.resample(time="1h", shape="positive")
    time = pd.date_range("2024-01-01", periods=25, freq="1h")
    expected = weather.drop_vars("note").interp(time=time)
    expected["rain"].data = ratspline.resample(
        weather.time, weather.rain, time, 1, shape="positive"
    )
    assert_allclose(result.km, expected.km)
    xr.testing.assert_identical(result.drop_vars("km"), expected.drop_vars("km"))
    assert result.rain.dtype == np.float32 and result.time.attrs == {"axis": "T"}
    xr.testing.assert_identical(weather.rain.ratspline.resample("time", time, min=0), result.rain)
    assert weather.rain.ratspline.resample(time="1h", derivative=1).attrs == {}
    weather.time.encoding["units"] = "hours since 2024-01-01"
    rate = weather.rain.ratspline.resample(time="1h", derivative=1)
    assert rate.attrs == {"units": "mm s-1", "long_name": "derivative 1 along time"}


def test_fill_changes_only_the_holes(weather):
    weather.rain[0, 4, 1] = np.nan
    result = weather.ratspline.fill("time")
    assert result.rain.notnull().all()
    xr.testing.assert_identical(
        result.assign(rain=result.rain.where(weather.rain.notnull())), weather
    )


@pytest.mark.parametrize("calendar", ["noleap", "360_day", "julian"])
@pytest.mark.parametrize("year", ["0001", "2024"])
def test_cftime(calendar, year):
    days = xr.date_range(f"{year}-02-20", periods=21, calendar=calendar, use_cftime=True)
    array = xr.DataArray([0.0, 10, 20], {"time": days[::10]})
    result = array.ratspline.resample(time="1d")
    assert result.indexes["time"].equals(days)
    assert_allclose(result, range(21))
    assert_allclose(array.ratspline.resample(time=[f"{year}-02-21T12:00", days[15]]), [1.5, 15])
    with pytest.raises(ValueError, match=f"at x = {days[20]}"):
        array.ratspline.resample(time=days, max=15)


def test_a_time_zone_stays():
    hours = pd.date_range("2024-10-27", periods=5, freq="h", tz="Europe/Berlin")
    result = xr.DataArray([0.0, 4], {"time": hours[::4]}).ratspline.resample(time="1h")
    assert result.indexes["time"].equals(hours) and result.indexes["time"].tz == hours.tz
    assert_allclose(result, range(5))


def test_a_coordinate_that_differs_per_column(rng):
    pressure = 1000 - rng.uniform(50, 100, (4, 10)).cumsum(axis=1)
    t = rng.normal(size=(2, 10, 4))
    data = xr.Dataset(
        {"t": (("time", "level", "site"), t), "p": (("site", "level"), pressure, {"units": "hPa"})}
    )
    result = data.ratspline.resample(p=[850, 700], dim="level")
    assert result.t.dims == ("time", "p", "site") and result.p.attrs == {"units": "hPa"}
    assert_array_equal(result.t[1].T, ratspline.resample(pressure, t[1].T, [850, 700]))
    xr.testing.assert_identical(
        data.t.ratspline.resample(data.p, [850, 700], dim="level"), result.t
    )
    with pytest.raises(ValueError, match="dim must say which"):
        data.ratspline.resample(p=[850])


def test_errors_name_the_place(weather):
    weather.rain[1, 2, 0] = -1
    with pytest.raises(ValueError, match="rain, site b, y 0 is invalid at x = 2024-01-01T06"):
        weather.ratspline.resample(time="1h", min=0)
    with pytest.raises(ValueError, match="no coordinate or dimension 'tme'"):
        weather.ratspline.resample(tme="1h")


def test_a_short_step_keeps_the_first_samples_offset():
    ends = pd.DatetimeIndex(["2013-01-01", "2013-07-03"], tz="America/New_York")
    times = xr.DataArray([0.0, 1], {"time": ends}).ratspline.resample(time="6h").indexes["time"]
    assert list(times.hour[:2]) == [0, 6] and list(times.hour[-4:]) == [1, 7, 13, 19]
