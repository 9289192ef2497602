"""Adds `.ratspline.resample(...)` and `.ratspline.fill(...)` to DataArray and Dataset."""

from collections.abc import Hashable, Mapping
from typing import Any, Unpack

import numpy as np
import xarray as xr

from ._arrays import Array, as_array
from ._coordinate import clock_of
from ._job import Job
from ._options import Keywords, Options

__all__ = ["Accessor"]

# These would be untrue of a new coordinate, and of a derivative.
_SAMPLING_ATTRIBUTES = {"bounds", "climatology", "actual_range"}
_QUANTITY_ATTRIBUTES = {"units", "standard_name", "valid_min", "valid_max", "valid_range"}
_ONLY = "<values>"  # A DataArray's name while it is in a Dataset.


def _except(attributes: Mapping[Any, Any], names: set[str]) -> dict[Any, Any]:
    return {name: value for name, value in attributes.items() if name not in names}


def _is_lazy(array: Any) -> bool:
    return hasattr(array, "__dask_graph__")


def _aligned(variable: xr.Variable, like: xr.Variable, name: str) -> Any:
    """The variable's data, with an axis for each of `like`'s dimensions."""
    if any(like.sizes.get(dim) != size for dim, size in variable.sizes.items()):
        raise ValueError(f"{name} has sizes {dict(variable.sizes)}, but y has {dict(like.sizes)}")
    return variable.set_dims(like.dims).data


class _Run:
    """One call, along one coordinate of a Dataset."""

    def __init__(self, data: xr.Dataset, x: Hashable, dim: Hashable | None, options: Any) -> None:
        Keywords(options)
        if x not in data.variables and x not in data.dims:
            known = [*dict.fromkeys([*data.dims, *data.coords])]
            raise ValueError(f"there is no coordinate or dimension {x!r}, only {known}")
        self.data, self.x_name, self.options = data, x, dict(options)
        self.slopes = self.options.pop("slopes_from", None)
        self.coordinate = coordinate = data[x].variable
        self.dim = coordinate.dims[0] if dim is None and coordinate.ndim == 1 else dim
        if self.dim not in coordinate.dims:
            raise ValueError(f"dim must say which of {x}'s dimensions {coordinate.dims} to run along")
        stays_lazy = coordinate.ndim > 1 and _is_lazy(coordinate.data) and coordinate.dtype != object
        zoned = getattr(coordinate.dtype, "tz", None) is not None
        labels = coordinate.data if stays_lazy else coordinate.to_index() if zoned else coordinate.values
        self.clock = clock_of(labels)
        self.x = xr.Variable(coordinate.dims, labels if stays_lazy else self.clock.encode(labels, "x"))

    def takes(self, name: Hashable) -> bool:
        variable = self.data.variables[name]
        is_bounds = name == self.coordinate.attrs.get("bounds")
        is_series = set(self.x.dims) <= set(variable.dims) and variable.dtype.kind in "iuf"
        return is_series and name != self.x_name and not is_bounds

    def targets(self, q: Any, step: Any, points: Any, start: Any, end: Any) -> Array:
        x = self.x.data
        if isinstance(q, xr.DataArray):
            q = q.to_index() if q.ndim == 1 and q.dtype.kind == "M" else q.values
        if _is_lazy(x):
            if np.ndim(q) == 0 and (start is None or end is None):
                raise ValueError(f"{self.x_name} is lazy, so list the targets, or give start and end")
            x = np.empty(0, x.dtype)
        return self.clock.targets(x, q, step, points, start, end)

    def _slopes_for(self, name: Hashable, y: xr.Variable) -> Any:
        slopes = self.slopes[name] if isinstance(self.slopes, xr.Dataset) else self.slopes
        if isinstance(slopes, xr.DataArray):
            return _aligned(slopes.variable.set_dims(dict(y.sizes)), y, "slopes_from")
        return None if slopes is None else as_array(slopes, "slopes_from")

    def apply(self, name: Hashable, title: Any, q: Array | None, derivative: int = 0) -> Any:
        y = self.data.variables[name]
        x = self.x.data if self.x.ndim == 1 else _aligned(self.x, y, "x")
        labels = {d: self.data.indexes.get(d, range(n)) for d, n in y.sizes.items() if d != self.dim}
        options, slopes = self.options, None
        if name in self.data.coords:
            options = {"errors": "missing", "duplicates": "mean"}
        else:
            slopes = self._slopes_for(name, y)
        job = Job(y.dims.index(self.dim), options, derivative, self.clock, str(title), labels)
        if any(map(_is_lazy, (x, y.data, slopes))):
            from ._chunks import lazily

            return lazily(job, x, y.data, q, slopes)
        return job.run(x, y.data, q, slopes)


@xr.register_dataarray_accessor("ratspline")  # type: ignore[no-untyped-call]
@xr.register_dataset_accessor("ratspline")  # type: ignore[no-untyped-call]
class Accessor:
    """Runs along the coordinate `x`. The options are those of `ratspline.fit`.

    If `x` has several dimensions, as pressure on model levels does, `dim` names the one to run
    along. Dask arrays stay lazy, and each task uses one thread unless `threads` says otherwise.
    """

    def __init__(self, data: xr.DataArray | xr.Dataset) -> None:
        self._data = data

    def _start(self, x: Any, dim: Hashable | None, options: Any) -> tuple[_Run, dict[Any, Any]]:
        """The run, and each variable that it takes with the name to use in an error."""
        data = self._data
        if isinstance(x, xr.DataArray):
            if x.name is None:
                raise ValueError("x needs a name")
            data, x = data.assign_coords({x.name: x}), x.name
        dataset = data.to_dataset(name=_ONLY) if isinstance(data, xr.DataArray) else data
        run = _Run(dataset, x, dim, options)
        titles = {name: name for name in dataset.data_vars if run.takes(name)}
        if not titles:
            raise TypeError(f"y must hold real numbers along {run.x.dims}, but no variable does")
        return run, {_ONLY: data.name or "the array"} if isinstance(data, xr.DataArray) else titles

    def _like_data(self, result: xr.Dataset) -> Any:
        if isinstance(self._data, xr.Dataset):
            return result
        array = result[_ONLY]
        array.name = self._data.name
        return array

    def resample(
        self,
        x: Any = None,
        q: Any = None,
        /,
        *,
        dim: Hashable | None = None,
        step: Any = None,
        points: int | None = None,
        start: Any = None,
        end: Any = None,
        derivative: int = 0,
        **keywords: Any,
    ) -> Any:
        """The values at new x: `resample(time="10min")`, or `resample("time", "10min")`.

        After the coordinate's name comes a list of targets, or a step: a duration or one number.
        See `ratspline.targets` for `step`, `points`, `start` and `end`.

        The result has a dimension named as the coordinate, in place of `dim`. Floating-point
        coordinates along `dim` follow a monotone curve; other variables along it that cannot be
        resampled are dropped.
        """
        if x is None:
            named = [name for name in keywords if name not in Options.__optional_keys__]
            if len(named) != 1:
                raise TypeError(f"name one coordinate, as in time='10min', not {named}")
            x, q = named[0], keywords.pop(named[0])
        run, titles = self._start(x, dim, keywords)
        data, x = run.data, run.x_name
        at = run.targets(q, step, points, start, end)
        if run.x.ndim == 1:
            titles |= {n: n for n in data.coords if run.takes(n) and data[n].dtype.kind == "f"}
        variables = {}
        for name, old in data.variables.items():
            order = 0 if name in data.coords else derivative
            if name in titles:
                dims = [x if d == run.dim else d for d in old.dims]
                attrs = _except(old.attrs, {"actual_range"} | (_QUANTITY_ATTRIBUTES if order else set()))
                variables[name] = xr.Variable(dims, run.apply(name, titles[name], at, order), attrs)
        axis = xr.Variable([x], run.clock.decode(at), _except(run.coordinate.attrs, _SAMPLING_ATTRIBUTES))
        axis.encoding = {k: v for k, v in run.coordinate.encoding.items() if k == "calendar"}
        result = data.drop_dims([run.dim]).assign_coords({x: axis})
        result = result.assign_coords({n: v for n, v in variables.items() if n in data.coords})
        result = result.assign({n: v for n, v in variables.items() if n not in data.coords})
        return self._like_data(result)

    def fill(self, x: Any = None, *, dim: Hashable | None = None, **options: Unpack[Options]) -> Any:
        """A copy with missing values filled, and all else as it was: `fill("time")`."""
        if x is None and dim is None and len(self._data.dims) != 1:
            raise TypeError("name the coordinate to run along, as in fill('time')")
        default = next(iter(self._data.dims)) if dim is None else dim
        run, titles = self._start(default if x is None else x, dim, options)
        filled = {
            name: run.data.variables[name].copy(deep=False, data=run.apply(name, title, None))
            for name, title in titles.items()
            if run.data[name].dtype.kind == "f" or options.get("missing") is not None
        }
        return self._like_data(run.data.assign(filled))
