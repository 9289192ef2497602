import os

import numpy as np
import pytest
import xarray as xr
from dask.distributed import LocalCluster

import ratspline


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def walk(rng):
    """Uneven x, a random walk along the last of three axes, and targets."""
    x = np.cumsum(rng.uniform(0.5, 1.5, 20))
    return x, rng.normal(size=(3, 4, 20)).cumsum(axis=-1), rng.uniform(x[0], x[-1], 31)


def pytest_runtest_setup(item):
    if item.get_closest_marker("cuda") and (why := ratspline.info()["cuda_unavailable"]):
        (pytest.fail if os.environ.get("RATSPLINE_CUDA_LAUNCHER") else pytest.skip)(why)


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """Two worker processes on loopback."""
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path_factory.mktemp("workers"),
    ) as running:
        yield running


@pytest.fixture
def holey(rng):
    """From no holes to nothing but holes."""
    y = np.maximum(rng.normal(1, size=(40, 8)), 0)
    y[rng.uniform(size=y.shape) < [0, 0, 0.1, 0.3, 0.6, 0.9, 0.95, 1]] = np.nan
    y[8:30, 1] = np.nan
    return xr.DataArray(y, {"x": np.cumsum(rng.uniform(0.5, 1.5, 40))}, ("x", "site"), "y")
