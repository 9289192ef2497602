"""Adds `.ratspline.resample(...)` and `.ratspline.fill(...)` to Series and DataFrame."""

from collections.abc import Hashable, Iterator
from typing import Any, Unpack

import numpy as np
import pandas as pd

from . import _calls
from ._arrays import Array, as_array, precision_of
from ._axis import is_span
from ._coordinate import clock_of, naming
from ._options import Keywords, Options

__all__ = ["Accessor"]


def _is_real(dtype: Any) -> bool:
    return pd.api.types.is_float_dtype(dtype) or pd.api.types.is_integer_dtype(dtype)


def _precision(dtype: Any) -> np.dtype[Any]:
    return precision_of(getattr(dtype, "numpy_dtype", dtype))


def _positions(frame: pd.DataFrame, labels: Any, name: str) -> list[int]:
    """The positions of the columns with this label, or these."""
    everything, found = np.arange(frame.shape[1]), []
    for label in labels if isinstance(labels, list) else [] if labels is None else [labels]:
        if not isinstance(label, Hashable) or label not in frame.columns:
            raise ValueError(f"{name} must name a column, but there is no {label!r}")
        found += np.atleast_1d(everything[frame.columns.get_loc(label)]).tolist()
    return found


class _Table:
    """A frame whose columns have their roles. Columns go by position, as labels may repeat."""

    def __init__(self, frame: pd.DataFrame, x: Any, y: Any, by: Any, options: Any) -> None:
        self.frame, self.options = frame, dict(options)
        self.by = _positions(frame, by, "by")
        self.x_column = [] if isinstance(x, pd.DataFrame) else _positions(frame, x, "x")
        if len(self.x_column) > 1:
            raise ValueError(f"x must name one column, not {x!r}")
        numeric = [i for i, dtype in enumerate(frame.dtypes) if _is_real(dtype)]
        others = [i for i in numeric if i not in self.by + self.x_column]
        self.y = others if y is None else _positions(frame, y, "y")
        if not self.y or not set(self.y) <= set(numeric):
            raise TypeError(f"y must hold real numbers, but the columns hold {set(frame.dtypes)}")
        if isinstance(x, pd.DataFrame):
            columns = self._like_y(x, "x")
            self.clock = clock_of(columns[0])
            self.x = np.stack([self.clock.encode(column, "x") for column in columns])
        else:
            labels = frame.iloc[:, self.x_column[0]] if self.x_column else frame.index
            self.clock = clock_of(labels)
            self.x = self.clock.encode(labels, "x")
        slopes = self.options.pop("slopes_from", None)
        self.slopes = None if slopes is None else np.stack(self._like_y(slopes, "slopes_from"))

    def _like_y(self, other: Any, name: str) -> list[Any]:
        """A column of `other` for each of y: by label, or else in order."""
        columns, labels = pd.DataFrame(other), self.frame.columns[self.y]
        if columns.columns.is_unique and labels.isin(columns.columns).all():
            columns = columns[labels]
        if columns.shape != (len(self.frame), len(self.y)):
            raise ValueError(f"{name} needs a column of {len(self.frame)} for each of {list(labels)}")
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

    def apply(self, call: Any, rows: Any, **arguments: Any) -> dict[int, Array]:
        """Runs `call` on the columns of each precision, and gives the results by position."""
        frame, results = self.frame.iloc[rows], {}
        precisions = [_precision(dtype) for dtype in frame.dtypes.iloc[self.y]]
        for precision in dict.fromkeys(precisions):
            chosen = [k for k, own in enumerate(precisions) if own == precision]
            columns = [self.y[k] for k in chosen]
            y = frame.iloc[:, columns].to_numpy(precision, na_value=np.nan).T
            x = self.x[rows] if self.x.ndim == 1 else self.x[:, rows][chosen]
            slopes = None if self.slopes is None else self.slopes[:, rows][chosen]

            def name_of(series: tuple[int, ...], columns: list[int] = columns) -> str:
                keys = "".join(f", {frame.columns[i]} {frame.iat[0, i]}" for i in self.by)
                return f"column {frame.columns[columns[series[0]]]}{keys}"

            with naming(name_of, self.clock):
                values = call(x, y, slopes_from=slopes, **arguments, **self.options)
            results.update(zip(columns, values, strict=True))
        return results

    def column(self, position: int, values: Array) -> Any:
        """The values, with NA for NaN if the column has it."""
        nullable = isinstance(self.frame.dtypes.iloc[position], pd.api.extensions.ExtensionDtype)
        return pd.arrays.FloatingArray(values, np.isnan(values)) if nullable else values


@pd.api.extensions.register_series_accessor("ratspline")
@pd.api.extensions.register_dataframe_accessor("ratspline")
class Accessor:
    """Each numeric column is a series along the index. The options are those of `ratspline.fit`.

    `x` names a column to run along in place of the index, or is a DataFrame with an x column for
    each column of values. `y` names the columns of values, and `by` those that split a long table.
    """

    def __init__(self, data: "pd.Series[Any] | pd.DataFrame") -> None:
        self._data = data

    def _table(self, x: Any, y: Any, by: Any, options: Any) -> _Table:
        Keywords(options)
        frame = self._data.to_frame() if isinstance(self._data, pd.Series) else self._data
        return _Table(frame, x.to_frame() if isinstance(x, pd.Series) else x, y, by, options)

    def _like_data(self, frame: pd.DataFrame) -> Any:
        data = self._data
        result = frame if isinstance(data, pd.DataFrame) else frame.iloc[:, 0]
        if isinstance(data, pd.Series):
            result.name = data.name
        result.attrs = dict(data.attrs)
        return result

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
        derivative: int = 0,
        **options: Unpack[Options],
    ) -> Any:
        """The values at new x. `q` lists them, or is a step such as "10min" or 0.5.

        See `ratspline.targets` for `step`, `points`, `start` and `end`. The result has the `by`, `x`
        and `y` columns; without an `x` column, the targets are its index.
        """
        table = self._table(x, y, by, options)
        frame, parts = table.frame, []
        for rows in table.groups():
            at = table.clock.targets(table.x[..., rows], q, step, points, start, end)
            values = table.apply(_calls.resample, rows, q=at, derivative=derivative)
            index = pd.Index(table.clock.decode(at))
            if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
                index.freq = index.inferred_freq if q is None or is_span(q) else getattr(q, "freq", None)
            first = np.full(len(at), 0 if len(frame) else -1)
            columns = {i: frame.iloc[rows, i].array.take(first, allow_fill=True) for i in table.by}
            columns |= {i: index for i in table.x_column}
            columns |= {i: table.column(i, values[i]) for i in table.y}
            parts.append(pd.DataFrame(columns, index, copy=False))
        result = pd.concat(parts) if len(parts) > 1 else parts[0]
        result.columns = frame.columns[list(result.columns)]
        if table.x_column:
            return self._like_data(result.reset_index(drop=True))
        return self._like_data(result.rename_axis(frame.index.name if x is None else None))

    def fill(
        self, *, x: Any = None, y: Any = None, by: Any = None, **options: Unpack[Options]
    ) -> Any:
        """A copy with missing values filled, and all else as it was."""
        table = self._table(x, y, by, options)
        result = table.frame.copy()
        filled: dict[int, Array] = {}
        for rows in table.groups():
            for i, values in table.apply(_calls.fill, rows).items():
                filled.setdefault(i, np.empty(len(result), values.dtype))[rows] = values
        for i, values in filled.items():
            old = result.iloc[:, i]
            if old.dtype.kind == "f" or not np.array_equal(as_array(old, "y"), values, equal_nan=True):
                result.isetitem(i, table.column(i, values))
        return self._like_data(result)
