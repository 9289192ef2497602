"""GPU arrays through DLPack. A read of their memory from the host would crash."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from producer import Array, from_dlpack, new_stream, to_gpu

import ratspline

pytestmark = pytest.mark.cuda


def assert_near(result, expected):
    tolerance = 64 * np.finfo(expected.dtype).eps * np.nanmax(np.abs(expected))
    np.testing.assert_allclose(result.get(), expected, rtol=0, atol=tolerance, strict=True)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_the_result_stays_on_the_gpu_in_the_callers_library(walk, dtype):
    x, y, q = walk
    y = y.astype(dtype)
    backwards = Array(to_gpu(y).view[::-1].T)
    result = ratspline.resample(to_gpu(x), backwards, to_gpu(q), axis=0)
    assert isinstance(result, Array) and backwards.streams == [1]
    assert_near(result, ratspline.resample(x, y[::-1].T, q, axis=0, backend="cpu"))


def test_it_runs_on_the_given_stream(walk):
    x, y, q = walk
    stream = new_stream()
    values, out = to_gpu(y, stream), to_gpu(np.zeros((3, 4, len(q))), stream)
    assert ratspline.resample(x, values, q, out=out, stream=stream) is out
    assert values.streams == out.streams == [stream]
    assert_near(out, ratspline.resample(x, y, q, backend="cpu"))


def test_an_old_producer_of_no_known_library():
    class Old:
        def __dlpack_device__(self):
            return 2, 0

        def __dlpack__(self, stream=None):
            return to_gpu([0.0, 4]).__dlpack__(stream=stream)

    Old.__module__ = "unknown"
    result = ratspline.resample([0, 1], Old(), [[0.25], [0.5]])
    assert_array_equal(from_dlpack(result).get(), [[1], [2]])
    again = ratspline.resample([0, 1], result, 0.5, axis=0)  # By the versioned protocol.
    assert_array_equal(from_dlpack(again).get(), [1.5])


def test_fill_ragged_times_and_a_fitted_spline(walk):
    times = np.array([0, 1, 2, 0, 1, 4], "M8[s]")
    filled = ratspline.fill(times, to_gpu([0, np.nan, 2, 4, np.nan, 0]), offsets=[0, 3, 6])
    assert_near(filled, np.array([0.0, 1, 2, 4, 3, 0]))
    x, y, q = walk
    s = ratspline.fit(x, y)
    assert_near(s(to_gpu(q)), s(q, backend="cpu"))


def test_a_spline_that_needs_the_host_is_refused():
    with pytest.raises(ValueError, match=r"circular|direction"):
        ratspline.fit([0, 1], [340, 20], circular=360)(to_gpu([0.5]))


def test_errors():
    x, y, frozen = [0, 1], to_gpu([[1.0, 2], [1, -2]]), to_gpu(np.zeros((2, 2)))
    frozen.view.flags.writeable = False
    for change, error, message in [
        ({"min": 0}, ratspline.SeriesError, "series 1 is invalid"),
        ({"out": y}, ValueError, "out overlaps"),
        ({"out": frozen}, ValueError, "out is read-only"),
        ({"out": np.zeros((2, 2))}, TypeError, "out must be on GPU 0"),
        ({"y": to_gpu(np.int32(x))}, TypeError, "y must hold"),
        ({"y": x, "q": y}, TypeError, "q is on a GPU, but y is not"),
        ({"backend": "cpu"}, ValueError, "backend is cpu"),
        ({"y": to_gpu(np.int64(x))}, (TypeError, ValueError), "y must"),
        ({"report": True}, ValueError, "report needs arrays on the host"),
        ({"repair": True}, ValueError, "repair"),
        ({"values": "totals"}, ValueError, "totals|values"),
        ({"period": 5}, ValueError, "period"),
    ]:
        with pytest.raises(error, match=message):
            ratspline.resample(**{"x": x, "y": y, "q": x} | change)
    result = ratspline.resample(x, y, [1], min=0, errors="missing")
    assert_array_equal(result.get(), [[2], [np.nan]])
