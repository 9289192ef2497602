"""The targets that a call of an accessor asks for: points, or intervals for totals and means."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arrays import Array
from ._axis import Axis, is_span, read_times
from ._coordinate import Clock
from ._options import Keywords
from ._targets import in_unit_of, spacing


class Targets(NamedTuple):
    stamps: Array
    """The new coordinate."""
    edges: Array | None = None
    """Those of the results' intervals, unless the library is to find them from the stamps."""
    snapped: Array | None = None
    """The edges, or else the stamps, if any moved onto a sample that it missed by rounding."""

    @property
    def q(self) -> Array:
        """What the library evaluates."""
        if self.snapped is not None:
            return self.snapped
        return self.stamps if self.edges is None else self.edges

    @property
    def instants(self) -> Array:
        """Where to evaluate what stands for no interval, as a coordinate does."""
        return self.q if self.edges is None else self.stamps

    def bounds(self, keywords: Keywords) -> Array | None:
        """For totals and means, the two edges of each result."""
        if self.edges is not None:
            return np.stack([self.edges[:-1], self.edges[1:]], axis=1)
        if keywords.values == _core.Values.instant:
            return None
        bounds = _apply(_core.axis.bounds_around, self.stamps, keywords.stamp)
        return in_unit_of(bounds, self.stamps.dtype).reshape(-1, 2)


def _samples(
    x: Array, bounds: list[Array], axis: Axis, keywords: Keywords
) -> _core.axis.SampleAxis:
    x = axis.encode(x, "x")
    sides = tuple(np.broadcast_to(axis.encode(side, "a bound of x"), x.shape) for side in bounds)
    return _core.axis.SampleAxis(x, sides or None, axis.tick, keywords.fit(axis))


def _apply(rule: Callable[[Array, _core.Stamp], Array], row: Array, stamp: _core.Stamp) -> Array:
    """Calls a function of the extension that takes and gives doubles, or ticks."""
    axis = Axis.of(row)
    dtype = np.float64 if axis.dtype.kind == "f" else np.int64
    return axis.decode(rule(np.ascontiguousarray(axis.encode(row, "q"), dtype), stamp))


def _stamps_between(edges: Array, stamp: _core.Stamp) -> Array:
    stamps = _apply(_core.axis.stamps_between, edges, stamp)
    return in_unit_of(stamps, edges.dtype) if stamp == stamp.middle else stamps.astype(edges.dtype)


@dataclass(frozen=True)
class TargetRequest:
    """The arguments of `resample` that choose the targets. `q` lists them, or is a step."""

    q: Any
    step: Any
    points: Any
    start: Any
    end: Any
    edges: bool

    def targets(self, clock: Clock, x: Array, bounds: list[Array], keywords: Keywords) -> Targets:
        """`x` and the samples' `bounds` are plain, and run along their last axis."""
        q, step = self.q, self.step
        if step is None and is_span(q):
            q, step = None, q
        if q is not None:
            if any(other is not None for other in (step, self.points, self.start, self.end)):
                raise ValueError("with targets of your own, leave out step, points, start and end")
            return self._listed(clock, x, bounds, keywords)
        if self.edges:
            raise ValueError("edges=True needs a list of targets")
        axis = Axis.of(x)
        start = None if self.start is None else clock.encode(self.start, "start")
        end = None if self.end is None else clock.encode(self.end, "end")
        asked = spacing(axis, step, self.points, start, end)
        samples = _samples(x, bounds, axis, keywords)
        samples.ask(*asked, clock.wall_clock(axis))
        stamps, edges, snapped = samples.targets()

        def plain(positions: Array) -> Array:
            return clock.rounded(in_unit_of(axis.decode(positions), x.dtype))

        return Targets(plain(stamps), None if edges is None else plain(edges), snapped)

    def _listed(self, clock: Clock, x: Array, bounds: list[Array], keywords: Keywords) -> Targets:
        listed = np.atleast_1d(clock.encode(self.q, "q"))
        if listed.ndim != 1:
            raise ValueError(f"the targets must be 1-D, but have shape {listed.shape}")
        if listed.dtype.kind in "US":
            if x.dtype.kind != "M":
                raise TypeError(f"q holds text, but x holds {x.dtype}")
            listed = in_unit_of(read_times(listed, "q")[0], x.dtype)
        snapped = None
        # Ticks have no rounding, and a list is not worth a pass over every column's x.
        if x.dtype.kind == "f" and listed.dtype.kind in "iuf" and x.size == x.shape[-1]:
            samples = _samples(x, bounds, Axis.of(x), keywords)
            snapped = samples.snapped(np.ascontiguousarray(listed, np.float64))
        if not self.edges:
            return Targets(listed, None, snapped)
        return Targets(_stamps_between(listed, keywords.stamp), listed, snapped)
