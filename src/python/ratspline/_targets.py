"""Evenly spaced targets."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ._arrays import Array, as_array, as_integer
from ._axis import NAT, Axis, as_span

MOST_TARGETS = 2**31


def _check_count(count: int, name: str) -> None:
    if count > MOST_TARGETS:
        raise ValueError(f"{name} gives more than {MOST_TARGETS} targets")


def _multiples(step: Fraction, low: Any, high: Any) -> Array:
    first, last = math.ceil(Fraction(low) / step), math.floor(Fraction(high) / step)
    _check_count(last - first, "step")
    if isinstance(low, int):
        if step.denominator != 1:
            raise ValueError("step is not a whole number of x's smallest units")
        return np.arange(first, last + 1, dtype=np.int64) * min(step.numerator, -NAT - 1)
    if max(abs(first), abs(last)) > 2**52:
        raise ValueError(f"step is too small to tell numbers near {high} apart")
    # The third multiple of 0.1 is the 0.3 that a file would hold, which may be an end.
    counts = np.arange(first - 1, last + 2, dtype=np.float64)
    exact = max(step.numerator, step.denominator) < 2**53
    values = counts * step.numerator / step.denominator if exact else counts * float(step)
    return values[(values >= low) & (values <= high)]


def _spread(points: int, low: Any, high: Any) -> Array:
    if points < 1:
        raise ValueError(f"points must be 1 or more, not {points}")
    _check_count(points, "points")
    if not isinstance(low, int):
        return np.linspace(low, high, points)
    parts = max(points - 1, 1)
    whole, rest = divmod(high - low, parts)
    i = np.arange(points, dtype=np.uint64)  # The span may not fit a signed integer.
    return (i * np.uint64(whole) + i * np.uint64(rest) // np.uint64(parts)).view(np.int64) + low


def as_end(given: Any, name: str, axis: Axis, default: Any = None) -> Any:
    """One end of a range, as a float or as ticks."""
    value = default if given is None else axis.encode(as_array(given, name), name)
    if value.size != 1 or not np.isfinite(value) or value == NAT:
        raise ValueError(f"{name} must be one finite number or time, not {given!r}")
    return value.item()


def targets(
    x: Any, *, step: Any = None, points: int | None = None, start: Any = None, end: Any = None
) -> Array:
    """Evenly spaced targets over the range of `x`, or from `start` to `end`.

    Give either `step`, a number or a duration such as "10min", for its multiples (times count from
    1970), or `points`, for that many. Times keep the unit of `x` where it can hold them.
    """
    if (step is None) == (points is None):
        raise ValueError("give the targets, or else either step or points")
    x = as_array(x, "x")
    axis = Axis.of(x)
    known = axis.encode(x, "x").ravel()
    known = known[np.isfinite(known) & (known != NAT)]
    if known.size == 0 and (start is None or end is None):
        return axis.decode([])
    low = as_end(start, "start", axis, known.min(keepdims=True) if known.size else known)
    high = as_end(end, "end", axis, known.max(keepdims=True) if known.size else known)
    if low > high:
        raise ValueError("the range is empty: start lies after end")
    if step is not None:
        result = axis.decode(
            _multiples(as_span(step, "step", axis.has_times) / axis.unit, low, high)
        )
    else:
        result = axis.decode(_spread(as_integer(points, "points"), low, high))
    return in_unit_of(result, x.dtype)


def in_unit_of(times: Array, dtype: np.dtype[Any]) -> Array:
    """The times in that type, if it holds them exactly."""
    if dtype.kind not in "mM":
        return times
    converted = times.astype(dtype)
    exact = np.array_equal(converted.astype(times.dtype), times, equal_nan=True)
    return converted if exact else times
