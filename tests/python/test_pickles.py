"""Pickles round-trip, and those that a release wrote open in every later one."""

import pickle
import pickletools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ratspline


@pytest.mark.parametrize("scheme", ratspline.info()["schemes"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("kind", ["holes", "failure", "slopes", "times"])
def test_a_pickle_gives_the_same_bits(walk, scheme, dtype, kind):
    x, y, q = walk
    x, y = x.astype(dtype), np.abs(y).astype(dtype)
    y[0, 0], y[1, 1, 5:8] = np.nan, np.nan
    options = {"scheme": scheme, "errors": "missing", "outside": "hold", "max_gap": 3}
    if kind == "failure":
        y[2, 2, 2] = np.inf
    if kind == "slopes" and scheme != "quadratic-linear":
        options["slopes_from"] = np.cos(y.T)
    if kind == "times":
        x, q = ((1e3 * a).astype("M8[ms]") for a in (x, q))
        options["max_gap"] = "3s"
    s = ratspline.fit(x, y.T, axis=0, **options)
    expected = s(q)
    y[:] = 0
    copy = pickle.loads(pickle.dumps(s))
    assert_array_equal(copy(q), expected, strict=True)
    assert_array_equal(copy.status, s.status)


@pytest.mark.parametrize(
    "options",
    [
        {"shape": "increasing", "repair": True},
        {"smooth": 5},
        {"smooth": "auto"},
        {"slopes": "auto"},
        {"values": "totals", "stamp": "start"},
        {"values": "means", "starts": np.arange(20), "ends": np.arange(20) + 0.75},
        {"circular": 2},
        {"period": 30},
    ],
    ids=lambda options: next(iter(options)),
)
def test_cleaning_and_its_report_survive(walk, options):
    x, y, q = np.arange(20.0), walk[1], np.linspace(0, 25, 101)
    y[0, 0, 3] = np.nan
    s = ratspline.fit(x, y, **options)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(s))))
    assert np.isfinite(s(q)).any()
    assert_array_equal(copy(q), s(q))
    np.testing.assert_equal(vars(copy.report), vars(s.report))
    np.testing.assert_equal(copy.series(0), s.series(0))


def test_a_pickle_names_only_numpy_and_public_classes():
    times = pd.date_range("2024", periods=3, freq="h")
    options = {"max_gap": pd.Timedelta("2h"), "param": {"alpha": pd.Series([1.0, 2])}}
    s = ratspline.fit(times, [1, 2, 4], **options)
    pchip = ratspline.PchipInterpolator([0, 1], [0, 1])
    kept = s, s.report, s.verify(check_max=3), pchip, pchip.derivative()
    named = [arg for op, arg, _ in pickletools.genops(pickle.dumps(kept, 3)) if op.name == "GLOBAL"]
    modules = {name.split()[0] for name in named if not name.startswith("numpy")}
    assert modules == {"ratspline"}


def test_a_pickle_of_version_1_opens():
    """Never write this file again. A new version of the format gets a file of its own."""
    stored = pickle.loads((Path(__file__).parent / "version-1.pickle").read_bytes())
    # y = 0, 4, NaN, 12 and 9, 6, 3, 0 at hours 0 to 3, as f32 columns.
    hours = np.array(["2024-01-01T00:30", "2024-01-01T02:00", "2024-01-02"], "M8[m]")
    expected = np.float32([[2, 7.5], [8, 3], [12, 0]])
    assert_allclose(stored["times"](hours), expected, rtol=1e-6, strict=True)
    assert list(stored["ragged"].status) == ["ok", "invalid"]
    assert_array_equal(stored["ragged"](3), [12, np.nan])
    assert_allclose(stored["repaired"](range(4)), [5, 5.15, 5.15, 5.3])
    assert stored["repaired"].report.repaired == 2
    assert_allclose(stored["totals"]([0, 3, 6, 9], edges=True), [0, 6, 0])
    assert stored["pchip"](0.5) == pytest.approx(0.875)
    assert stored["derivative"](0) == pytest.approx(3)


@pytest.mark.parametrize("make", [ratspline.fit, ratspline.PchipInterpolator])
def test_a_later_version_is_refused(make):
    curve = make([0, 1], [0, 1])
    with pytest.raises(ValueError, match="format version 2"):
        object.__new__(type(curve)).__setstate__(curve.__getstate__() | {"version": 2})
