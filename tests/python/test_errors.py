"""Bad input names its argument and the cause."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ratspline
from ratspline import _core

X, Y, Q = np.arange(4.0), np.ones((2, 4)), np.arange(4.0)
TIMES = X.astype("M8[s]")
FLAT = {"y": X}


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"x": X[:3]}, ValueError, r"x has shape \(3,\), but y has 4"),
        ({"x": np.ones((3, 4))}, ValueError, r"x has shape \(3, 4\)"),
        ({"q": np.ones((3, 4))}, ValueError, r"q has shape \(3, 4\)"),
        ({"x": list("abcd")}, TypeError, "x must hold real numbers or times"),
        ({"y": Y * 1j}, TypeError, "y must hold real numbers"),
        ({"y": [[1, 2], [3]]}, TypeError, "y is not an array"),
        ({"y": 1.0}, ValueError, "axis -1 is out of range"),
        ({"axis": 2**70}, ValueError, "axis .* out of range"),
        ({"axis": 0.5}, TypeError, "axis must be an integer"),
        ({"x": TIMES}, TypeError, "q holds float64, but x holds datetime64"),
        ({"q": TIMES}, TypeError, "q must hold real numbers"),
        ({"x": TIMES, "q": TIMES, "max_gap": 3}, TypeError, "max_gap must be a duration"),
        ({"x": TIMES, "q": TIMES, "max_gap": "1MS"}, ValueError, "max_gap must be a fixed"),
        ({"x": TIMES, "q": ["9999"], "outside": "linear"}, ValueError, "q holds a time beyond"),
        ({"offsets": [0, 4]}, ValueError, "y must be 1-D"),
        (FLAT | {"offsets": [0, 3, 2]}, ValueError, "offsets fall from 3 to 2"),
        (FLAT | {"offsets": [0, 5]}, ValueError, "offsets overrun y"),
        (FLAT | {"offsets": [-1, 4]}, ValueError, "offsets cannot be negative"),
        (FLAT | {"offsets": []}, ValueError, "offsets must be 1-D"),
        (FLAT | {"offsets": [0.0, 4.0]}, TypeError, "offsets must hold integers"),
        (FLAT | {"offsets": np.uint64([0, 2**63])}, ValueError, "offsets overrun y"),
        ({"q_offsets": [0, 4]}, ValueError, "q_offsets has 2 entries"),
        ({"q_offsets": [0, 4, 9]}, ValueError, "q_offsets overrun q"),
        ({"out": [0.0]}, TypeError, "out must be a NumPy array"),
        ({"out": np.empty((2, 4), np.float32)}, TypeError, "out holds float32"),
        ({"out": np.empty((4, 2))}, ValueError, "out has shape"),
        ({"out": Y[::-1]}, ValueError, "out overlaps an input"),
        ({"out": np.broadcast_to(0.0, (2, 4))}, ValueError, "out is read-only"),
        (
            {"out": np.lib.stride_tricks.as_strided(np.empty(4), (2, 4), (0, 8))},
            ValueError,
            "out has el",
        ),
        ({"shape": "round"}, ValueError, "shape must be one of"),
        ({"scheme": 3}, ValueError, "scheme must be one of"),
        ({"scheme": "quartic", "shape": "convex"}, ValueError, "quartic scheme has no shape"),
        ({"min": [1, 2]}, ValueError, "min must be one number"),
        ({"above": 1}, ValueError, "above must be"),
        ({"param": {"alpha": -1}}, ValueError, "parameter alpha must be from"),
        ({"slopes_from": Y, "slopes": "auto"}, ValueError, "only one of slopes and slopes_from"),
        ({"slopes_from": X}, ValueError, "slopes_from has shape"),
        ({"derivative": 4}, ValueError, "derivative must be from 0 to 3"),
        ({"threads": -1}, ValueError, "threads must be"),
        ({"q": [9], "outside": "error"}, ratspline.SeriesError, "series 0 is invalid at x = 9"),
        ({"maxgap": 1}, TypeError, "unknown keyword 'maxgap'"),
    ],
)
def test_bad_arguments(change, error, message):
    with pytest.raises(error, match=message):
        ratspline.resample(**{"x": X, "y": Y, "q": Q} | change)


def test_a_failed_series_is_named_or_left_missing():
    y = np.ones((2, 3, 4))
    y[1, 2, 1:3] = -5, np.nan
    with pytest.raises(
        ValueError, match=r"series \(1, 2\) is invalid at x = 1.0, value -5"
    ) as info:
        ratspline.fit(X, y, shape="positive")
    assert str(pickle.loads(pickle.dumps(info.value))) == str(info.value)
    s = ratspline.fit(X, y, shape="positive", errors="missing")
    assert s.status[1, 2] == "invalid" and s.problems == [info.value.problem]
    assert_array_equal(np.isnan(s(1.5)), s.status == "invalid")
    assert_array_equal(ratspline.fill(X, y, shape="positive", errors="missing"), y)


def test_the_extension_checks_offsets_itself():
    rows = (X, 0, np.array([0, 400]))
    how = ratspline._options.Keywords({})
    with pytest.raises(ValueError, match="overrun"):
        _core.fit(
            (rows, rows, None, None, None), how.fit(ratspline._axis.Axis(X.dtype)), how.execution()
        )


def test_a_missing_gpu_is_an_error():
    with pytest.raises((ratspline.CudaError, ValueError), match=r"CUDA|GPU|device"):
        ratspline.resample(X, Y, Q, backend="cuda", device=999)
