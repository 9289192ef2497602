"""Adds `.ratspline.resample(...)` and `.ratspline.fill(...)` to Series and DataFrame."""

from collections.abc import Hashable, Iterator
from typing import Any, Unpack

import numpy as np
import pandas as pd

from . import _calls, _core
from ._arrays import Array, as_array, precision_of
from ._coordinate import clock_of, naming
from ._keyword_types import CallOptions
from ._options import Keywords
from ._request import TargetRequest, Targets
from ._results import Report, merged

__all__ = ["Accessor"]


def _is_real(dtype: Any) -> bool:
    return pd.api.types.is_float_dtype(dtype) or pd.api.types.is_integer_dtype(dtype)


def _precision(dtype: Any) -> np.dtype[Any]:
    return precision_of(getattr(dtype, "numpy_dtype", dtype))


def _masked(column: "pd.Series[Any]") -> Array:
    """A column that keeps its type, as one row in which the holes are masked."""
    holes, dtype = column.isna().to_numpy(), column.dtype
    if isinstance(dtype, np.dtype):
        values = column.to_numpy()
    elif dtype.kind in "biu" and hasattr(dtype, "numpy_dtype"):
        values = column.to_numpy(dtype.numpy_dtype, na_value=0)
    else:
        values = column.to_numpy(object)
    return np.ma.array(values[None], mask=holes[None])


def _unmasked(values: Any, dtype: Any) -> Any:
    """Its results. Integers and booleans become nullable where they must."""
    holes = np.ma.getmaskarray(values)
    if isinstance(dtype, np.dtype) and not holes.any():
        return values.data
    if isinstance(dtype, np.dtype) and dtype.kind in "biu":
        dtype = pd.array(np.empty(0, dtype)).dtype
    known = pd.Series(values.data[~holes], dtype=dtype).array
    return known.take(np.where(holes, -1, np.cumsum(~holes) - 1), allow_fill=True)


def _positions(frame: pd.DataFrame, labels: Any, name: str) -> list[int]:
    """The positions of the columns with this label, or these."""
    everything, found = np.arange(frame.shape[1]), []
    for label in labels if isinstance(labels, list) else [] if labels is None else [labels]:
        if not isinstance(label, Hashable) or label not in frame.columns:
            raise ValueError(f"{name} must name a column, but there is no {label!r}")
        found += np.atleast_1d(everything[frame.columns.get_loc(label)]).tolist()
    return found


def _one_position(frame: pd.DataFrame, label: Any, name: str) -> int:
    found = _positions(frame, label, name)
    if len(found) != 1:
        raise ValueError(f"{name} must name one column, not {label!r}")
    return found[0]


def _index(labels: Any, q: Any) -> "pd.Index[Any]":
    """Times have a frequency where they are even and were not listed without one."""
    index = pd.Index(labels)
    even = np.ndim(q) == 0 or getattr(q, "freq", None) is not None
    if even and isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return type(index)(index, freq="infer")
    return index


class _Table:
    """A frame whose columns have their roles. Columns go by position, as labels may repeat."""

    def __init__(
        self, frame: pd.DataFrame, x: Any, y: Any, by: Any, options: Any, derivative: int
    ) -> None:
        self.frame, self.options = frame, dict(options)
        self.keywords = Keywords(options)
        self._reports: dict[int, list[Report]] = {}
        bounds = {
            name: _one_position(frame, label, name)
            for name in ("starts", "ends")
            if (label := self.options.pop(name, None)) is not None
        }
        self.by = _positions(frame, by, "by")
        is_label = x is not None and not isinstance(x, pd.DataFrame)
        self.x_column = [_one_position(frame, x, "x")] if is_label else []
        picks = (
            self.keywords.traits(derivative).picks_samples
            and "precision" not in self.keywords.given
        )
        self._dtypes = list(frame.dtypes)  # pandas builds a Series each time it is asked.
        kinds = list(enumerate(self._dtypes))
        self.carried = {i for i, dtype in kinds if picks and dtype.kind not in "fc"}
        """The columns that keep their type."""
        usable = [i for i, dtype in kinds if _is_real(dtype) or i in self.carried]
        others = [i for i in usable if i not in (*self.by, *self.x_column, *bounds.values())]
        if self.carried and not self.keywords.allows(_core.Scope.on_labels):
            others = [i for i in others if _is_real(kinds[i][1])]  # Text must then be named.
        self.y = others if y is None else _positions(frame, y, "y")
        if not self.y or not set(self.y) <= set(usable):
            raise TypeError(f"y must hold real numbers, but the columns hold {set(frame.dtypes)}")
        if isinstance(x, pd.DataFrame):
            columns = self._like_y(x, "x")
            self.clock = clock_of(columns[0])
            self.x = np.stack([self.clock.encode(column, "x") for column in columns])
        else:
            labels = frame.iloc[:, self.x_column[0]] if self.x_column else frame.index
            self.clock = clock_of(labels)
            self.x = self.clock.encode(labels, "x")
        # Each has one row for all of y's columns, or a row for each.
        self._per_sample = {"x": self.x}
        self._per_sample |= {k: self.clock.encode(frame.iloc[:, i], k) for k, i in bounds.items()}
        if (slopes := self.options.pop("slopes_from", None)) is not None:
            self._per_sample["slopes_from"] = np.stack(self._like_y(slopes, "slopes_from"))

    def _like_y(self, other: Any, name: str) -> list[Any]:
        """A column of `other` for each of y: by label, or else in order."""
        columns, labels = pd.DataFrame(other), self.frame.columns[self.y]
        if columns.columns.is_unique and labels.isin(columns.columns).all():
            columns = columns[labels]
        if columns.shape != (len(self.frame), len(self.y)):
            raise ValueError(
                f"{name} needs a column of {len(self.frame)} for each of {list(labels)}"
            )
        if isinstance(other, pd.Series | pd.DataFrame) and not other.index.equals(self.frame.index):
            raise ValueError(f"{name} must have the index of the values")
        return [columns.iloc[:, i] for i in range(len(self.y))]

    def groups(self) -> Iterator[Any]:
        """The rows of each series, in the order of their first rows."""
        if not self.by or self.frame.empty:
            yield slice(None)
            return
        keys = [self.frame.iloc[:, i].array for i in self.by]
        numbers = self.frame.groupby(keys, sort=False, dropna=False, observed=True).ngroup()
        order = np.argsort(numbers.to_numpy(), kind="stable")
        yield from np.split(order, np.cumsum(np.bincount(numbers))[:-1])

    def targets(self, request: TargetRequest, rows: Any) -> Targets:
        bounds = [self._per_sample[k][rows] for k in ("starts", "ends") if k in self._per_sample]
        return request.targets(self.clock, self.x[..., rows], bounds, self.keywords)

    def apply(self, call: Any, rows: Any, **arguments: Any) -> dict[int, Array]:
        """Runs `call` on the columns of each precision, and gives the results by position."""
        frame = self.frame.iloc[rows]
        results: dict[int, Array] = {}
        # A report counts for a whole call, so each column then has its own.
        kinds = [
            k if self.keywords.reports or i in self.carried else _precision(self._dtypes[i]).name
            for k, i in enumerate(self.y)
        ]
        for kind in dict.fromkeys(kinds):
            chosen = [k for k, own in enumerate(kinds) if own == kind]
            columns = [self.y[k] for k in chosen]
            if columns[0] in self.carried:
                y = _masked(frame.iloc[:, columns[0]])
            else:
                numbers = frame.iloc[:, columns]
                y = numbers.to_numpy(_precision(self._dtypes[columns[0]]), na_value=np.nan).T
            arrays = {
                name: array[rows] if array.ndim == 1 else array[:, rows][chosen]
                for name, array in self._per_sample.items()
            }

            def name_of(series: tuple[int, ...], columns: list[int] = columns) -> str:
                keys = "".join(f", {frame.columns[i]} {frame.iat[0, i]}" for i in self.by)
                return f"column {frame.columns[columns[series[0]]]}{keys}"

            with naming(name_of, self.clock):
                values = call(y=y, **arrays, **arguments, **self.options)
            if self.keywords.reports:
                values, report = values
                self._reports.setdefault(columns[0], []).append(report)
            results.update(zip(columns, values, strict=True))
        return results

    def reports(self) -> dict[Any, Report]:
        """By column. With `by`, what a report tells of each series has an entry for each group."""
        join = np.concatenate if self.by else lambda parts: parts[0].item()
        return {self.frame.columns[i]: merged(parts, join) for i, parts in self._reports.items()}

    def column(self, position: int, values: Array) -> Any:
        """The values, with NA for NaN if the column has it."""
        dtype = self._dtypes[position]
        if position in self.carried:
            return _unmasked(values, dtype)
        nullable = isinstance(dtype, pd.api.extensions.ExtensionDtype)
        return pd.arrays.FloatingArray(values, np.isnan(values)) if nullable else values


@pd.api.extensions.register_series_accessor("ratspline")
@pd.api.extensions.register_dataframe_accessor("ratspline")
class Accessor:
    """Each numeric column is a series along the index. The options are those of `ratspline.fit`.

    `x` names a column to run along in place of the index, or is a DataFrame with an x column for
    each column of values. `y` names the columns of values, and `by` those that split a long table.
    `starts` and `ends` name columns too. The schemes "previous" and "nearest" take columns of any
    type, and keep it.

    With `report=True` a call returns a pair: the result and a `Report`, or for a DataFrame a dict
    of them by column.
    """

    def __init__(self, data: "pd.Series[Any] | pd.DataFrame") -> None:
        self._data = data

    def _table(self, x: Any, y: Any, by: Any, options: Any, derivative: int = 0) -> _Table:
        frame = self._data.to_frame() if isinstance(self._data, pd.Series) else self._data
        return _Table(
            frame, x.to_frame() if isinstance(x, pd.Series) else x, y, by, options, derivative
        )

    def _like_data(self, frame: pd.DataFrame, table: _Table) -> Any:
        data = self._data
        result: Any = frame if isinstance(data, pd.DataFrame) else frame.iloc[:, 0]
        if isinstance(data, pd.Series):
            result.name = data.name
        result.attrs = dict(data.attrs)
        if not table.keywords.reports:
            return result
        reports = table.reports()
        return result, reports if isinstance(data, pd.DataFrame) else reports.popitem()[1]

    def resample(
        self,
        q: Any = None,
        *,
        step: Any = None,
        points: int | None = None,
        start: Any = None,
        end: Any = None,
        x: Any = None,
        y: Any = None,
        by: Any = None,
        edges: bool = False,
        derivative: int = 0,
        **options: Unpack[CallOptions],
    ) -> Any:
        """The values at new x. `q` lists them, or is a step such as "10min" or 0.5.

        See `ratspline.targets` for `step`, `points`, `start` and `end`. The result has the `by`,
        `x` and `y` columns; without an `x` column, the targets are its index.

        For totals and means, a step or `points` divides the samples' intervals. Listed targets are
        stamps, or with `edges` the edges between the results.
        """
        table = self._table(x, y, by, options, derivative)
        frame, parts = table.frame, []
        request = TargetRequest(q, step, points, start, end, table.keywords.edges(edges))
        for rows in table.groups():
            at = table.targets(request, rows)
            how = {"derivative": derivative, "edges": at.edges is not None}
            values = table.apply(_calls.resample, rows, q=at.q, **how)
            index = _index(table.clock.decode(at.stamps), q)
            first = np.full(len(index), 0 if len(frame) else -1)
            columns = {i: frame.iloc[rows, i].array.take(first, allow_fill=True) for i in table.by}
            columns |= {i: index for i in table.x_column}
            columns |= {i: table.column(i, values[i]) for i in table.y}
            parts.append(pd.DataFrame(columns, index, copy=False))
        result = pd.concat(parts) if len(parts) > 1 else parts[0]
        result.columns = frame.columns.take(result.columns.to_numpy(int))
        if table.x_column:
            return self._like_data(result.reset_index(drop=True), table)
        result.index.name = frame.index.name if x is None else None
        return self._like_data(result, table)

    def fill(
        self, *, x: Any = None, y: Any = None, by: Any = None, **options: Unpack[CallOptions]
    ) -> Any:
        """A copy with missing values filled, and all else as it was."""
        table = self._table(x, y, by, options)
        result = table.frame.copy()
        filled: dict[int, Array] = {}
        for rows in table.groups():
            for i, values in table.apply(_calls.fill, rows).items():
                if i not in filled:
                    empty: Any = np.ma.masked_all if i in table.carried else np.empty
                    filled[i] = empty(len(result), values.dtype)
                filled[i][rows] = values
        for i, values in filled.items():
            old = result.iloc[:, i]
            if (
                old.dtype.kind == "f"
                or i in table.carried
                or not np.array_equal(as_array(old, "y"), values, equal_nan=True)
            ):
                result.isetitem(i, table.column(i, values))
        return self._like_data(result, table)
