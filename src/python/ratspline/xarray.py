"""Adds `.ratspline.resample(...)` and `.ratspline.fill(...)` to DataArray and Dataset."""

import dataclasses
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
import xarray as xr

from . import _cf, _core
from ._arrays import as_array
from ._auxiliary import follow
from ._coordinate import clock_of
from ._keyword_types import CallOptions
from ._labels import scheme_picks
from ._options import PER_SAMPLE, Keywords
from ._request import TargetRequest, Targets
from ._variable_call import VariableCall

__all__ = ["Accessor"]

_ONLY = "<values>"  # A DataArray's name while it is in a Dataset.


def _is_lazy(array: Any) -> bool:
    return hasattr(array, "__dask_graph__")


def _is_real(variable: xr.Variable) -> bool:
    return variable.dtype.kind in "iuf"


def _labels(coordinate: xr.Variable) -> Any:
    """The coordinate's data. Only numbers and times that differ per column may stay lazy."""
    if coordinate.ndim > 1 and _is_lazy(coordinate.data) and coordinate.dtype != object:
        return coordinate.data
    zoned = getattr(coordinate.dtype, "tz", None) is not None
    return coordinate.to_index() if zoned else coordinate.values


def _aligned(variable: xr.Variable, like: xr.Variable, name: str) -> Any:
    """The variable's data, with an axis for each of `like`'s dimensions."""
    if any(like.sizes.get(dim) != size for dim, size in variable.sizes.items()):
        raise ValueError(f"{name} has sizes {dict(variable.sizes)}, but y has {dict(like.sizes)}")
    return variable.set_dims(like.dims).data


class _Run:
    """One call, along one coordinate of a Dataset."""

    def __init__(self, data: xr.Dataset, x: Hashable, dim: Hashable | None, options: Any) -> None:
        self.keywords = Keywords(options)
        if x not in data.variables and x not in data.dims:
            known = [*dict.fromkeys([*data.dims, *data.coords])]
            raise ValueError(f"there is no coordinate or dimension {x!r}, only {known}")
        self.data, self.x_name = data, x
        self.options = {k: v for k, v in options.items() if k not in PER_SAMPLE}
        self.reports: dict[Hashable, Any] = {}
        self.coordinate = coordinate = data[x].variable
        self.dim = coordinate.dims[0] if dim is None and coordinate.ndim == 1 else dim
        if self.dim not in coordinate.dims:
            raise ValueError(
                f"dim must say which of {x}'s dimensions {coordinate.dims} to run along"
            )
        self.clock = clock_of(_labels(coordinate))
        self.x = self._plain(coordinate, "x")
        self.bounds_name: Any = _cf.named(coordinate, "bounds")
        self.roles = _cf.roles(data, self.dim) | {_ONLY: _cf.Role.data}
        self.intervals = self._intervals()

    def _plain(self, variable: xr.Variable, name: str) -> xr.Variable:
        labels = _labels(variable)
        plain = labels if _is_lazy(labels) else self.clock.encode(labels, name)
        return xr.Variable(variable.dims, plain, variable.attrs, variable.encoding)

    def _intervals(self) -> dict[str, xr.Variable]:
        """`starts` and `ends`: the caller's, or for totals and means the coordinate's bounds."""
        found = {}
        for name in ("starts", "ends"):
            given = self.keywords.get(name)
            if isinstance(given, xr.DataArray):
                found[name] = self._plain(given.variable, name)
            elif given is not None:
                found[name] = xr.Variable(self.x.dims, self.clock.encode(given, name))
        if found or self.bounds_name is None or self.keywords.values == _core.Values.instant:
            return found
        bounds = self.data.variables.get(self.bounds_name)
        if bounds is None:
            if "stamp" in self.keywords.given:
                return found
            raise ValueError(
                f"the intervals of {self.x_name} are in {self.bounds_name!r}, which is not here. "
                "Call this on a Dataset that holds it, or pass starts and ends, or pass "
                f"stamp='start', 'middle' or 'end' to say where {self.x_name} lies in its interval"
            )
        sides = [d for d in bounds.dims if d not in self.x.dims]
        if [bounds.sizes[d] for d in sides] != [2] or bounds.ndim != self.x.ndim + 1:
            raise ValueError(f"{self.bounds_name} must hold two bounds for each {self.x_name}")
        a, b = (self._plain(bounds.isel({sides[0]: k}), self.bounds_name) for k in (0, 1))
        return {"starts": a.where(a <= b, b), "ends": b.where(a <= b, a)}

    def _covered(self, role: _cf.Role) -> dict[Hashable, xr.Variable]:
        """The variables of a role that have an x for each of their values."""
        return {
            name: variable
            for name, variable in self.data.variables.items()
            if name != self.x_name
            and set(self.x.dims) <= set(variable.dims)
            and self.roles[name] == role
        }

    def _carries(self, derivative: int) -> bool:
        """Whether to take what no curve can pass between, such as text and flags."""
        if not scheme_picks(self.keywords):
            return False
        self.keywords.evaluation(derivative)
        try:
            self.keywords.check(_core.Scope.on_labels)
        except ValueError:
            if _ONLY in self.data and self.data[_ONLY].dtype.kind not in "biuf":
                raise
            return False
        return True

    def taken(self, fills: bool, derivative: int) -> list[Hashable]:
        """The variables that the caller's options are for."""
        carries = self._carries(derivative)
        data = [n for n, v in self._covered(_cf.Role.data).items() if carries or _is_real(v)]
        if carries:
            self.roles = _cf.roles(self.data, self.dim, carries) | {_ONLY: _cf.Role.data}
            data += [
                name for name in self._covered(_cf.Role.label) if name not in self.data.indexes
            ]
        # Times that were not decoded follow the axis beside other data, and are otherwise numbers.
        times = self._covered(_cf.Role.coordinate) if fills or not data else {}
        return data + [n for n, v in times.items() if n in self.data.data_vars and _is_real(v)]

    def followers(self) -> set[Hashable]:
        """The other coordinates. Times are read at once, so a lazy field of them is left out."""
        return {
            name
            for name, v in self._covered(_cf.Role.coordinate).items()
            if name in self.data.coords or v.dtype.kind != "M" or v.ndim == 1 or not v.chunks
        }

    def follow(self, name: Hashable, at: Targets) -> Any:
        """Another coordinate's new data, or None if it can have none."""
        old = self.data.variables[name]
        rule = _cf.following(old, self.x, self.keywords)
        options = {"errors": "missing", "duplicates": rule.duplicates, "outside": rule.outside}

        def resample(y: xr.Variable) -> Any:
            job = self._call(name, y, options | self.keywords.of_axis())
            return self._run(job, y, at.instants, self._along(y, {}))

        return follow(old, self.dim, rule.unwraps, resample)

    def targets(self, request: TargetRequest) -> Targets:
        q = request.q
        if isinstance(q, xr.DataArray):
            q = q.to_index() if q.ndim == 1 and q.dtype.kind == "M" else q.values
        along = (self.x, *self.intervals.values())
        x, *bounds = (v.set_dims(self.x.dims).transpose(..., self.dim).data for v in along)
        if any(map(_is_lazy, (x, *bounds))):
            if np.ndim(q) == 0 and (request.start is None or request.end is None):
                raise ValueError(
                    f"{self.x_name} is lazy, so list the targets, or give start and end"
                )
            x, bounds = np.empty(0, x.dtype), []
        return dataclasses.replace(request, q=q).targets(self.clock, x, bounds, self.keywords)

    def axis(self, at: Targets) -> dict[Hashable, xr.Variable]:
        """The new coordinate, and its bounds for totals and means if the old one had some."""
        old, x = self.coordinate, self.x_name
        axis = xr.Variable([x], self.clock.decode(at.stamps), _cf.axis_attributes(old))
        axis.encoding = {k: v for k, v in old.encoding.items() if k == "calendar"}
        bounds = self.data.variables.get(self.bounds_name)
        if bounds is None or (plain := at.bounds(self.keywords)) is None:
            return {x: axis}
        (axis.attrs if "bounds" in old.attrs else axis.encoding)["bounds"] = self.bounds_name
        pairs = np.asarray(self.clock.decode(plain.ravel())).reshape(-1, 2)
        dims = [x, *(d for d in bounds.dims if d not in old.dims)]
        if pairs.dtype.kind in "MO" and "since" in (units := old.encoding.get("units", "")):
            # CF wants one unit for both, and xarray would choose one for each.
            axis.encoding["units"] = "seconds since" + units.partition("since")[2]
        encoding = {k: v for k, v in axis.encoding.items() if k != "bounds"}
        attrs = _cf.coordinate_attributes(bounds)
        return {x: axis, self.bounds_name: xr.Variable(dims, pairs, attrs, encoding)}

    def _slopes_for(self, name: Hashable, y: xr.Variable) -> Any:
        slopes = self.keywords.get("slopes_from")
        if isinstance(slopes, xr.Dataset):
            slopes = slopes[name]
        if isinstance(slopes, xr.DataArray):
            return _aligned(slopes.variable.set_dims(dict(y.sizes)), y, "slopes_from")
        return as_array(slopes, "slopes_from")

    def _along(self, y: xr.Variable, intervals: dict[str, xr.Variable]) -> dict[str, Any]:
        along = {"x": self.x} | intervals
        return {k: v.data if self.x.ndim == 1 else _aligned(v, y, k) for k, v in along.items()}

    def _call(
        self, title: Any, y: xr.Variable, options: Any, derivative: int = 0, edges: bool = False
    ) -> VariableCall:
        labels = {
            d: self.data.indexes.get(d, range(n)) for d, n in y.sizes.items() if d != self.dim
        }
        axis = y.dims.index(self.dim)
        return VariableCall(axis, options, derivative, self.clock, str(title), labels, edges)

    @staticmethod
    def _run(job: VariableCall, y: xr.Variable, q: Any, arrays: dict[str, Any]) -> Any:
        if any(map(_is_lazy, (y.data, *arrays.values()))):
            from ._chunks import lazily

            return lazily(job, y=y.data, q=q, **arrays)
        return job.run(y=y.data, q=q, **arrays)

    def apply(self, name: Hashable, title: Any, at: Targets | None, derivative: int = 0) -> Any:
        """A variable's new data, under the caller's options."""
        y = self.data.variables[name]
        arrays = self._along(y, self.intervals)
        if "slopes_from" in self.keywords.given:
            arrays["slopes_from"] = self._slopes_for(name, y)
        options = self.options
        if y.dtype.kind in "UO":  # An empty string is NetCDF's fill value for text.
            options = options | {
                "missing": ["", *np.ravel(np.array(self.keywords.get("missing", []), object))]
            }
        job = self._call(title, y, options, derivative, at is not None and at.edges is not None)
        result = self._run(job, y, None if at is None else at.q, arrays)
        if self.keywords.reports:
            result, self.reports[name] = result
        return result


@xr.register_dataarray_accessor("ratspline")
@xr.register_dataset_accessor("ratspline")
class Accessor:
    """Runs along the coordinate `x`. The options are those of `ratspline.fit`.

    If `x` has several dimensions, as pressure on model levels does, `dim` names the one to run
    along. Dask arrays stay lazy, and each task uses one thread unless `threads` says otherwise.

    With `report=True` a call returns a pair: the result and a `Report`, or for a Dataset a dict of
    them by variable. A lazy variable's report is a `dask.delayed`.
    """

    def __init__(self, data: xr.DataArray | xr.Dataset) -> None:
        self._data = data

    def _start(
        self, x: Any, dim: Hashable | None, options: Any, fills: bool, derivative: int = 0
    ) -> tuple[_Run, dict[Any, Any]]:
        """The run, and each variable that it takes with the name to use in an error."""
        data = self._data
        if isinstance(x, xr.DataArray):
            if x.name is None:
                raise ValueError("x needs a name")
            data, x = data.assign_coords({x.name: x}), x.name
        dataset = data.to_dataset(name=_ONLY) if isinstance(data, xr.DataArray) else data
        run = _Run(dataset, x, dim, options)
        titles = {name: name for name in run.taken(fills, derivative)}
        if not titles:
            raise TypeError(
                f"y must hold real numbers along {run.x.dims}, but no variable does, "
                "flags and bounds aside"
            )
        return run, {_ONLY: data.name or "the array"} if isinstance(data, xr.DataArray) else titles

    def _like_data(self, result: xr.Dataset, run: _Run) -> Any:
        if isinstance(self._data, xr.Dataset):
            return (result, run.reports) if run.keywords.reports else result
        array = result[_ONLY]
        array.name = self._data.name
        return (array, run.reports[_ONLY]) if run.keywords.reports else array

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
        edges: bool = False,
        derivative: int = 0,
        **keywords: Any,
    ) -> Any:
        """The values at new x: `resample(time="10min")`, or `resample("time", "10min")`.

        After the coordinate's name comes a list of targets, or a step: a duration or one number.
        See `ratspline.targets` for `step`, `points`, `start` and `end`.

        The result has a dimension named as the coordinate, in place of `dim`. Coordinates along
        `dim` follow a monotone curve; bounds along it are dropped. So are flags, booleans and
        text, unless the scheme is "previous" or "nearest", which keep each variable's type.

        Totals and means take their intervals from the coordinate's bounds, where a Dataset has
        them, and the result then has new ones. A step or `points` divides the samples' intervals.
        Listed targets are stamps, or with `edges` the edges between the results.
        """
        if x is None:
            named = [name for name in keywords if name not in CallOptions.__optional_keys__]
            if len(named) != 1:
                raise TypeError(f"name one coordinate, as in time='10min', not {named}")
            x, q = named[0], keywords.pop(named[0])
        run, titles = self._start(x, dim, keywords, fills=False, derivative=derivative)
        data, x = run.data, run.x_name
        at = run.targets(TargetRequest(q, step, points, start, end, run.keywords.edges(edges)))
        job = _cf.treatment(x, run.x, run.keywords, derivative)
        variables, followers = {}, run.followers()
        for name, old in data.variables.items():
            dims = [x if d == run.dim else d for d in old.dims]
            if name in titles:
                _cf.warn_of_other_method(titles[name], old, x, run.keywords)
                new = run.apply(name, titles[name], at, derivative)
                variables[name] = _cf.resampled(old, dims, new, job)
            elif name in followers and (new := run.follow(name, at)) is not None:
                variables[name] = xr.Variable(dims, new, _cf.coordinate_attributes(old))
        variables |= run.axis(at)
        coordinates = {n: variables.pop(n) for n in [*variables] if n == x or n in data.coords}
        result = data.drop_dims([run.dim]).assign_coords(coordinates).assign(variables).copy()
        dropped = data.variables.keys() - result.variables.keys()
        for variable in result.variables.values():
            _cf.forget(variable, dropped)
        return self._like_data(result, run)

    def fill(
        self, x: Any = None, *, dim: Hashable | None = None, **options: Unpack[CallOptions]
    ) -> Any:
        """A copy with missing values filled, as in `fill("time")`.

        A packing or a valid range that the new values might not fit is removed.
        """
        if x is None and dim is None and len(self._data.dims) != 1:
            raise TypeError("name the coordinate to run along, as in fill('time')")
        default = next(iter(self._data.dims)) if dim is None else dim
        run, titles = self._start(default if x is None else x, dim, options, fills=True)
        job = _cf.treatment(run.x_name, run.x, run.keywords, fills=True)
        filled = {}
        for name, title in titles.items():
            old = run.data.variables[name]
            if old.dtype.kind in "fmMOU" or options.get("missing") is not None:
                new = run.apply(name, title, None)
                filled[name] = _cf.filled(old, new, job)
        return self._like_data(run.data.assign(filled), run)
