"""PchipInterpolator against SciPy's, on random inputs."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator as Theirs

from ratspline import PchipInterpolator as Ours


def both(seed):
    rng = np.random.default_rng(seed)
    x = np.cumsum(rng.uniform(0.2, 2, rng.integers(2, 15)))
    others = rng.integers(1, 4, rng.integers(0, 3)).tolist()
    axis = int(rng.integers(0, len(others) + 1))
    y = rng.normal(size=(*others[:axis], len(x), *others[axis:]))
    y = [y, np.round(y).astype(int), y.astype(np.float32)][seed % 3]
    arguments = x, y, axis - seed % 2 * y.ndim, [None, True, False, "periodic"][seed % 4]
    return Ours(*arguments), Theirs(*arguments), rng


def assert_close(ours, theirs):
    size = np.nan_to_num(np.abs(theirs)).max(initial=1)
    assert_allclose(ours, theirs, rtol=0, atol=1e-11 * size, strict=True)


@pytest.mark.parametrize("seed", range(60))
def test_values_and_calculus(seed):
    ours, theirs, rng = both(seed)
    x = theirs.x
    q = np.concatenate([x, rng.uniform(x[0] - 2, x[-1] + 2, 20), [np.nan]])
    assert_close(ours.c, theirs.c)
    assert (ours.axis, ours.extrapolate) == (theirs.axis, theirs.extrapolate)
    for nu in range(5):
        for extrapolate in (None, True, False):
            assert_close(ours(q, nu, extrapolate), theirs(q, nu, extrapolate))
        assert_close(ours.derivative(nu)(q), theirs.derivative(nu)(q))
        assert_close(ours.antiderivative(nu)(q, 1), theirs.antiderivative(nu)(q, 1))
    for shaped in (q[1], q[:6].reshape(2, 3), []):
        assert_close(ours(shaped), theirs(shaped))
    for a, b in rng.choice(q[:-1], (8, 2)):
        assert_close(ours.integrate(a, b), theirs.integrate(a, b))
    assert_array_equal(pickle.loads(pickle.dumps(ours))(q), ours(q))


@pytest.mark.parametrize("seed", range(60))
def test_solve(seed):
    ours, theirs, rng = both(seed)
    level, order = rng.normal(), seed // 3 % 4 - 1
    if order:
        ours, theirs = ours.derivative(order), theirs.derivative(order)
    found, expected = ours.solve(level), theirs.solve(level)
    assert found.shape == expected.shape
    pairs = (
        zip(found.flat, expected.flat, strict=True)
        if found.dtype == object
        else [(found, expected)]
    )
    for mine, other in pairs:
        # Further out, a root comes from a leading coefficient that is only rounding error.
        assert_allclose(mine[abs(mine) < 1e3], np.sort(other[abs(other) < 1e3]), atol=1e-7)


def test_roots_at_samples_and_on_flat_pieces():
    x, y = [0, 1, 2, 3, 4, 5.5, 7], [1, 0, 0, 2, 0, 3, -3]
    roots = Ours(x, y, extrapolate=False).roots()
    assert_array_equal(roots[:4], [1, np.nan, 2, 4])
    assert_allclose(roots[4:], Theirs(x, y, extrapolate=False).roots()[-1:])
    assert_array_equal(Ours([0, 1], [0, 0]).roots(), Theirs([0, 1], [0, 0]).roots())


@pytest.mark.parametrize(
    ("x", "y"),
    [([0], [0]), ([1, 0], [0, 1]), ([0, 0], [1, 1]), ([0, 1], [0, np.nan]), ([0, np.inf], [0, 1]),
     ([0, 1], [0, 1, 2]), ([[0, 1]], [0, 1]), ([0, 1], [0, 1j])],
)  # fmt: skip
def test_refuses_what_scipy_refuses(x, y):
    for kind in (Ours, Theirs):
        with pytest.raises(ValueError):
            kind(x, y)


def test_refusals_of_its_own_give_advice_that_applies():
    days = np.array([0, 2, 4], "M8[D]")
    for call in (lambda: Ours(days, [0, 1, 3]), lambda: Ours([0, 2], [0, 1])(days)):
        with pytest.raises(TypeError, match="Convert times with one origin and unit"):
            call()
    for x, y in (([0, 1, 2], [0, 1e305, 3e305]), ([0, 1e-310, 1], [0, 1, 2])):
        with pytest.raises(ValueError, match=r"for this precision\. Rescale x or y\.$"):
            Ours(x, y)
