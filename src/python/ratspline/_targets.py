"""Evenly spaced targets."""

import math
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, as_array, as_integer
from ._axis import ATTOSECONDS, MOST_TICKS, NAT, Axis, as_span


def _end(given: Any, name: str, axis: Axis) -> Any:
    """One end of a range, as a float or as ticks."""
    if given is None:
        return None
    value = axis.encode(as_array(given, name), name)
    if value.size != 1 or not np.isfinite(value) or (value.dtype.kind == "i" and value == NAT):
        raise ValueError(f"{name} must be one finite number or time, not {given!r}")
    return value.item()


def spacing(axis: Axis, step: Any, points: Any, start: Any, end: Any) -> tuple[Any, Any, Any, Any]:
    """These arguments as the extension takes them."""
    if (step is None) == (points is None):
        raise ValueError("give the targets, or else either step or points")
    if step is None:
        points = max(-MOST_TICKS, min(as_integer(points, "points"), MOST_TICKS))
    else:
        span = as_span(step, "step", axis.has_times)
        step = (
            divmod(math.floor(span * ATTOSECONDS), ATTOSECONDS) if axis.has_times else float(span)
        )
    return step, points, _end(start, "start", axis), _end(end, "end", axis)


def targets(
    x: Any, *, step: Any = None, points: int | None = None, start: Any = None, end: Any = None
) -> Array:
    """Evenly spaced targets over the range of `x`, or from `start` to `end`.

    Give either `step`, a number or a duration such as "10min", for its multiples (times count from
    1970), or `points`, for that many. Times keep the unit of `x` where it can hold them. Where an
    end misses a multiple by rounding alone, that end is a target.
    """
    x = as_array(x, "x")
    axis = Axis.of(x)
    samples = _core.axis.SampleAxis(axis.encode(x, "x").ravel(), None, axis.tick, None)
    samples.ask(*spacing(axis, step, points, start, end), None)
    return in_unit_of(axis.decode(samples.instants()), x.dtype)


def in_unit_of(times: Array, dtype: np.dtype[Any]) -> Array:
    """The times in that type, if it holds them exactly."""
    if dtype.kind not in "mM" or times.dtype == dtype:
        return times
    converted = times.astype(dtype)
    exact = np.array_equal(converted.astype(times.dtype), times, equal_nan=True)
    return converted if exact else times
