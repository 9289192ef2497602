"""One job gives the same values, coordinates, attributes and warnings in every front end."""

import re

import numpy as np
import pytest
import xarray as xr
from front_ends import Job, as_numbers, run_everywhere, through_netcdf
from numpy.testing import assert_allclose

import ratspline

nan = np.nan


def dataset(x, y, **attrs):
    """Two series: these values, and the same ones halved."""
    y = np.asarray(y) if isinstance(y, np.ndarray) else np.array(y, float)
    return xr.Dataset({"y": (("site", "x"), np.stack([y, y / 2]), attrs)}, {"x": np.asarray(x)})


def hours(counts):
    return np.datetime64("2024-03-04", "ns") + np.array(np.multiply(counts, 3600), "m8[s]")


def with_bounds(data, starts, ends):
    data = data.assign(x_bnds=(("x", "side"), np.stack([starts, ends], axis=1)))
    data["x"] = data.x.assign_attrs(bounds="x_bnds")
    if data.x.dtype.kind == "M":
        data.x.encoding = {"units": "hours since 2024-01-01", "dtype": "f8"}
    return data


def stored_as(data, name, **encoding):
    data = data.copy(deep=True)
    data[name].encoding = encoding
    return data


X = np.array([1, 2, 3.5, 4, 6, 7, 8, 11, 12, 13.25, 14, 15])
Y = np.array([3, 5, 9.5, 9, 0.25, 0.125, 4, 7, 7, 2, 1, 6])
HOLEY = np.where(np.isin(np.arange(12), [0, 3, 4, 9]), nan, Y)
RAIN = np.array([0, 6, 0, 0, 2.5, 9, 1, 4])
EVERY_3 = np.arange(3.0, 25, 3)

NUMBERS, TIMES = dataset(X, Y), dataset(hours(X), Y)
RANGED = dataset(X, Y, valid_min=0.0, valid_max=10.0, actual_range=[0.0625, 9.5])
NOISY = dataset(np.arange(48.0), np.tile(Y, 4) + 20 * np.sin(np.arange(48) / 5))
REPEATS = dataset([1.0, 2, 2, 3, 5, 6], [1, 2, 4, 5, 3, 8])
WAVY = Job(NUMBERS, {"step": 0.5})
RISING = Job(dataset(X, X**2), {"step": 0.5})
FALLING = Job(dataset(X, 300 - X**2), {"step": 0.5})
TIMED = Job(TIMES, {"step": "30min"})
SHOWERS = Job(dataset(EVERY_3, RAIN), {"step": 1})
TIMED_SHOWERS = Job(dataset(hours(EVERY_3), RAIN), {"step": "1h"})
BOUNDED = with_bounds(SHOWERS.data, EVERY_3 - 3, EVERY_3 - [0, 0, 0, 1, 0, 0, 0, 0])


def assert_close(actual, expected, where, single=False):
    """Within rounding, as each front end counts x in a unit of its own."""
    assert np.shape(actual) == np.shape(expected), f"{where}: {actual} against {expected}"
    single = single or np.float32 in (actual.dtype, expected.dtype)
    size = np.nanmax(np.abs(expected), initial=0)
    tolerance = float(size) * (4 * 2.0**-23 if single else 1e-12)
    assert_allclose(actual, expected, rtol=0, atol=tolerance, err_msg=where)


def assert_same_positions(actual, expected, where, single):
    """Measured from the first, or the tolerance of a time would be that of its distance to 1970."""
    assert np.shape(actual) == np.shape(expected), f"{where}: {actual} against {expected}"
    if expected.dtype == np.longdouble:
        assert_allclose(actual, expected, rtol=0, atol=1e-6, err_msg=where)
    else:
        assert_close(actual, expected, where, single)


def assert_same_dataset(actual, written, job, where):
    written = written.copy()
    written.attrs.pop("history")  # It holds the command line.
    if "bounds" not in job.data.x.attrs and "x_bnds" not in actual:
        # The accessor adds no variable to a Dataset; the command gives every total its bounds.
        written = written.drop_vars("x_bnds", errors="ignore")
        written.x.attrs.pop("bounds", None)
    assert set(actual.coords) == set(written.coords), where
    assert set(actual.data_vars) == set(written.data_vars), where
    assert actual.attrs == written.attrs, where
    for name, expected in written.variables.items():
        variable, place = actual.variables[name], f"{where}, {name}"
        assert variable.dims == expected.dims, place
        assert set(variable.attrs) == set(expected.attrs), place
        np.testing.assert_equal(variable.attrs, expected.attrs, place)
        if expected.dtype.kind == "U":
            assert variable.equals(expected), place
        elif name not in ("x", "y"):
            numbers = as_numbers(variable.values), as_numbers(expected.values)
            assert_same_positions(*numbers, place, job.data.x.dtype == np.float32)


def check(job, folder, warning=None):
    """Asserts that all front ends agree, and returns their results."""
    results = run_everywhere(job, folder)
    outcomes = {name: result.outcome for name, result in results.items()}
    messages = {name: result.message for name, result in results.items()}
    assert len(set(outcomes.values())) == 1, f"{outcomes}\n{messages}"
    first, single = results["netcdf"], job.data.x.dtype == np.float32
    if first.outcome != "values":
        return results
    for name, result in results.items():
        where = f"{name} against netcdf"
        if result.x is not None:
            assert_same_positions(result.x, first.x, f"{where}, x", single)
        assert_close(result.y, first.y, f"{where}, y", single)
        if name not in ("csv", "netcdf") and "scale_factor" not in job.data.y.encoding:
            assert result.y.dtype == first.dataset.y.encoding["dtype"], where
        if name in ("xarray", "dask"):
            assert_same_dataset(result.dataset, first.dataset, job, where)
        if job.options.get("report"):
            assert result.repaired == first.repaired > 0, where
        # Only attributes draw warnings, and only a dataset has them.
        expected = [True] if warning and result.dataset is not None else []
        assert [bool(re.search(warning or "", w)) for w in result.warnings] == expected, result
    return results


@pytest.fixture
def agreed(tmp_path):
    """Runs a job that must give values, and returns the result on which all front ends agree."""

    def run(job, warning=None):
        result = check(job, tmp_path, warning)["netcdf"]
        assert result.outcome == "values", result.message
        assert np.isfinite(result.y).any()
        return result

    return run


def cases(**jobs):
    return pytest.mark.parametrize("job", jobs.values(), ids=jobs)


# Every option, and every word that it takes.

OPTIONS = ratspline._core.options()

# For an option that takes words: the jobs in which each word is tried.
JOBS_FOR_WORDS = {
    "backend": [WAVY],
    "duplicates": [Job(REPEATS, {"step": 0.5}), WAVY],
    "errors": [WAVY.plus(shape="increasing"), WAVY],
    "outside": [WAVY.plus(start=-1, end=17), TIMED.plus(end="2024-03-04T18:00"), WAVY],
    "precision": [WAVY, Job(dataset(X, Y.astype("f4")), {"step": 0.5})],
    "scheme": [
        Job(RANGED, {"step": 0.5}),
        TIMED,
        Job(dataset(X, HOLEY), {"max_gap": 3}, "fill"),
        WAVY.plus(start=-1, end=17, outside="linear"),
        WAVY.plus(period=18),
        WAVY.plus(log_x=True),
        SHOWERS.plus(values="totals"),
    ],
    "shape": [WAVY, RISING, FALLING],
    "slopes": [WAVY, TIMED],
    "smooth": [Job(NOISY, {"step": 0.5})],
    "stamp": [SHOWERS.plus(values="totals"), TIMED_SHOWERS.plus(values="means")],
    "values": [SHOWERS, TIMED_SHOWERS],
}

# For any other option: jobs, each with a value.
SLOPES = {"dy": (("site", "x"), np.cos([X, 2 * X]) / 3600)}
# In NetCDF a line's x is 0 where the coordinate is, and elsewhere at 1970.
SINCE_1970 = stored_as(TIMES, "x", units="minutes since 1970-01-01")
EXAMPLES = {
    "above": [(WAVY, (0.001, 0.05)), (Job(SINCE_1970, {"step": "30min"}), (1e-11, 0.04))],
    "below": [(WAVY, (0.01, 9.5))],
    "circular": [(WAVY, 10), (TIMED, 10)],
    "continuity": [(Job(dataset(X, Y.cumsum()), {"step": 0.5, "scheme": "quartic-linear"}), 2)],
    "derivative": [(WAVY, 1), (TIMED, 1), (TIMED, 2)],
    "device": [(WAVY, 0)],
    "ends": [(SHOWERS.plus(values="means"), EVERY_3 - 0.5)],
    "log_x": [
        (WAVY, True),
        (Job(dataset(X[::-1], HOLEY), {"max_gap": 3.5}, "fill"), True),
        (WAVY.plus(derivative=1), True),
        (WAVY.plus(circular=10), True),
        (WAVY.plus(scheme="linear", start=0.5, end=17, outside="linear"), True),
    ],
    "max": [(WAVY, 9.5)],
    "max_gap": [(WAVY, 2), (TIMED, "2h")],
    "min": [(WAVY, 0)],
    "missing": [(WAVY, 9), (WAVY, [9, 9.5])],
    "param": [(WAVY, {"alpha": 2, "beta": 0.5}), (WAVY, {"alpha": X[1:]})],
    "period": [(WAVY, 18), (TIMED, "1d")],
    "repair": [(WAVY.plus(shape="increasing"), True), (WAVY.plus(max=7), True)],
    "report": [(WAVY.plus(shape="increasing", repair=True), True)],
    "slopes_from": [
        (Job(NUMBERS.assign(SLOPES), {"step": 0.5}), "dy"),
        (Job(TIMES.assign(SLOPES), {"step": "30min"}), "dy"),
    ],
    "smooth": [(WAVY, 4), (TIMED, "4h"), (Job(NOISY, {"step": 1}), 9)],
    "starts": [(SHOWERS.plus(values="totals"), EVERY_3 - 2)],
    "threads": [(WAVY, 2)],
    "validate": [(WAVY, True)],
}
WITHOUT_EFFECT_ON_VALUES = {"backend", "device", "report", "threads", "validate"}


def with_option(job, name, value):
    if name not in ("starts", "ends"):
        return job.plus(**{name: value})
    # A file has them as the bounds of x.
    sides = {"starts": EVERY_3 - 3, "ends": EVERY_3, name: value}
    return Job(with_bounds(job.data, **sides), job.options)


def differ(a, b):
    return a.outcome != b.outcome or (
        a.outcome == "values" and not np.array_equal(a.y, b.y, equal_nan=True)
    )


@pytest.mark.parametrize(
    "name, word",
    [
        pytest.param(option.name, word, marks=[pytest.mark.cuda] if word == "cuda" else [])
        for option in OPTIONS
        for word in option.words
    ],
)
def test_each_word_of_each_option(name, word, tmp_path):
    assert name in JOBS_FOR_WORDS, f"add a job that shows {name} at work to JOBS_FOR_WORDS"
    jobs = [job.plus(**{name: word}) for job in JOBS_FOR_WORDS[name]]
    outcomes = [check(job, tmp_path / str(i))["netcdf"].outcome for i, job in enumerate(jobs)]
    assert "values" in outcomes, f"add a job that {name}={word} accepts to JOBS_FOR_WORDS"


@pytest.mark.parametrize("name", [o.name for o in OPTIONS if o.kind not in ("word", "words")])
def test_each_other_option(name, tmp_path):
    assert name in EXAMPLES, f"add a job that shows {name} at work to EXAMPLES"
    for i, (job, value) in enumerate(EXAMPLES[name]):
        result = check(with_option(job, name, value), tmp_path / f"with{i}")["netcdf"]
        assert result.outcome == "values", result.message
        # A front end that ignored the option would pass with an example in which it does nothing.
        without = through_netcdf(job, tmp_path / f"without{i}")
        assert differ(result, without) != (name in WITHOUT_EFFECT_ON_VALUES)


# Targets.

TENTHS = np.arange(1, 13) / 10
DAYS_360 = xr.date_range("2024-02-24", periods=12, calendar="360_day", use_cftime=True)


@cases(
    step=WAVY,
    step_of_a_tenth=Job(dataset(TENTHS, Y), {"step": 0.1}),
    step_from_to=WAVY.plus(start=2.2, end=9),
    step_over_negative_x=Job(dataset(X - 9.1, Y), {"step": 0.7}),
    step_over_falling_x=Job(dataset(X[::-1], Y), {"step": 0.5}),
    step_over_integers=Job(dataset(np.arange(12), Y), {"step": 0.25}),
    step_over_holes=Job(dataset(X, HOLEY), {"step": 0.5, "start": 1}),
    points=Job(NUMBERS, {"points": 10}),
    one_point=Job(NUMBERS, {"points": 1}),
    points_from_to=Job(NUMBERS, {"points": 7, "start": 0, "end": 9}),
    listed=Job(NUMBERS, {"at": [7.5, 1, 20, 2.25, 7.5]}),
    times_by_step=TIMED,
    times_by_a_step_that_divides_no_day=TIMED.plus(step="7min"),
    times_from_to=TIMED.plus(start="2024-03-04T02:10", end="2024-03-04T09:00"),
    times_by_points=Job(TIMES, {"points": 13}),
    times_listed=Job(TIMES, {"at": ["2024-03-04T07:30", "2024-03-04T02:00:01.5"]}),
    times_in_utc=Job(TIMES, {"step": "45min"}, in_utc=True),
    times_in_float_days=Job(
        stored_as(dataset(hours(EVERY_3), RAIN), "x", units="days since 2024-01-01", dtype="f8"),
        {"step": "1h"},
    ),
    calendar_by_step=Job(dataset(DAYS_360, Y), {"step": "12h"}),
    calendar_listed=Job(dataset(DAYS_360, Y), {"at": ["2024-02-30T06:00"]}),
    period_by_step=WAVY.plus(period=17.2),
    period_whose_seam_is_a_multiple=Job(dataset(TENTHS, Y), {"step": 0.1, "period": 1.4}),
    period_by_points=Job(NUMBERS, {"points": 9, "period": 18}),
    period_from_to=WAVY.plus(period=18, start=-20, end=40),
    period_of_directions=TIMED.plus(period="1d", circular=10),
)
def test_targets(agreed, job):
    agreed(job)


def test_a_tables_range_leaves_out_the_holes_at_its_ends(tmp_path):
    """As the manual says. Elsewhere the range is the whole coordinate's."""
    results = run_everywhere(Job(dataset(X, HOLEY), {"step": 0.5}), tmp_path)
    text = results.pop("csv")
    assert text.x[0] == X[1]
    for name, result in results.items():
        assert result.x[0] == X[0] and np.isnan(result.y[:, :2]).all(), name
        assert_close(result.y[:, 2:], text.y, name)


def test_a_marker_of_missing_values_leaves_x_alone(agreed):
    result = agreed(Job(dataset([0.0, 1, 2, 3], [5, 6, 0, 8]), {"at": [0, 2], "missing": 0}))
    assert_allclose(result.y[0], [5, 7])


def test_a_target_that_misses_a_sample_by_the_rounding_of_f32_gives_that_sample(agreed, tmp_path):
    x = TENTHS[:7].astype("f4")  # 0.1 rounds up and 0.7 down, so both lie outside the samples.
    data = dataset(x, Y[:7])
    assert_allclose(agreed(Job(data, {"step": 0.1})).y[0], Y[:7], rtol=1e-6)
    listed = run_everywhere(Job(data, {"at": TENTHS[:7].tolist()}), tmp_path)
    # The call on arrays is the library's, which evaluates exactly where it is told to.
    assert np.isnan(listed.pop("numpy").y[0, [0, -1]]).all()
    for name, result in listed.items():
        assert_allclose(result.y[0], Y[:7], rtol=1e-6, err_msg=name)


@pytest.mark.parametrize(
    "text, seconds",
    {
        "10min": 600,
        "10 minutes": 600,
        "10m": 600,
        "1.5h": 5400,
        ".5H": 1800,
        "1h30min": 5400,
        "1h 30min": 5400,
        "0.125d": 10800,
        "900000ms": 900,
        "PT10M": 600,
        "P0DT1H30M": 5400,
        "h": 3600,
    }.items(),
)
def test_a_duration_has_the_same_spellings_everywhere(agreed, text, seconds):
    assert_allclose(np.diff(agreed(Job(TIMES, {"step": text})).x), seconds, rtol=0, atol=1e-6)


@pytest.mark.parametrize("name", ["max_gap", "smooth", "period"])
def test_other_lengths_take_those_spellings_too(agreed, name):
    agreed(TIMED.plus(**{name: "PT2H" if name == "max_gap" else "PT18H"}))


LATE = dataset(hours(X + 9 * 24), Y)


@pytest.mark.parametrize("in_utc", [False, True], ids=["no_zone", "utc"])
@pytest.mark.parametrize(
    "text",
    [
        "2024-03-13T06:30",
        "2024-03-13 06:30:00.000",
        "2024/03/13 06:30",
        "20240313T063000",
        "13.03.2024 06:30",
        "March 13th 2024 6:30 AM",
        "13 Mar 2024 06:30",
    ],
)
def test_a_time_has_the_same_spellings_everywhere(agreed, text, in_utc):
    result = agreed(Job(LATE, {"at": [text]}, in_utc=in_utc))
    assert result.x == as_numbers(hours([9 * 24 + 6.5]))


@pytest.mark.parametrize("text", ["2024-03-13T06:30Z", "2024-03-13T07:30+01:00"])
def test_a_time_with_an_offset(agreed, text):
    result = agreed(Job(LATE, {"at": [text]}, in_utc=True))
    assert result.x == as_numbers(hours([9 * 24 + 6.5]))


@pytest.mark.parametrize("in_utc", [False, True], ids=["no_zone", "utc"])
def test_a_date_with_dots_has_the_day_first(agreed, in_utc):
    result = agreed(Job(TIMES, {"at": ["04.03.2024 06:30"]}, in_utc=in_utc))
    assert result.x == as_numbers(hours([6.5]))


# Totals and means.

TIMED_BOUNDED = with_bounds(TIMED_SHOWERS.data, hours(EVERY_3 - 3), hours(EVERY_3))
GAPS = dataset([3.0, 6, 9, 21, 24, 27, 39, 51], RAIN)


@pytest.mark.parametrize("values", ["totals", "means"])
@pytest.mark.parametrize("stamp", ["end", "start", "middle"])
@cases(
    finer=SHOWERS,
    coarser=SHOWERS.plus(step=6),
    out_of_line=SHOWERS.plus(step=2.5),
    tenths=Job(dataset(np.arange(1, 9) * 0.3, RAIN), {"step": 0.1}),
    uneven=WAVY,
    from_to=SHOWERS.plus(start=4.5, end=17),
    points=Job(SHOWERS.data, {"points": 5}),
    points_from_to=Job(SHOWERS.data, {"points": 4, "start": 6, "end": 18}),
    listed=Job(SHOWERS.data, {"at": [6, 8, 13, 14]}),
    holes=Job(dataset(X, HOLEY), {"step": 0.5}),
    times=TIMED_SHOWERS,
    times_from_to=TIMED_SHOWERS.plus(start="2024-03-04T05:00", end="2024-03-04T17:20"),
    period=SHOWERS.plus(period=24),
    period_out_of_line=TIMED_SHOWERS.plus(period="1d", step="2h"),
    bounds_with_a_gap=Job(BOUNDED, {"step": 1}),
    bounds_of_times=Job(TIMED_BOUNDED, {"step": "90min"}),
    bounds_and_listed=Job(BOUNDED, {"at": [3, 5, 6, 8]}),
    max_gap=Job(GAPS, {"step": 1, "max_gap": 3}),
)
def test_intervals(agreed, job, values, stamp):
    agreed(job.plus(values=values, stamp=stamp))


@pytest.mark.parametrize("targets", [{"step": 3}, {"points": 7}], ids=["step", "points"])
def test_targets_cover_the_intervals_that_max_gap_leaves(agreed, targets):
    """The first sample lies before a gap, so its interval is one step long and not the gap's 12."""
    data = dataset([3.0, 15, 18, 21], [5, 6, 7, 8])
    result = agreed(Job(data, targets | {"values": "totals", "max_gap": 3}))
    assert_allclose(result.x, np.arange(3, 22, 3))
    assert_allclose(result.y[0], [5, nan, nan, nan, 6, 7, 8])


@pytest.mark.parametrize("scheme", ["previous", "nearest"])
def test_a_scheme_that_picks_samples_keeps_integers(agreed, scheme):
    data = dataset(X, Y).assign(y=(("site", "x"), np.arange(24, dtype="i4").reshape(2, 12)))
    assert agreed(Job(data, {"step": 0.5, "scheme": scheme})).dataset.y.encoding["dtype"] == "i4"


# Filling.

PACKING = {"dtype": "i2", "scale_factor": 2.0**-4, "_FillValue": -32768}


@cases(
    numbers=Job(dataset(X, HOLEY), {}),
    times=Job(dataset(hours(X), HOLEY), {"max_gap": "3h"}),
    held=Job(dataset(X, HOLEY), {"outside": "hold"}),
    falling_x=Job(dataset(X[::-1], HOLEY), {"shape": "positive"}),
    f32=Job(dataset(X, HOLEY.astype("f4")), {}),
    precision=Job(dataset(X, HOLEY), {"precision": "f32"}),
    marked=Job(NUMBERS, {"missing": 9}),
    directions=Job(dataset(X, HOLEY), {"circular": 10}),
    period=Job(dataset(X, HOLEY), {"period": 16}),
    smoothed=Job(dataset(X, HOLEY), {"smooth": 4}),
    valid_range=Job(dataset(X, HOLEY, valid_range=[0.0, 10]), {}),
    valid_range_that_may_be_passed=Job(dataset(X, HOLEY, valid_max=10.0), {"shape": "none"}),
    actual_range=Job(dataset(X, HOLEY, actual_range=[0.0625, 9.5]), {"shape": "none"}),
    unpacked=Job(stored_as(dataset(X, HOLEY), "y", **PACKING), {"shape": "none"}),
)
def test_fill(agreed, job):
    result = agreed(Job(job.data, job.options, "fill"))
    assert not np.array_equal(result.y, job.data.y, equal_nan=True)


# Attributes and other coordinates.

DESCRIBED = {"units": "K", "long_name": "air", "standard_name": "air_temperature", "note": "kept"}
IN_METRES = dataset(X, Y, **DESCRIBED).assign_coords(x=("x", X, {"units": "m", "axis": "Z"}))


@cases(
    kept=Job(IN_METRES.assign_attrs(title="kept"), {"step": 0.5}),
    derivative=Job(IN_METRES, {"step": 0.5, "derivative": 1}),
    derivative_per_second=Job(dataset(hours(X), Y, **DESCRIBED), {"step": "1h", "derivative": 2}),
    derivative_along_x_without_units=Job(dataset(X, Y, **DESCRIBED), {"step": 1, "derivative": 1}),
    range_of_a_derivative=Job(RANGED, {"step": 0.5, "derivative": 1}),
    range_of_x=Job(NUMBERS.assign_coords(x=("x", X, {"valid_max": 15.0})), {"at": [2, 20]}),
    method_added=Job(
        dataset(EVERY_3, RAIN, cell_methods="site: mean"), {"step": 1, "values": "totals"}
    ),
    method_kept=Job(
        dataset(EVERY_3, RAIN, cell_methods="site: x: mean (interval: 1 h)"),
        {"step": 1, "values": "means"},
    ),
    bounds_dropped=Job(BOUNDED, {"step": 1}),
    references_dropped=Job(
        dataset(X, Y, ancillary_variables="qc error").assign(
            qc=(("site", "x"), np.zeros((2, 12), "i1"), {"flag_values": np.int8([0, 1])}),
            error=("site", [0.1, 0.2]),
        ),
        {"step": 0.5},
    ),
    text_dropped=Job(NUMBERS.assign_coords(label=("x", list("abcdefghijkl"))), {"step": 0.5}),
    others_copied=Job(NUMBERS.assign_coords(site=["a", "b"], height=2.0), {"step": 0.5}),
)
def test_attributes(agreed, job):
    agreed(job)


@pytest.mark.parametrize(
    "options, stays",
    [
        ({}, True),
        ({"precision": "f64"}, True),
        ({"precision": "f32"}, None),
        ({"scheme": "quartic-linear"}, True),
        ({"shape": "monotone", "min": 0}, True),
        ({"outside": "hold"}, True),
        ({"period": 18}, True),
        ({"min": 0}, False),
        ({"shape": "none"}, False),
        ({"scheme": "quintic"}, False),
        ({"outside": "linear"}, False),
        ({"smooth": 4}, False),
        ({"values": "totals"}, False),
    ],
    ids=str,
)
def test_a_valid_range_stays_where_results_stay_between_samples(agreed, options, stays):
    attrs = agreed(Job(RANGED, {"step": 0.5} | options)).dataset.y.attrs
    assert stays is None or ("valid_max" in attrs) == stays


def along_x(data, values, **attrs):
    return data.assign_coords(other=("x", values, attrs))


TRACK = (170 + 2 * X + 180) % 360 - 180


@cases(
    numbers=Job(along_x(NUMBERS, X**2, units="m"), {"step": 0.5}),
    integers=Job(along_x(NUMBERS, np.arange(12, dtype="i4")), {"step": 0.5}),
    numbers_beyond_the_samples=Job(along_x(NUMBERS, X**2), {"at": [0, 5, 17], "outside": "hold"}),
    with_a_range=Job(along_x(NUMBERS, X**2, valid_min=0.0), {"step": 0.5}),
    under_a_derivative=Job(along_x(NUMBERS, X**2, units="m"), {"step": 0.5, "derivative": 1}),
    under_totals=Job(along_x(SHOWERS.data, EVERY_3**2), {"step": 1, "values": "totals"}),
    under_log_x=Job(along_x(NUMBERS, X**2), {"step": 0.5, "log_x": True}),
    under_previous=Job(along_x(NUMBERS, X**2), {"step": 0.5, "scheme": "previous"}),
    longitude=Job(along_x(NUMBERS, TRACK, units="degrees_east"), {"step": 0.5}),
    longitude_in_another_spelling=Job(along_x(NUMBERS, TRACK, units="degreeE"), {"step": 0.5}),
    longitude_by_name=Job(along_x(NUMBERS, TRACK, standard_name="longitude"), {"step": 0.5}),
    times=Job(along_x(NUMBERS, hours(2 * X)), {"step": 0.5}),
    times_beyond_the_samples=Job(along_x(NUMBERS, hours(2 * X)), {"at": [0, 5, 17]}),
    at_a_repeated_x=Job(
        along_x(REPEATS, [10.0, 20, 30, 40, 50, 60]), {"step": 0.5, "duplicates": "last"}
    ),
    at_a_repeated_x_under_mean=Job(
        along_x(REPEATS, [10.0, 20, 30, 40, 50, 60]), {"step": 0.5, "duplicates": "mean"}
    ),
)
def test_other_coordinates_along_the_axis(agreed, job):
    assert "other" in agreed(job).dataset.coords


@pytest.mark.parametrize(
    "method, values, warning",
    [
        ("x: sum", "instant", "y.* sum .*totals"),
        ("x: sum", "means", "y.*sum.*means"),
        ("site: sum x: maximum", "totals", "y.*maximum.*totals"),
        ("x: mean", "instant", None),
        ("site: sum (comment: x: sum)", "instant", None),
    ],
)
def test_warnings(agreed, method, values, warning):
    agreed(Job(dataset(EVERY_3, RAIN, cell_methods=method), {"step": 1, "values": values}), warning)


# The schemes that jump, on times that no double holds exactly.


@pytest.mark.parametrize("origin", ["2024-03-01", "1900-01-01"])
def test_steps_on_times_in_days(origin, tmp_path):
    values = np.where(np.arange(24) % 3 == 1, nan, np.arange(24.0))
    in_days = stored_as(
        dataset(hours(np.arange(24)), values), "x", units=f"days since {origin}", dtype="f8"
    )
    in_hours = stored_as(in_days, "x", units=f"hours since {origin}", dtype="f8")
    later = {"step": "1h", "start": "2024-03-05", "end": "2024-03-08", "period": "1d"}
    for call, options in [("fill", {}), ("resample", {"step": "30min"}), ("resample", later)]:
        for scheme in ("previous", "nearest"):
            results = []
            for data in (in_days, in_hours):
                folder = tmp_path / str(len(list(tmp_path.iterdir())))
                folder.mkdir()
                results.append(
                    through_netcdf(Job(data, options | {"scheme": scheme}, call), folder).y
                )
            assert np.isfinite(results[0]).all()
            assert_allclose(*results, rtol=0, atol=0)


@pytest.mark.parametrize("scheme", ["previous", "nearest"])
def test_a_coordinate_of_whole_numbers_is_carried(agreed, scheme):
    data = NUMBERS.assign_coords(mode=("x", np.int32(4 * Y)))
    mode = agreed(Job(data, {"step": 0.5, "scheme": scheme})).dataset["mode"]
    assert mode.encoding["dtype"] == np.int32 and set(mode.values) <= set(data["mode"].values)


# Refusals, each with what every message must name.

AMBIGUOUS = {"at": ["03/04/2024 06:00"]}
REFUSED = {
    "unknown_word": (WAVY.plus(shape="round"), "round"),
    "unknown_scheme": (WAVY.plus(scheme="septic"), "septic"),
    "unknown_parameter": (WAVY.plus(param={"zeta": 1}), "zeta"),
    "shape_that_the_scheme_lacks": (WAVY.plus(scheme="quartic", shape="convex"), "convex"),
    "crossed_bounds": (WAVY.plus(min=5, max=1), "min|bound"),
    "step_of_0": (WAVY.plus(step=0), "step"),
    "negative_step": (TIMED.plus(step="-1h"), "step"),
    "step_in_months": (TIMED.plus(step="1M"), "step"),
    "step_in_no_unit": (TIMED.plus(step="3 furlongs"), "step"),
    "duration_on_numbers": (WAVY.plus(step="1h"), "step"),
    "time_on_numbers": (Job(NUMBERS, {"at": ["2024-03-04"]}), "time|number|text"),
    "too_many_targets": (WAVY.plus(step=1e-10), "step|targets"),
    "no_points": (Job(NUMBERS, {"points": 0}), "points"),
    "step_and_points": (WAVY.plus(points=3), "step"),
    "from_after_to": (WAVY.plus(start=9, end=2), "from|start"),
    "no_such_day": (Job(TIMES, {"at": ["2024-02-30"]}), "2024-02-30"),
    "ambiguous_date": (Job(TIMES, AMBIGUOUS), "03/04/2024"),
    "ambiguous_date_in_utc": (Job(TIMES, AMBIGUOUS, in_utc=True), "03/04/2024"),
    "negative_gap": (WAVY.plus(max_gap=-1), "max.gap"),
    "derivative_of_totals": (SHOWERS.plus(values="totals", derivative=1), "derivative"),
    "smoothed_totals": (SHOWERS.plus(values="totals", smooth=9), "smooth"),
    "filled_totals": (Job(dataset(X, HOLEY), {"values": "totals"}, "fill"), "fill|values"),
    "one_stamp": (Job(SHOWERS.data, {"at": [6], "values": "totals"}), "two|2"),
    "bounded_directions": (WAVY.plus(circular=360, min=0), "circular|direction"),
    "log_x_of_totals": (SHOWERS.plus(values="totals", log_x=True), "log.x"),
    "log_x_of_times": (TIMED.plus(log_x=True), "log.x"),
    "rising_period": (RISING.plus(period=20, shape="increasing"), "period"),
}
FAILED = {
    "broken_shape": (WAVY.plus(shape="increasing"), "increas"),
    "broken_bound": (TIMED.plus(max=9), r"9\.5"),
    "log_x_of_0": (Job(dataset(X - 1, Y), {"step": 1, "log_x": True}), "log"),
    "repeated_x": (Job(REPEATS, {"step": 1}), "duplicate|repeat|twice"),
}


@pytest.mark.parametrize("name", REFUSED | FAILED)
def test_refusals(name, tmp_path):
    job, cause = (REFUSED | FAILED)[name]
    for front_end, result in check(job, tmp_path).items():
        assert result.outcome == ("refused" if name in REFUSED else "failed"), front_end
        assert re.search(cause, result.message), front_end
