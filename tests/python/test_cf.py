"""The xarray accessor's results mean the same once they are saved and read by CF's rules."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ratspline.xarray  # noqa: F401

PACKED = {"dtype": "int16", "scale_factor": 0.01, "_FillValue": -32767}
PEAK = [0, 200, 320, np.nan, 320, 200, 0]


def series(values, encoding=(), **attrs):
    array = xr.DataArray(values, {"x": np.arange(len(values), dtype=float)}, "x", "v", attrs)
    array.encoding = dict(encoding)
    return array


@pytest.fixture
def saved(tmp_path):
    """The values as netCDF4 reads them, which applies the valid range, and their stored type."""

    def read_back(array):
        array.compute(scheduler="synchronous").to_netcdf(tmp_path / "saved.nc")
        with netCDF4.Dataset(tmp_path / "saved.nc") as file:
            return file["v"][:].astype(float).filled(np.nan), file["v"].dtype

    return read_back


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize(
    "encoding", [PACKED, {"dtype": "int16", "_FillValue": -1}, {"dtype": "float32"}]
)
def test_a_peak_survives_packing_and_the_valid_range(saved, encoding, lazy):
    array = series(PEAK, encoding, valid_max=32000 if encoding is PACKED else 320)
    array = array.chunk() if lazy else array
    for result in (
        array.ratspline.fill(shape="positive"),
        array.ratspline.resample("x", 1, shape="positive"),
    ):
        assert_allclose(saved(result)[0], np.nan_to_num(PEAK, nan=360))
    assert array.encoding == encoding and "valid_max" in array.attrs


def test_a_packing_stays_where_results_fit_it(saved):
    values, stored = saved(series(PEAK, PACKED).ratspline.fill())
    assert stored == np.int16 and values[3] == 320
    whole = series([1.0, 2], PACKED, valid_max=200).ratspline.fill(shape="positive")
    assert whole.encoding == PACKED and whole.valid_max == 200


@pytest.mark.parametrize(
    ("values", "encoding", "options", "expected"),
    [
        ([100, 300, np.nan], PACKED, {"outside": "linear"}, [100, 300, 500]),
        ([-1, np.nan, 1], PACKED | {"_FillValue": 0}, {}, [-1, 0, 1]),
        ([1, np.nan, 2], {"dtype": "int16", "_FillValue": -32767}, {}, [1, 1.5, 2]),
        ([1, -9, 2], {"dtype": "int64"}, {"missing": -9}, [1, 1.5, 2]),
    ],
)
def test_other_fills_that_integers_cannot_hold(saved, values, encoding, options, expected):
    assert_allclose(saved(series(values, encoding).ratspline.fill(**options))[0], expected)


def test_a_valid_range_stays_only_where_it_is_true(saved):
    assert series([1.0, 2], valid_max=2).ratspline.resample("x", 0.5).valid_max == 2
    packed = series([1.0, 2], PACKED, valid_range=np.int16([100, 200]))
    assert_allclose(saved(packed.ratspline.resample("x", 0.5))[0], [1, 1.5, 2])
    hourly = series(np.full(25, 5.0), valid_max=50)
    assert_allclose(saved(hourly.ratspline.resample("x", 24, values="totals"))[0], [120])


@pytest.mark.parametrize(
    ("before", "values", "after"),
    [
        ("", "totals", "x: sum"),
        ("area: mean", "means", "area: mean x: mean"),
        ("x: y: mean", "means", "x: y: mean"),
        ("area: mean", "instant", "area: mean"),
    ],
)
def test_cell_methods(before, values, after):
    accessor = series([1, np.nan, 3], cell_methods=before).ratspline
    assert accessor.resample("x", 0.5, values=values).cell_methods == after


@pytest.mark.parametrize(
    ("method", "values", "warning"),
    [
        ("x: sum", "instant", "is a sum along 'x'"),
        ("x: y: mean", "totals", "'mean' along 'x', but is read as totals"),
        ("x: point", "means", "'point' along 'x', but is read as means"),
        ("x: sum(interval: 1 hr)", "totals", None),
        ("area: sum (comment: x: sum)", "means", None),
        ("area: sum x: mean", "instant", None),
    ],
)
def test_a_variable_of_another_kind_draws_a_warning(method, values, warning, recwarn):
    series([1.0, 2, 3], cell_methods=method).ratspline.resample("x", 0.5, values=values)
    assert [(warning in str(w.message), w.filename) for w in recwarn] == (
        [(True, __file__)] if warning else []
    )


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("second", [179.5, np.nan])
def test_a_longitude_runs_on(second, lazy):
    attrs = {"units": "degrees_east", "valid_max": 180}
    track = series(np.zeros(4)).assign_coords(lon=("x", [178, second, -179, -177.5], attrs))
    lon = (track.chunk(x=2) if lazy else track).ratspline.resample("x", 0.5).lon
    assert bool(lon.chunks) == lazy and lon.attrs == {"units": "degrees_east"}
    assert_allclose(lon.compute(scheduler="synchronous"), 178 + 0.75 * np.arange(7))


def test_absent_bounds_are_not_guessed():
    data = series([2.0, 4]).to_dataset().assign(cells=(("x", "side"), [[-0.5, 0.5], [0.5, 1.5]]))
    data.x.attrs["bounds"] = "cells"
    for part in (data.v, data[["v"]]):
        with pytest.raises(ValueError, match=r"'cells', which is not here.*starts and ends.*stamp"):
            part.ratspline.resample("x", 0.5, values="means")
    call = {"edges": True, "values": "means"}
    for how in ({"stamp": "middle"}, {"starts": data.cells[:, 0], "ends": data.cells[:, 1]}):
        assert_allclose(data.v.ratspline.resample("x", [-0.5, 0.5, 1.5], **call, **how), [2, 4])
    assert_allclose(data.v.ratspline.resample("x", 0.5), [2, 3, 4])


@pytest.mark.parametrize("kind", ["flag_values", "flag_masks"])
def test_flags_and_bounds_are_not_interpolated(kind):
    data = xr.Dataset(
        {
            "v": series([1, np.nan, 3], ancillary_variables="quality error"),
            "error": series([1.0, 1, 1]),
            "quality": series([1, np.nan, 4], **{kind: [1, 2, 4]}),
            "lead_bounds": (("x", "side"), [[0, 1], [1, 2], [2, 3]]),
        },
        {"lead": ("x", [1, 2, 3], {"bounds": "lead_bounds"})},
    )
    result = data.ratspline.resample("x", 0.5)
    assert list(result) == ["v", "error"] and result.v.ancillary_variables == "error"
    assert_allclose(result.lead, [1, 1.5, 2, 2.5, 3])
    assert result.lead.attrs == {} and data.v.ancillary_variables == "quality error"
    xr.testing.assert_identical(data.ratspline.fill("x").quality, data.quality)


@pytest.mark.parametrize(
    "times",
    [
        pd.date_range("2024-01-01", periods=5, freq="h"),
        pd.date_range("2024-01-01", periods=5, freq="h", tz="Asia/Tokyo"),
        pd.timedelta_range(0, periods=5, freq="h"),
        xr.date_range("2024-02-29", periods=5, calendar="360_day", use_cftime=True),
    ],
)
def test_times_along_the_axis_follow_it(times):
    array = series([1.0, 2, 3]).assign_coords(t=("x", times[::2]))
    assert list(array.ratspline.resample("x", 0.5).t.variable.to_index()) == list(times)
    beyond = array.ratspline.resample("x", [1, 9])
    if isinstance(times, xr.CFTimeIndex):
        assert "t" not in beyond.coords
    else:
        assert_array_equal(beyond.t.variable.to_index().isna(), [False, True])


def test_a_coordinate_follows_an_axis_that_differs_per_column():
    dims = ("site", "level")
    coords = {"p": (dims, [[900, 700], [1000, 600]]), "z": (dims, [[1, 3], [0, 5]])}
    array = xr.DataArray(np.zeros((2, 2)), coords, dims)
    assert_allclose(array.ratspline.resample(p=[800], dim="level").z, [[2], [2.5]])


def test_a_derivative_is_per_unit_of_an_x_that_was_not_decoded():
    array = series([0.0, 2], units="K")
    array.x.attrs["units"] = "hours since 2024-01-01"
    rate = array.ratspline.resample("x", [0.5], derivative=1)
    assert rate.values == [2] and rate.units == "K hours-1"


@pytest.mark.parametrize(("duplicates", "expected"), [("error", 20), ("last", 30), ("mean", 25)])
def test_a_coordinate_at_a_repeated_x_is_that_of_the_samples_taken(duplicates, expected):
    array = xr.DataArray([1.0, 2, 2, 3], {"x": [0, 1, 1, 2], "z": ("x", [10, 20, 30, 40])}, "x")
    assert array.ratspline.resample("x", [1], duplicates=duplicates).z.values == [expected]


def test_a_time_runs_on_beside_a_time_and_is_never_summed():
    times = pd.date_range("2024-01-01 03:00", periods=3, freq="3h")
    data = xr.Dataset(
        {
            "rain": ("time", [3.0, 3, 3]),
            "sent": ("time", times + pd.Timedelta("5min")),
            "clock": ("time", [3.0, 6, 9], {"units": "hours since 2024-01-01"}),
        },
        {"time": times},
    )
    result = data.ratspline.resample(time="1h", values="totals")
    assert_allclose(result.rain, np.ones(9))
    assert_allclose(result.clock, np.arange(1, 10))
    assert_array_equal(result.sent - result.time, np.timedelta64(5, "m"))


@pytest.fixture
def states():
    flags = {"flag_values": np.int8([1, 2]), "valid_max": np.int8(2)}
    return xr.Dataset(
        {
            "quality": series([1, np.nan, 2], {"dtype": "int8", "_FillValue": -1}, **flags),
            "count": series([2**62 + 1, 5, 7], ancillary_variables="quality"),
            "open": series([True, False, True]),
            "state": series(np.array(["on", None, "off"], object)),
        },
        {"leg": ("x", ["a", "b", "c"])},
    )


@pytest.mark.parametrize("lazy", [False, True])
def test_a_scheme_that_picks_samples_carries_every_type(states, lazy, tmp_path):
    data = states.chunk(x=2) if lazy else states
    result = data.ratspline.resample("x", [0.5, 1.5, 2], scheme="previous")
    result = result.compute(scheduler="synchronous")
    assert {name: v.values.tolist() for name, v in result.variables.items() if name != "x"} == {
        "quality": [1, 1, 2],
        "count": [2**62 + 1, 5, 7],
        "open": [True, False, True],
        "state": ["on", "on", "off"],
        "leg": ["a", "b", "c"],
    }
    assert result.open.dtype == bool and "leg" in result.coords
    assert result["count"].ancillary_variables == "quality"
    result.to_netcdf(tmp_path / "saved.nc")
    with netCDF4.Dataset(tmp_path / "saved.nc") as file:
        assert file["quality"].dtype == np.int8 and file["count"].dtype == np.int64
        assert set(file["quality"].ncattrs()) >= {"_FillValue", "flag_values", "valid_max"}


def test_carried_results_may_be_missing(states):
    result = states.ratspline.resample("x", [0, 9], scheme="nearest")
    assert result["count"].values.tolist() == [2**62 + 1, None]
    assert result.open.values.tolist() == [True, None]
    assert result.state.isnull().values.tolist() == [False, True]
    assert_array_equal(result.quality, [1, np.nan])


def test_fill_carries_flags_and_text(states):
    result = states.ratspline.fill("x", scheme="previous")
    assert result.state.values.tolist() == ["on", "on", "off"]
    assert_array_equal(result.quality, [1, 1, 2])
    assert result.quality.encoding == states.quality.encoding
    xr.testing.assert_identical(result["count"], states["count"])


@pytest.mark.parametrize("option", [{"min": 0}, {"derivative": 1}, {"duplicates": "mean"}], ids=str)
def test_what_means_nothing_for_text_is_refused_or_leaves_it_out(states, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        states.state.ratspline.resample("x", [1], scheme="previous", **option)
    data = states.drop_vars("count").assign(level=series([1.0, 2, 3]))
    assert list(data.ratspline.resample("x", [1], scheme="previous", **option)) == ["level"]
