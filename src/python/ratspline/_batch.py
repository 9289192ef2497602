"""How series lie in arrays: the samples that come in and the results that go out."""

import enum
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arrays import Array, Rows, as_array, as_axis, as_offsets, as_reals, is_readable, without
from ._axis import Axis
from ._options import Keywords
from ._results import Problem, Report, SeriesError


class Samples(NamedTuple):
    x: Rows
    y: Rows
    slopes: Rows | None = None
    starts: Rows | None = None
    ends: Rows | None = None


class ResultLayout(NamedTuple):
    """Targets, and the shape and rows of their results."""

    q: Rows
    shape: tuple[int, ...]
    rows_shape: tuple[int, ...]
    """`shape`, or flat where that is the shape of one series' targets."""
    axis: int
    offsets: Array | None = None


def layout_at_samples(samples: Samples) -> ResultLayout:
    y, axis, offsets = samples.y
    return ResultLayout(samples.x, y.shape, y.shape, axis, offsets)


def rows_of(array: Any, axis: int = 0, offsets: Array | None = None) -> Rows:
    if offsets is not None and isinstance(array, np.ndarray):
        array = np.ascontiguousarray(array)
    return Rows(array, axis, offsets)


def _per_series(array: Any, shape: tuple[int, ...], axis: int, name: str) -> Rows:
    """Rows of an array that has this shape, or 1 in place of other axes' lengths."""
    if array.shape == shape:
        return Rows(array, axis)
    fits = array.ndim == len(shape) and array.shape[axis] == shape[axis]
    if fits and isinstance(array, np.ndarray):
        if array.size == shape[axis]:
            return Rows(array.reshape(-1))
        if all(mine in (1, wanted) for mine, wanted in zip(array.shape, shape, strict=True)):
            return Rows(np.broadcast_to(array, shape), axis)
    raise ValueError(
        f"{name} has shape {array.shape}, but must be 1-D, or have a row for each series of y: "
        f"shape {shape}"
    )


def sample_rows(x: Any, y: Any, slopes: Any, axis: Any, offsets: Any, *bounds: Any) -> Samples:
    """Lays out arrays that have the library's types already. `bounds` are shaped like x."""
    axis = as_axis(axis, y.ndim)
    if slopes is not None and slopes.shape != y.shape:
        raise ValueError(f"slopes_from has shape {slopes.shape}, but y has shape {y.shape}")
    if offsets is not None:
        offsets = as_offsets(offsets, "offsets", y.shape, "y")
    if x.ndim != 1 and y.ndim > 1:
        x_rows, *bound_rows = (_per_series(a, y.shape, axis, "x") for a in (x, *bounds))
    elif x.shape == (y.shape[axis],):
        x_rows, *bound_rows = (rows_of(a, 0, offsets) for a in (x, *bounds))
    else:
        raise ValueError(f"x has shape {x.shape}, but y has {y.shape[axis]} along axis {axis}")
    slope_rows = None if slopes is None else rows_of(slopes, axis, offsets)
    return Samples(x_rows, rows_of(y, axis, offsets), slope_rows, *bound_rows)


def as_values(y: Any, keywords: Keywords) -> Array:
    return as_reals(without(as_array(y, "y"), keywords.missing()), "y", keywords.precision())


@dataclass(frozen=True)
class BatchShape:
    """What is known of a batch apart from its numbers."""

    shape: tuple[int, ...]
    """One entry for each series: the shape of y without the axis."""
    axis: int
    x: Axis
    dtype: np.dtype[Any]
    masked: bool = False

    @staticmethod
    def of(samples: Samples, x: Axis, masked: bool = False) -> "BatchShape":
        y, axis, offsets = samples.y
        if offsets is not None:
            return BatchShape((len(offsets) - 1,), 1, x, y.dtype, masked)
        return BatchShape(y.shape[:axis] + y.shape[axis + 1 :], axis, x, y.dtype, masked)

    @staticmethod
    def from_state(
        shape: tuple[int, ...], axis: int, x: str, dtype: str, masked: bool
    ) -> "BatchShape":
        return BatchShape(shape, axis, Axis(np.dtype(x)), np.dtype(dtype), masked)

    def layout(self, q: Any, offsets: Any, offsets_name: str, edges: bool = False) -> ResultLayout:
        """Lays out targets that have the library's type already. Edges give one result fewer."""
        if offsets is not None:
            return self._ragged_layout(q, offsets, offsets_name, edges)
        before, after = self.shape[: self.axis], self.shape[self.axis :]
        if q.ndim <= 1 or not self.shape:
            if edges and q.ndim != 1:
                raise ValueError(f"q must be a row of edges, but has shape {q.shape}")
            rows = Rows(q if q.ndim == 1 else q.reshape(-1))
        else:
            shape = (*before, q.shape[min(self.axis, q.ndim - 1)], *after)
            rows = _per_series(q, shape, self.axis, "q")
        count = max(rows.array.shape[rows.axis] - edges, 0)
        shape = (*before, count, *after)
        keeps_shape = not edges and (q.ndim == 0 or not self.shape)
        return ResultLayout(
            rows, before + q.shape + after if keeps_shape else shape, shape, self.axis
        )

    def _ragged_layout(self, q: Any, offsets: Any, name: str, edges: bool) -> ResultLayout:
        offsets = as_offsets(offsets, name, q.shape, "q")
        if len(offsets) != math.prod(self.shape) + 1:
            raise ValueError(
                f"{name} has {len(offsets)} entries, but needs one more than the "
                f"{math.prod(self.shape)} series"
            )
        rows = rows_of(q, 0, offsets)
        if not edges:
            return ResultLayout(rows, q.shape, q.shape, 0, offsets)
        ends = np.append(0, np.maximum(np.diff(offsets) - 1, 0).cumsum())
        return ResultLayout(rows, (int(ends[-1]),), (int(ends[-1]),), 0, ends)

    def place(self, series: int) -> tuple[int, ...]:
        return tuple(int(i) for i in np.unravel_index(series, self.shape))

    def words(self, codes: Array, words: type[enum.Enum]) -> Any:
        """A word for each series; one string where y is one series."""
        named = np.array(list(words.__members__))[codes].reshape(self.shape)
        return named if self.shape else str(named)

    def problem(self, report: _core.Report, index: int) -> Problem:
        series, status, cause, x, value = report.problem(index)
        return Problem(self.place(series), status.name, cause, self.x.decode(x)[()], value)

    def report(self, report: _core.Report) -> Report:
        spans = report.smoothing_spans()
        chosen = spans.reshape(self.shape)[()] if spans.size else None
        return Report(self.words(report.status(), _core.Status), *report.counts(), chosen)

    def check(self, report: _core.Report, keywords: Keywords) -> None:
        if keywords.raises and report.failures():
            raise SeriesError(self.problem(report, 0), report.failures())


def _read_bounds(x: Array, x_axis: Axis, keywords: Keywords) -> list[Array]:
    """`starts` and `ends` in the type of the encoded x, or neither."""
    names = [name for name in ("starts", "ends") if name in keywords.given]
    bounds = [x_axis.encode(as_array(keywords.get(name), name), name) for name in names]
    for name, array in zip(names, bounds, strict=True):
        if array.shape != x.shape:
            raise ValueError(f"{name} has shape {array.shape}, but x has shape {x.shape}")
    return [array.astype(x.dtype, copy=False) for array in bounds]


def read_samples(
    x: Any, y: Any, axis: Any, offsets: Any, keywords: Keywords, x_axis: Axis | None = None
) -> tuple[BatchShape, Samples]:
    x = as_array(x, "x")
    x_axis = x_axis or Axis.of(x)
    values = as_values(y, keywords)
    slopes = keywords.get("slopes_from")
    if slopes is not None:
        slopes = as_reals(as_array(slopes, "slopes_from"), "slopes_from", values.dtype)
    x = x_axis.encode(x, "x")
    samples = sample_rows(x, values, slopes, axis, offsets, *_read_bounds(x, x_axis, keywords))
    return BatchShape.of(samples, x_axis, np.ma.isMaskedArray(y)), samples


def read_targets(q: Any, x_axis: Axis, keywords: Keywords) -> Array:
    return x_axis.encode(as_array(q, "q"), "q", clip=keywords.outside != _core.Outside.linear)


def check_out(out: Any, dtype: np.dtype[Any], shape: tuple[int, ...]) -> None:
    if out.dtype != dtype:
        raise TypeError(f"out holds {out.dtype}, but the results are {dtype}")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, but the results have shape {shape}")


class Output:
    """The array that a call fills: the caller's, or a new one."""

    def __init__(self, out: Any, batch: BatchShape, layout: ResultLayout, *inputs: Any) -> None:
        self._given = out
        self._masked = batch.masked or any(map(np.ma.isMaskedArray, inputs))
        self._array = np.empty(layout.shape, batch.dtype) if out is None else self._checked(inputs)
        check_out(self._array, batch.dtype, layout.shape)
        rows = self._array.reshape(layout.rows_shape)
        offsets = layout.offsets
        in_place = is_readable(rows) and (offsets is None or rows.flags.c_contiguous)
        self.rows = Rows(rows if in_place else np.empty_like(rows, order="C"), layout.axis, offsets)
        if offsets is not None:
            self.rows.array[: offsets[0]] = self.rows.array[offsets[-1] :] = np.nan

    def _checked(self, inputs: tuple[Any, ...]) -> Array:
        out = self._given
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        if not out.flags.writeable:
            raise ValueError("out is read-only")
        if any(isinstance(a, np.ndarray) and np.may_share_memory(out, a) for a in inputs):
            raise ValueError("out overlaps an input")
        return np.asarray(out)

    def result(self) -> Any:
        array, out = self._array, self._given
        if not np.may_share_memory(array, self.rows.array):
            array[...] = self.rows.array.reshape(array.shape)
        if out is None:
            return (np.ma.array(array, mask=np.isnan(array)) if self._masked else array)[()]
        if np.ma.isMaskedArray(out):
            out.mask = np.isnan(array)
        return out
