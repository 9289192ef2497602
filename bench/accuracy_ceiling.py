"""The least RMSE that a linear formula reaches when it is fitted to the held-out samples."""

import math
from typing import Any

import numpy as np
from accuracy_series import Series, Thinned, thinnings
from scipy.interpolate import CubicHermiteSpline

# How many kept samples a fitted formula reads on each side of a knot or an interval.
REACH = 3


def secants(part: Thinned, places: Any, offsets: range) -> Any:
    """A row for each place. Past an end, the last secant repeats."""
    return np.take(np.diff(part.y) / np.diff(part.x), np.add.outer(places, offsets), mode="clip")


def least_mean_square(terms: list[Any], misses: list[Any]) -> float:
    matrix, wanted = np.vstack(terms), np.concatenate(misses)
    return float(np.mean((matrix @ np.linalg.lstsq(matrix, wanted)[0] - wanted) ** 2))


def fitted_slopes(series: Series, every: int) -> float:
    """A cubic Hermite spline whose slopes are a weighted sum of the secants near them."""
    terms, misses = [], []
    for part in thinnings(series, every):
        near = secants(part, np.arange(len(part.x)), range(-REACH, REACH))
        terms.append(CubicHermiteSpline(part.x, 0 * near, near)(part.held_x))
        misses.append(part.held_y - CubicHermiteSpline(part.x, part.y, 0 * part.y)(part.held_x))
    return math.sqrt(least_mean_square(terms, misses))


def fitted_values(series: Series, every: int) -> float:
    """The chord plus a weighted sum of secants, with weights for each place in an interval."""
    total = 0.0
    for place in range(every - 1):
        terms, misses = [], []
        for part in thinnings(series, every):
            x, y = part.held_x[place :: every - 1], part.held_y[place :: every - 1]
            bulge = (x - part.x[:-1]) * (part.x[1:] - x) / np.diff(part.x)
            terms.append(bulge[:, None] * secants(part, np.arange(len(x)), range(1 - REACH, REACH)))
            misses.append(y - np.interp(x, part.x, part.y))
        total += least_mean_square(terms, misses)
    return math.sqrt(total / (every - 1))
