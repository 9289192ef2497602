"""Piecewise polynomials with the conventions of SciPy's PPoly."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, as_array, as_integer, as_reals
from ._pickles import opened, stamped

Extrapolate: TypeAlias = bool | Literal["periodic"] | None
F64 = np.dtype(np.float64)


def as_plain_numbers(array: Array, name: str) -> Array:
    """Refuses times, which SciPy counts in whatever unit each array has."""
    if array.dtype.kind in "mM":
        raise TypeError(
            f"{name} must hold real numbers, not {array.dtype}. Convert times with one origin and "
            "unit, as in (t - t0) / np.timedelta64(1, 's'), or use ratspline.fit for a time axis"
        )
    return as_reals(array, name, F64)


def _column(values: Array, rank: int) -> Array:
    return values.reshape(values.shape + (1,) * (rank - values.ndim))


def _horner(c: Array, s: Any) -> Array:
    value = c[0] + 0 * np.where(np.isnan(s), s, 0)
    for coefficient in c[1:]:
        value = value * s + coefficient
    return np.asarray(value)


def _differentiate(c: Array, order: int = 1) -> Array:
    if order >= len(c):
        return np.zeros_like(c[:1])
    for _ in range(order):
        c = c[:-1] * _column(np.arange(len(c) - 1, 0, -1), c.ndim)
    return c


def _rounded(c: Array, s: Array) -> Array:
    """The polynomials at s, with 0 for a value that is lost in rounding."""
    value = _horner(c, s)
    lost = np.abs(value) <= 64 * np.finfo(float).eps * _horner(np.abs(c), np.abs(s))
    return np.where(lost & np.isfinite(value), 0, value)


def _bisect(c: Array, low: Array, high: Array) -> Array:
    sign = np.sign(_horner(c, low))
    while True:
        middle = low / 2 + high / 2
        if not np.any((low < middle) & (middle < high)):
            return middle
        same = np.sign(_horner(c, middle)) == sign
        low, high = np.where(same, middle, low), np.where(same, high, middle)


def _roots(c: Array, low: Array, high: Array) -> Array:
    """Each column's roots from low to high, padded with NaN. It is monotone between its turns."""
    if len(c) == 1:
        return np.empty((0, len(low)))
    turns = np.sort(_roots(_differentiate(c), low, high), axis=0)[: len(c) - 2]
    stops = np.vstack([low, np.where(np.isnan(turns), high, turns), high])
    sign = np.sign(_rounded(c, stops))
    row, column = np.nonzero(sign[:-1] * sign[1:] < 0)
    roots = np.where(sign == 0, stops, np.nan)
    roots[1:][stops[1:] == stops[:-1]] = np.nan
    roots[row, column] = _bisect(c[:, column], stops[row, column], stops[row + 1, column])
    return roots


def _reach(c: Array) -> float:
    """No root of the polynomial is further from 0 (Fujiwara's bound)."""
    c = np.abs(np.trim_zeros(c, "f"))
    sizes = (c[1:] / c[:1]) ** (1 / np.arange(1, len(c)))
    return float(min(4 * sizes.max(initial=0), np.finfo(float).max))


def _solve(c: Array, x: Array, discontinuity: bool, extrapolate: bool) -> Array:
    h = np.diff(x)
    flat = np.count_nonzero(c, axis=0) == 0
    inner = _roots(c, np.zeros_like(h), h)
    found = [np.where(inner == h, x[1:], x[:-1] + inner)[:, ~flat].ravel(), x[:-1][flat]]
    if discontinuity:
        found.append(x[1:-1][np.sign(_rounded(c, h))[:-1] * np.sign(c[-1, 1:]) < 0])
    if extrapolate:
        low, high = np.array([-_reach(c[:, 0]), h[-1]]), np.array([0, h[-1] + _reach(c[:, -1])])
        before, after = _roots(c[:, [0, -1]], low, high).T
        found += [
            x[0] + before[(before < 0) & ~flat[0]],
            x[-2] + after[(after > h[-1]) & ~flat[-1]],
        ]
    roots = np.unique(np.concatenate(found))
    roots = roots[~np.isnan(roots)]
    return np.insert(roots, np.searchsorted(roots, x[:-1][flat], "right"), np.nan)


class PiecewisePolynomial:
    """On piece i, the sum over m of `c[m, i] * (q - x[i]) ** (len(c) - 1 - m)`."""

    def __init__(self, c: Array, x: Array, extrapolate: Extrapolate = None, axis: int = 0) -> None:
        self._c = c
        self.x = x
        self.axis = axis
        self.extrapolate: Extrapolate = True
        self.extrapolate = self._mode(extrapolate)

    @property
    def c(self) -> Array:
        """The coefficients: by falling power, then by piece, then along the other axes of y."""
        return self._c

    def __getstate__(self) -> dict[str, Any]:
        return stamped(c=self.c, x=self.x, extrapolate=self.extrapolate, axis=self.axis)

    def __setstate__(self, state: Any) -> None:
        PiecewisePolynomial.__init__(self, **opened(state))

    def _mode(self, extrapolate: Extrapolate) -> Extrapolate:
        if extrapolate is None:
            return self.extrapolate
        return "periodic" if extrapolate == "periodic" else bool(extrapolate)

    def _polynomials(self, q: Array, nu: int) -> Array:
        """Evaluates flat targets, with the end pieces beyond the ends."""
        piece = np.searchsorted(self.x[1:-1], q, "right")
        c = _differentiate(self.c[:, piece], nu)
        with np.errstate(over="ignore", invalid="ignore"):
            return _horner(c, _column(q - self.x[piece], c.ndim - 1))

    def _evaluate(self, q: Array, nu: int, extrapolate: bool) -> Array:
        """The results at flat targets, along `axis`."""
        values = self._polynomials(q, nu)
        if not extrapolate:
            values[(q < self.x[0]) | (q > self.x[-1])] = np.nan
        return np.moveaxis(values, 0, self.axis)

    def __call__(self, x: ArrayLike, nu: int = 0, extrapolate: Extrapolate = None) -> Array:
        """The values or `nu`th derivatives at `x`, whose shape takes the place of `axis`."""
        if as_integer(nu, "nu") < 0:
            raise ValueError(f"nu cannot be negative, but is {nu}")
        q = as_plain_numbers(as_array(x, "x"), "x")
        flat, mode = q.reshape(-1), self._mode(extrapolate)
        if mode == "periodic":
            flat = np.minimum(self.x[0] + (flat - self.x[0]) % (self.x[-1] - self.x[0]), self.x[-1])
        values = self._evaluate(flat, nu, mode is True)
        return values.reshape(values.shape[: self.axis] + q.shape + values.shape[self.axis + 1 :])

    def derivative(self, nu: int = 1) -> "PiecewisePolynomial":
        """The `nu`th derivative."""
        if as_integer(nu, "nu") < 0:
            return self.antiderivative(-nu)
        return PiecewisePolynomial(_differentiate(self.c, nu), self.x, self.extrapolate, self.axis)

    def antiderivative(self, nu: int = 1) -> "PiecewisePolynomial":
        """The `nu`th antiderivative, which is 0 at the first x."""
        if as_integer(nu, "nu") <= 0:
            return self.derivative(-nu)
        c = self.c
        for _ in range(nu):
            c = np.concatenate(
                [c / _column(np.arange(len(c), 0, -1), c.ndim), np.zeros_like(c[:1])]
            )
            c[-1, 1:] = np.cumsum(_horner(c, _column(np.diff(self.x), c.ndim - 1)), axis=0)[:-1]
        return PiecewisePolynomial(c, self.x, self.extrapolate is True, self.axis)

    def _integral(self, a: float, b: float) -> Array:
        # Only the pieces between the ends count, so that those before them cost no digits.
        first, last = np.searchsorted(self.x[1:-1], sorted([a, b]), "right")
        part = PiecewisePolynomial(self.c[:, first : last + 1], self.x[first : last + 2])
        at_a, at_b = part.antiderivative()([a, b])
        return np.asarray(at_b - at_a)

    def integrate(self, a: float, b: float, extrapolate: Extrapolate = None) -> Array:
        """The integral from `a` to `b`."""
        mode, start, end = self._mode(extrapolate), self.x[0], self.x[-1]
        if mode == "periodic":
            (a_turns, a), (b_turns, b) = (divmod(v - start, end - start) for v in (a, b))
            whole = (b_turns - a_turns) * self._integral(start, end)
            return np.asarray(whole + self._integral(start + a, start + b))
        if np.isnan(a - b) or not (mode or (start <= min(a, b) and max(a, b) <= end)):
            return np.full(self.c.shape[2:], np.nan)
        return self._integral(a, b)

    def solve(
        self, y: float = 0.0, discontinuity: bool = True, extrapolate: Extrapolate = None
    ) -> Array:
        """Every x where the curve equals `y`, rising; an array of such arrays for several curves.

        A piece that equals `y` throughout gives its start and then NaN. With `discontinuity`, a
        jump across `y` counts too.
        """
        c = self.c.copy()
        c[-1] -= float(y)
        roots = np.empty(c.shape[2:], object)
        mode = bool(self._mode(extrapolate))
        with np.errstate(over="ignore", invalid="ignore"):
            for index in np.ndindex(roots.shape):
                roots[index] = _solve(c[:, :, *index], self.x, discontinuity, mode)
        return roots[()]

    def roots(self, discontinuity: bool = True, extrapolate: Extrapolate = None) -> Array:
        """Every x where the curve is 0. See `solve`."""
        return self.solve(0.0, discontinuity, extrapolate)
