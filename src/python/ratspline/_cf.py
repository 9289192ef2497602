"""Takes xarray's variables to the CF rules of the extension, and their answers back."""

import warnings
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from ._coordinate import CalendarClock, clock_of
from ._core import cf
from ._options import Keywords

Role = cf.Role

_FILLS = ("_FillValue", "missing_value")
_STORAGE = ("dtype", *_FILLS, "scale_factor", "add_offset", "_Unsigned")


def _utf8(text: Any) -> str:
    return str(text).encode(errors="replace").decode()


def _texts(attrs: Mapping[Any, Any]) -> dict[str, str]:
    return {_utf8(k): _utf8(v) if isinstance(v, str) else "" for k, v in attrs.items()}


def _edited(attrs: Mapping[Any, Any], rule: Callable[..., Any], *more: Any) -> dict[Any, Any]:
    """What a rule makes of the attributes. Those that it leaves alone keep their type."""
    old = _texts(attrs)
    new = rule(old, *more)
    kept = {name: value for name, value in attrs.items() if _utf8(name) in new}
    return kept | {name: text for name, text in new.items() if text != old.get(name)}


def named(variable: xr.Variable, attribute: str) -> Any:
    """An attribute that names variables, which xarray may have moved to the encoding."""
    return variable.attrs.get(attribute, variable.encoding.get(attribute))


def _content(variable: xr.Variable, is_coordinate: bool) -> cf.Content:
    kind = variable.dtype.kind
    if kind == "O" and variable.size and (is_coordinate or not variable.chunks):
        first = variable[(slice(1),) * variable.ndim].values
        kind = "M" if isinstance(clock_of(first), CalendarClock) else kind
    if kind == "M":
        return cf.Content.times
    # xarray unpacks integers, and makes reals of those that have a fill value.
    stored = np.dtype(variable.encoding.get("dtype", variable.dtype)).kind if kind == "f" else kind
    if stored in "iu" and not {"scale_factor", "add_offset"} & variable.encoding.keys():
        return cf.Content.integers
    return cf.Content.reals if kind in "iufm" else cf.Content.other


def _described(variable: xr.Variable, is_coordinate: bool) -> cf.Variable:
    attrs = variable.attrs | {name: named(variable, name) for name in ("bounds", "climatology")}
    attrs.pop("coordinates", None)  # The Dataset has its own list of them.
    return cf.Variable(_texts(attrs), _content(variable, is_coordinate), is_coordinate)


def roles(data: xr.Dataset, dim: Hashable, carries: bool = False) -> dict[Hashable, cf.Role]:
    """Of the variables along a dimension."""
    along = {name: v for name, v in data.variables.items() if dim in v.dims}
    described = [_described(v, name in data.coords) for name, v in along.items()]
    places = {_utf8(name): i for i, name in enumerate(along)}
    return dict(zip(along, cf.roles(described, places, carries), strict=True))


def following(coordinate: xr.Variable, x: xr.Variable, keywords: Keywords) -> cf.Following:
    """How another coordinate goes to the targets. x is in plain numbers or times."""
    # An x that was not decoded is a time by its units alone.
    along_time = x.dtype.kind in "mM" or cf.is_time(_described(x, True))
    return cf.following(_described(coordinate, True), along_time, keywords.choices)


def coordinate_attributes(old: xr.Variable) -> dict[Any, Any]:
    """Those of a coordinate, or of its bounds, at new places."""
    return _edited(old.attrs, cf.coordinate_attributes)


def axis_attributes(old: xr.Variable) -> dict[Any, Any]:
    return _edited(old.attrs, cf.axis_attributes, old.ndim > 1)


def warn_of_other_method(title: Any, old: xr.Variable, x: Hashable, keywords: Keywords) -> None:
    """Warns the accessor's caller where `cell_methods` contradicts how the values are read."""
    if text := cf.method_warning(_utf8(title), _texts(old.attrs), _utf8(x), keywords.values):
        warnings.warn(text, stacklevel=3)


def treatment(
    name: Hashable, x: xr.Variable, keywords: Keywords, derivative: int = 0, fills: bool = False
) -> cf.Treatment:
    """What a call does along x, which is in plain numbers or times."""
    precision = keywords.precision()
    single = None if precision is None else bool(precision == np.float32)
    units = _texts(x.attrs).get("units", "")
    if x.dtype.kind in "mM":
        units = (
            "s" if "units" in x.encoding else ""
        )  # Only times that xarray decoded have CF units.
    return cf.Treatment(keywords.traits(derivative), fills, derivative, single, _utf8(name), units)


def _stores_holes(old: xr.Variable, stored: np.dtype[Any], new: Any, job: cf.Treatment) -> bool:
    """Whether xarray can write the new data as the old integers, with their holes."""
    encoding = old.encoding
    fills = [fill for k in _FILLS if encoding.get(k) is not None for fill in np.ravel(encoding[k])]
    if job.traits.picks_samples:
        return bool(fills) or new.dtype.kind in "iu"
    # xarray would round a result onto a fill value amid the others, and misread _Unsigned.
    limits = np.iinfo(stored)
    amid = any(limits.min + 1 < fill < limits.max - 1 for fill in fills)
    return job.fills and bool(fills) and not amid and "_Unsigned" not in encoding


def _keeps_storage(old: xr.Variable, new: Any, job: cf.Treatment) -> bool:
    if old.dtype.kind not in "iuf":
        return True
    encoding, stored = old.encoding, np.dtype(old.encoding.get("dtype", old.dtype))
    integers = stored.kind in "iu"
    storage = cf.Storage(
        integer_bits=8 * stored.itemsize if integers else 0,
        packed="scale_factor" in encoding or "add_offset" in encoding,
        scale=float(np.ravel(encoding.get("scale_factor", 1))[0]),
        offset=float(np.ravel(encoding.get("add_offset", 0))[0]),
        single=old.dtype.kind == "f" and old.dtype.itemsize <= 4,
        stores_holes=integers and _stores_holes(old, stored, new, job),
    )
    return cf.keeps_storage(storage, job)


def resampled(old: xr.Variable, dims: list[Hashable], data: Any, job: cf.Treatment) -> xr.Variable:
    """The variable at new places. Only copies of its samples are to be stored as they were."""
    kept = _keeps_storage(old, data, job)
    copied = kept and job.traits.picks_samples and old.dtype.kind in "iuf"
    encoding = {k: v for k, v in old.encoding.items() if copied and k in _STORAGE}
    return xr.Variable(dims, data, _edited(old.attrs, cf.result_attributes, kept, job), encoding)


def filled(old: xr.Variable, data: Any, job: cf.Treatment) -> xr.Variable:
    """The variable with new data, less any packing or range that they might not fit."""
    new = old.copy(deep=False, data=data)
    if isinstance(data, np.ndarray) and new.equals(old):
        return new
    kept = _keeps_storage(old, data, job)
    if not kept:
        new.encoding = {k: v for k, v in old.encoding.items() if k not in _STORAGE}
    new.attrs = _edited(old.attrs, cf.result_attributes, kept, job)
    return new


def forget(variable: xr.Variable, dropped: Collection[Hashable]) -> None:
    """Takes the names of dropped variables out of the attributes."""
    names = set(map(_utf8, dropped))
    variable.attrs = _edited(variable.attrs, cf.without_references, names)
    variable.encoding = _edited(variable.encoding, cf.without_references, names)
