"""SciPy's PchipInterpolator, on the library's `cubic` scheme."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, as_array, as_axis
from ._calls import fit
from ._pickles import opened, stamped
from ._piecewise import Extrapolate, PiecewisePolynomial, as_plain_numbers
from ._results import SeriesError


def _finite(given: ArrayLike, name: str) -> Array:
    array = as_array(given, name)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    array = as_plain_numbers(array, name)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must contain only finite values")
    return array


class PchipInterpolator(PiecewisePolynomial):
    """The monotone cubic of `scipy.interpolate.PchipInterpolator`, with the same arguments.

    Parameters
    ----------
    x
        1-D, finite and strictly increasing.
    y
        Finite values, as long as `x` along `axis`.
    axis
        The axis of `y` that runs along `x`.
    extrapolate
        Beyond the samples: continue the end pieces (default), give NaN (False), or "periodic".
    """

    def __init__(
        self, x: ArrayLike, y: ArrayLike, axis: int = 0, extrapolate: Extrapolate = None
    ) -> None:
        x, y = _finite(x, "x"), _finite(y, "y")
        if x.ndim != 1 or len(x) < 2:
            raise ValueError(f"x must be 1-D with at least 2 elements, but has shape {x.shape}")
        if not np.all(x[1:] > x[:-1]):
            raise ValueError("x must be a strictly increasing sequence")
        super().__init__(np.empty(0), x.copy(), extrapolate, as_axis(axis, y.ndim))
        try:
            self._spline = fit(x, y, axis, shape="monotone", slopes="pchip")
        except SeriesError as error:
            raise ValueError(f"{error._account()}. Rescale x or y.") from None

    def __getstate__(self) -> dict[str, Any]:
        y = self._spline(self.x)
        return stamped(x=self.x, y=y, axis=self.axis, extrapolate=self.extrapolate)

    def __setstate__(self, state: Any) -> None:
        PchipInterpolator.__init__(self, **opened(state))

    def _coefficients(self, knots: Array) -> Array:
        """Those of the pieces between these neighbouring knots."""
        y, d = (np.moveaxis(self._spline(knots, order), self.axis, 0) for order in (0, 1))
        h = np.diff(knots).reshape((-1,) + (1,) * (y.ndim - 1))
        secant = np.diff(y, axis=0) / h
        bend = (d[:-1] + d[1:] - 2 * secant) / h
        return np.stack([bend / h, (secant - d[:-1]) / h - bend, d[:-1], y[:-1]])

    @cached_property
    def c(self) -> Array:
        """The coefficients: by falling power, then by piece, then along the other axes of y."""
        return self._coefficients(self.x)

    def _evaluate(self, q: Array, nu: int, extrapolate: bool) -> Array:
        if nu > 3:
            return super()._evaluate(q, nu, extrapolate)
        values: Array = self._spline(q, nu)
        if extrapolate:
            for beyond, knots in ((q < self.x[0], self.x[:2]), (q > self.x[-1], self.x[-2:])):
                if beyond.any():
                    piece = PiecewisePolynomial(self._coefficients(knots), knots)
                    np.moveaxis(values, self.axis, 0)[beyond] = piece(q[beyond], nu)
        return values
