"""Chunked arrays stay lazy, and give the bits of the call in memory."""

import dask
import dask.array as da
import numpy as np
import pytest
import xarray as xr

import ratspline.xarray
from ratspline import _core
from ratspline._halo import MOST_SHARED_ROWS

OPTIONS = [
    {},
    {"min": 0, "above": (-0.01, -1), "slopes": "geometric"},
    {"outside": "linear", "slopes": "pchip"},
    {"outside": "hold", "max_gap": 3},
    {"max_gap": 2.5, "precision": "f32"},
    {"missing": 0, "scheme": "quartic", "param": {"alpha": 2}},
    {"scheme": "quartic-linear", "slopes": "harmonic"},
    {"scheme": "quartic-linear", "continuity": 2},
    {"scheme": "quartic-linear", "param": {"region": "wang-tan"}},
    {"scheme": "quintic"},
    {"scheme": "quadratic-linear"},
    {"slopes": "spline"},
    {"max": 2.5, "errors": "missing"},
    {"max": 2, "repair": True},
    {"smooth": 6},
    {"slopes": "auto"},
    {"circular": 2},
    {"period": 50},
]


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def assert_same(call, array, chunks):
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("not lazy")):
        lazy = call(array.chunk(chunks).ratspline)
    expected, result = call(array.ratspline), lazy.compute()
    assert lazy.chunks and lazy.dtype == result.dtype == expected.dtype
    xr.testing.assert_identical(result, expected)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("chunks", [{"x": 1}, {"x": (3, 17, 1, 2, 17), "site": 3}, {"site": 5}])
def test_any_chunks(holey, options, chunks):
    q = np.sort(np.concatenate([holey.x, np.linspace(-3, 45, 90)]))
    assert_same(lambda a: a.resample(x=q, **options), holey, chunks)
    assert_same(lambda a: a.resample(x=q[::9], derivative=2, **options), holey.T, chunks)
    assert_same(lambda a: a.fill("x", **options), holey, chunks)


@pytest.mark.parametrize("x", ["falling", "shuffled", "repeats", "times", "far times", "cftime"])
def test_any_order_of_samples_and_targets(holey, rng, x):
    ticks = (holey.x.values * 1e3).astype("m8[ms]")
    labels = {
        "falling": -holey.x.values,
        "shuffled": rng.permutation(holey.x.values),
        "repeats": holey.x.values // 2,
        "times": np.datetime64("2024", "ns") + ticks,
        "far times": np.datetime64("2200", "ms") + ticks * 10**8,
        "cftime": xr.date_range("2024", periods=40, calendar="noleap", use_cftime=True),
    }[x]
    array = holey.assign_coords(x=labels)
    q = rng.permutation(array.ratspline.resample("x", points=50, duplicates="mean").x.values)
    for q_part in (q, q[:0]):
        assert_same(lambda a, at=q_part: a.resample(x=at, duplicates="mean"), array, {"x": 7})
    assert_same(lambda a: a.fill("x", duplicates="mean"), array, {"x": 7})
    assert_same(lambda a: a.fill(duplicates="mean"), array[:, 3], {"x": 7})


def test_lazy_columns_of_x_and_slopes(holey, rng):
    array = holey.assign_coords(p=holey.x + holey.site * 0.1)
    assert_same(lambda a: a.resample(p=[5, 9.5], dim="x"), array, {"x": 7, "site": 3})
    slopes = holey.copy(data=rng.normal(size=holey.shape))
    assert_same(lambda a: a.fill("x", slopes_from=slopes), holey, {"x": 7})


def test_a_large_array_is_read_twice_rather_than_held(holey):
    with dask.config.set({"array.chunk-size": "100B"}):
        assert_same(lambda a: a.resample(x=0.3), holey, {"x": 6})


def test_tasks_are_small_and_use_one_thread(holey, monkeypatch):
    seen, run = [], _core.resample

    def resample(samples, *rest):
        seen.append(len(samples.y.array))
        assert rest[-1].threads == 1
        return run(samples, *rest)

    monkeypatch.setattr(_core, "resample", resample)
    holey[:, 0].chunk(x=5).ratspline.resample(x=0.5).compute()
    assert max(seen) == 2 + 5 + 2
    holey.chunk(x=5).ratspline.resample(x=0.5).compute()
    assert max(seen) <= MOST_SHARED_ROWS + 5 + MOST_SHARED_ROWS


def test_with_max_gap_a_chunk_reads_only_its_neighbours():
    read = set()

    def load(block):
        read.add(block[0] // 10)
        return block

    y = da.arange(100.0, chunks=10).map_blocks(load, meta=np.empty(0))
    array = xr.DataArray(y, {"x": np.arange(100.0)})
    array.ratspline.resample(x=0.5, max_gap=2).data.blocks[5].compute()
    assert read == {4, 5, 6}


def test_errors(holey):
    chunked = holey.chunk(x=10, site=2)
    with pytest.raises(ValueError, match="shape must be one of"):
        chunked.ratspline.resample(x=1, shape="round")
    chunked[25, 5] = -1
    with pytest.raises(ratspline.SeriesError, match="y, site 5 is invalid"):
        chunked.ratspline.resample(x=1, min=0).compute()
