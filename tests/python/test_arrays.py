"""fit, resample and fill on what NumPy users have."""

import datetime
import json
import os
import subprocess
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ratspline


def row_by_row(x, y, q, **options):
    return np.apply_along_axis(lambda row: ratspline.resample(x, row.copy(), q, **options), -1, y)


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_any_axis_and_strides_give_each_rows_own_result(walk, axis, dtype):
    x, y, q = walk
    y = y.astype(dtype)
    moved = np.moveaxis(y, -1, axis)
    expected = np.moveaxis(row_by_row(x, y, q), -1, axis)
    packed = np.zeros(moved.shape, [("flag", "u1"), ("y", dtype)])
    packed["y"] = moved
    swapped = moved.astype(moved.dtype.newbyteorder())
    for given in (moved, moved.copy(), np.flip(np.flip(moved).copy()), packed["y"], swapped):
        given.flags.writeable = False
        assert_array_equal(ratspline.resample(x, given, q, axis), expected, strict=True)
        assert_array_equal(ratspline.fit(x, given, axis)(q), expected, strict=True)


def test_many_strided_axes():
    y = np.arange(3.0**11).reshape((3,) * 11)[(slice(None, None, 2),) * 11]
    assert_array_equal(ratspline.resample([0, 1], y, 0.5), y.mean(axis=-1))


def test_strided_arrays_are_not_copied(rng):
    y = rng.normal(size=(400, 30, 50)).astype(np.float32)[::-2].transpose(2, 0, 1)
    x, out = np.arange(200.0), np.empty(y.shape, np.float32, order="F")
    tracemalloc.start()
    assert ratspline.resample(x, y, x, axis=1, out=out) is out
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < y.nbytes / 20
    assert_array_equal(out, y)


def test_rows_of_x_and_q(walk, rng):
    x, y, _ = walk
    xs, qs = x + rng.uniform(0, 0.4, y.shape), rng.uniform(2, 15, (3, 1, 5))
    expected = [
        [ratspline.resample(xs[i, j], y[i, j], qs[i, 0]) for j in range(4)] for i in range(3)
    ]
    assert_array_equal(ratspline.resample(xs, y, qs), expected)
    assert_array_equal(ratspline.fit(xs.T, y.T, axis=0)(qs.T).T, expected)


def test_lists_integers_and_scalars():
    s = ratspline.fit([0, 1, 2], [0, 2, 4])
    assert s(0.25) == 0.5 and isinstance(s(0.25), float)
    assert_array_equal(s([[0, 1], [2, 3]]), [[0, 2], [4, np.nan]])
    assert s([]).shape == (0,)
    assert s(1, derivative=1) == 2 and s(3, outside="linear") == 6
    assert_array_equal(ratspline.fill([0, 1, 2], [0, None, 4]), [0, 2, 4])
    assert ratspline.fit([0, 1], [0, 1], precision="f32")([0.5]).dtype == np.float32
    assert ratspline.resample([0, 1], np.empty((0, 2)), [0.5]).shape == (0, 1)
    assert ratspline.resample([2**60, 2**60 + 4], [0, 4], 2**60 + 1) == 1


def test_ragged():
    x, y, offsets = [0, 1, 2, 0, 4], [0, 1, 2, 8, 0], [0, 3, 3, 5]
    s = ratspline.fit(x, y, offsets=offsets)
    assert list(s.status) == ["ok", "empty", "ok"]
    assert_array_equal(s([1, 3]), [[1, np.nan], [np.nan, np.nan], [6, 2]])
    assert_array_equal(s([[2], [0], [2]]), [[2], [np.nan], [4]])
    q, q_offsets = [9, 0.5, 1, 3, 9], [1, 2, 2, 4]
    expected = [np.nan, 0.5, 6, 2, np.nan]
    assert_array_equal(s(q, offsets=q_offsets), expected)
    out = np.zeros(10)[::2]
    ratspline.resample(x, y, q, out=out, offsets=offsets, q_offsets=q_offsets)
    assert_array_equal(out, expected)
    assert_array_equal(ratspline.fill(x, [0, np.nan, 2, 8, 7], offsets=[0, 3]), [0, 1, 2, 8, 7])


def test_masks_and_other_missing_values():
    y = np.ma.masked_equal([0, -999, 4, -999], -999)
    filled = ratspline.fill([0, 1, 2, 3], y)
    assert filled.tolist() == [0, 2, 4, None]
    assert ratspline.fit([0, 1, 2, 3], y)([1.5, 3]).tolist() == [3, None]
    assert_array_equal(ratspline.fill(range(3), np.float32([0, -9.9, 4]), missing=-9.9), [0, 2, 4])
    assert_array_equal(
        ratspline.fill(range(4), y.data, missing=[-999], outside="hold"), [0, 2, 4, 4]
    )


def test_times():
    x = np.array(["2024-01-01", "NaT", "2024-01-03", "2024-01-09"], "M8[D]")
    s = ratspline.fit(x, [0, 99, 48, 0], max_gap="2d")
    assert_array_equal(s(["2024-01-01T06:00", "2024-01-05", "NaT", "9999"]), [6, *[np.nan] * 3])
    noon = datetime.datetime(2024, 1, 1, 13, tzinfo=datetime.timezone(datetime.timedelta(hours=1)))
    assert s(noon) == 12
    assert_allclose(s(noon, derivative=1), 1 / 3600)
    assert_allclose(s.integrate(x[0], x[2]), 24 * 2 * 86400)
    assert s.solve(24)[0] == np.datetime64("2024-01-02")
    start = np.datetime64("2024-01-01", "ns")
    assert ratspline.resample(start + np.array([0, 4]), [0, 4], start + 1) == pytest.approx(1)
    far = np.array(["1000-01-01", "1000-01-03"], "M8[s]")
    assert ratspline.resample(far, [0, 2], np.datetime64("1000-01-02")) == 1
    assert ratspline.resample(np.array([0, 2], "m8[h]"), [0, 2], np.timedelta64(30, "m")) == 0.5


def test_targets():
    assert ratspline.targets([0.05, 0.3], step=0.1).tolist() == [0.1, 0.2, 0.3]
    assert ratspline.targets([3, np.nan, 1], points=3, start=0).tolist() == [0, 1.5, 3]
    x = np.array(["2024-01-01T00:20", "2024-01-01T03:10"], "M8[m]")
    expected = np.array(["2024-01-01T01:30", "2024-01-01T03:00"], "M8[m]")
    assert_array_equal(ratspline.targets(x, step="1h30min"), expected, strict=True)
    assert ratspline.targets(x, points=3)[1] == np.datetime64("2024-01-01T01:45")


@pytest.mark.skipif("RATSPLINE_COMMAND" not in os.environ, reason="RATSPLINE_COMMAND is not set")
@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--shape increasing,positive", {"shape": ["increasing", "positive"]}),
        ("--min 0 --below 9,1 --slopes spline", {"min": 0, "below": (9, 1), "slopes": "spline"}),
        (
            "--scheme quartic --param alpha=2,3,4,5",
            {"scheme": "quartic", "param": {"alpha": [2, 3, 4, 5]}},
        ),
        ("--scheme quartic-linear --continuity 2", {"scheme": "quartic-linear", "continuity": 2}),
        (
            "--scheme quadratic-linear --param lambda=2",
            {"scheme": "quadratic-linear", "param": {"lambda": 2}},
        ),
        ("--scheme quintic --max 20", {"scheme": "quintic", "max": 20}),
        ("--slopes-from d --max-gap 2", {"slopes_from": [1, 0, 2, 1, 3], "max_gap": 2}),
    ],
)
def test_keywords_are_the_commands_options(flags, options):
    x, y, d = [0, 1, 2, 5, 6], [0.5, 0.6, 7, 8, 20], [1, 0, 2, 1, 3]
    text = "x,y,d\n" + "".join(f"{a},{b},{c}\n" for a, b, c in zip(x, y, d, strict=True))
    command = [os.environ["RATSPLINE_COMMAND"], "fit", "-", "--y", "y", *flags.split()]
    printed = subprocess.run(command, input=text, text=True, capture_output=True, check=True)
    expected = json.loads(printed.stdout)["series"][0]
    fit = ratspline.fit(x, y, **options).series(0)
    assert_array_equal(fit["slopes"], expected["slopes"])
    for name, values in expected["parameters"].items():
        assert_array_equal(fit["parameters"][name], np.array(values, float))


def test_verify_integrate_and_solve():
    x, y = [0, 1, 2, 3, 4], [[0, 0, 5, 0, 0], [0, 1, 2, 3, 4]]
    s = ratspline.fit(x, y, shape="positive")
    assert s.verify().ok and list(s.verify().verdict) == ["proved", "proved"]
    assert s.integrate(0, 4)[1] == pytest.approx(8)
    assert [list(places) for places in s.solve(0)] == [[0, 1, 3, 4], [0]]
    free = ratspline.fit(x, y, shape="none").verify("positive")
    assert not free.ok and list(free.verdict) == ["violated", "proved"]
    assert free.violations[0].series == (0,) and free.violations[0].value < 0
    assert not s.verify(check_max=4)


def test_reference_and_validation(walk):
    x, y, q = walk
    fast = ratspline.resample(x, y, q, validate=True, threads=1)
    reference = ratspline.resample(x, y, q, backend="reference")
    assert_allclose(fast, reference, atol=1e-13, rtol=0)
    assert not np.array_equal(fast, reference)
    assert_array_equal(ratspline.fit(x, y, backend="reference", validate=True)(q), reference)
