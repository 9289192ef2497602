"""The targets that a call of an accessor asks for: points, or intervals for totals and means."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._arrays import Array, as_integer
from ._axis import Axis, as_span, is_span
from ._coordinate import Clock
from ._core import Stamp, Values
from ._options import Keywords
from ._targets import as_end, in_unit_of


class Targets(NamedTuple):
    stamps: Array
    """The new coordinate."""
    edges: Array | None = None
    """Those of the results' intervals, unless the library is to find them from the stamps."""

    @property
    def q(self) -> Array:
        return self.stamps if self.edges is None else self.edges


class Extent(NamedTuple):
    """Where the samples' intervals start and end, and how long the first one is."""

    low: Any
    high: Any
    first: Any


def _half(length: Any) -> Any:
    return length / 2 if length.dtype.kind == "f" else length // 2


def _exact(values: Array, axis: Axis) -> Array:
    """The values in a type whose sums and halves lose nothing of x."""
    return axis.decode(axis.encode(values, "x"))


def _length(span: Any, name: str, axis: Axis) -> Any:
    length = as_span(span, name, axis.has_times) / axis.unit
    if axis.dtype.kind == "f":
        return np.float64(length)
    if length >= 2**61:
        raise ValueError(f"{name} is too long for the type of x: {span!r}")
    ticks = np.int64(int(length))
    return ticks.view(axis.dtype.str.replace("M", "m"))


def _duration(value: Any) -> Any:
    """A pandas frequency as a duration, and anything else as it is."""
    return pd.Timedelta(value.nanos) if isinstance(value, pd.offsets.BaseOffset) else value


def _rounding(axis: Axis, low: Any, high: Any) -> Any:
    """How far a sum of numbers of x in this range may be off."""
    if axis.dtype.kind != "f":
        return low - low
    return 2 * float(np.finfo(axis.dtype).eps) * max(abs(low), abs(high))


def _stamps_of(edges: Array, stamp: Stamp) -> Array:
    if stamp == Stamp.middle:
        exact = _exact(edges, Axis.of(edges))
        return in_unit_of(exact[:-1] + _half(np.diff(exact)), edges.dtype)
    pick = np.maximum if stamp == Stamp.end else np.minimum
    return pick(edges[:-1], edges[1:])


def _extent_of_row(x: Array, stamp: Stamp, period: Any) -> Extent | None:
    x = np.unique(x[np.isfinite(x)])
    if len(x) > 0 and period is not None and x[-1] - x[0] < period:
        before = after = x[0] + period - x[-1]
    elif len(x) > 1:
        before, after = x[1] - x[0], x[-1] - x[-2]
    else:
        return None
    second = x[1] - x[0] if len(x) > 1 else after
    if stamp == Stamp.middle:
        return Extent(x[0] - _half(before), x[-1] + _half(after), _half(before + second))
    if stamp == Stamp.end:
        return Extent(x[0] - before, x[-1], before)
    return Extent(x[0], x[-1] + after, second)


def _extent(x: Array, bounds: list[Array], stamp: Stamp, period: Any) -> Extent | None:
    """That of all rows together, which run along the last axis."""
    if bounds:
        known = np.isfinite(bounds[0]) & np.isfinite(bounds[1])
        starts, ends = np.sort([side[known] for side in bounds], axis=0)
        if not known.any():
            return None
        return Extent(starts.min(), ends.max(), ends[starts.argmin()] - starts.min())
    rows = [row for i in np.ndindex(x.shape[:-1]) if (row := _extent_of_row(x[i], stamp, period))]
    return min(rows)._replace(high=max(row.high for row in rows)) if rows else None


@dataclass(frozen=True)
class Request:
    """The arguments of `resample` that choose the targets. `q` lists them, or is a step."""

    q: Any
    step: Any
    points: Any
    start: Any
    end: Any
    edges: bool

    def targets(self, clock: Clock, x: Array, bounds: list[Array], keywords: Keywords) -> Targets:
        """`x` and the samples' `bounds` are plain, and run along their last axis."""
        q, step = _duration(self.q), _duration(self.step)
        if is_span(q) and step is None:
            q, step = None, q
        if q is not None:
            if any(other is not None for other in (step, self.points, self.start, self.end)):
                raise ValueError("with targets of your own, leave out step, points, start and end")
            listed = _listed(clock, q, x.dtype)
            if not self.edges:
                return Targets(listed)
            return Targets(_stamps_of(listed, keywords.stamp), listed)
        if self.edges:
            raise ValueError("edges=True needs a list of targets")
        if (step is None) == (self.points is None):
            raise ValueError("give the targets, or else either step or points")
        start = None if self.start is None else clock.encode(self.start, "start")
        end = None if self.end is None else clock.encode(self.end, "end")
        if keywords.values == Values.instant:
            at = clock.spaced(x, step=step, points=self.points, start=start, end=end)
            if step is not None and end is None and "period" in keywords.given:
                return Targets(_across_the_seam(clock, x, at, step, start, keywords.get("period")))
            return Targets(at)
        grid = _Grid(clock, x, bounds, keywords, start, end)
        edges = grid.by_count(self.points) if step is None else grid.by_step(step)
        edges = in_unit_of(edges, x.dtype)
        return Targets(_stamps_of(edges, keywords.stamp), edges)


def _listed(clock: Clock, q: Any, dtype: np.dtype[Any]) -> Array:
    listed = np.atleast_1d(clock.encode(q, "q"))
    if listed.ndim != 1:
        raise ValueError(f"the targets must be 1-D, but have shape {listed.shape}")
    is_text = listed.dtype.kind == "U" and dtype.kind == "M"
    return in_unit_of(listed.astype("M8"), dtype) if is_text else listed


def _across_the_seam(
    clock: Clock, x: Array, at: Array, step: Any, start: Any, period: Any
) -> Array:
    """The multiples of the step up to where the axis starts again, or `at` if x goes further."""
    axis = Axis.of(x)
    known = _exact(x[np.isfinite(x)], axis)
    if known.size == 0 or (seam := known.min() + _length(period, "period", axis)) <= known.max():
        return at
    longer = clock.spaced(x, step=step, points=None, start=start, end=seam)
    return longer[longer < seam - _rounding(axis, known.min(), seam)]


class _Grid:
    """Evenly spaced edges over the samples' intervals, or from `start` to `end`."""

    def __init__(
        self, clock: Clock, x: Array, bounds: list[Array], keywords: Keywords, start: Any, end: Any
    ) -> None:
        self.clock, self.stamp, self.axis = clock, keywords.stamp, Axis.of(x)
        exact = [_exact(a, self.axis) for a in (x, *bounds)]
        period = keywords.get("period")
        self.period = None if period is None else _length(period, "period", self.axis)
        self.extent = _extent(exact[0], exact[1:], self.stamp, self.period)
        self.start, self.end = (
            None if a is None else self.axis.decode(as_end(a, name, self.axis))[()]
            for name, a in (("start", start), ("end", end))
        )
        if self.start is not None and self.end is not None and self.start > self.end:
            raise ValueError("the range is empty: start lies after end")

    def _spaced(self, low: Any, high: Any, step: Any = None, points: Any = None) -> Array:
        spaced = self.clock.spaced(np.array([low]), step=step, points=points, start=low, end=high)
        return _exact(spaced, self.axis)

    def _ends(self, margin: Any, slack: Any) -> tuple[Any, Any]:
        """`start` and `end` widened by the margin, or else the extent's ends by the slack."""
        low, high = self.extent[:2] if self.extent else (None, None)
        return (
            self.start - margin if self.start is not None else low - slack,
            self.end + margin if self.end is not None else high + slack,
        )

    def _is_empty(self) -> bool:
        return self.extent is None and (self.start is None or self.end is None)

    def _fills_period(self, slack: Any) -> bool:
        if self.period is None or self.extent is None:
            return False
        unlimited = self.start is None and self.end is None
        return unlimited and self.extent.high - self.extent.low >= self.period - slack

    def by_count(self, points: Any) -> Array:
        if as_integer(points, "points") < 1:
            raise ValueError(f"points must be 1 or more, not {points}")
        if self._is_empty():
            return self.axis.decode([])
        return self._spaced(*self._ends(0, 0), points=points + 1)

    def by_step(self, step: Any) -> Array:
        """The step's multiples, of which `start` and `end` limit the stamps."""
        length = _length(step, "step", self.axis)
        if self._is_empty():
            return self.axis.decode([])
        slack = shift = 0 * length
        if self.extent is not None:
            low, high, first = self.extent
            slack = _rounding(self.axis, low, high)
            # Results that are stamped on the multiples may then tile the samples.
            middle = low + _half(length)
            fits = self.stamp == Stamp.middle and length <= first + slack
            if fits and self._spaced(middle - slack, middle + slack, step).size:
                shift = _half(length)
        low, high = self._ends(2 * length, slack)
        if not shift and self._fills_period(slack):
            # The samples have no ends, so the results take a period from their first edge.
            high = self._spaced(low, low + 2 * length, step)[0] + self.period + slack
        edges = self._spaced(low + shift, high + shift, step) - shift
        stamps = _stamps_of(edges, self.stamp)
        first = 0 if self.start is None else np.searchsorted(stamps, self.start)
        last = len(stamps) if self.end is None else np.searchsorted(stamps, self.end, "right")
        return edges[first : last + 1]
