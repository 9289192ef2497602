import os

import numpy as np
import pytest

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
