"""What CF attributes say of xarray's variables, and which attributes and encodings stay true."""

import re
import warnings
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from ._core import Values
from ._options import Keywords

_FLAGS = {"flag_values", "flag_masks", "flag_method"}
_RANGES = {"valid_min", "valid_max", "valid_range", "actual_range"}
_CELLS = {"bounds", "climatology"}
_SCALING = {"scale_factor", "add_offset"}
_FILLS = {"_FillValue", "missing_value"}
_METHODS = {Values.totals: "sum", Values.means: "mean"}


def _except(attributes: Mapping[Any, Any], names: set[str]) -> dict[Any, Any]:
    return {name: value for name, value in attributes.items() if name not in names}


def named(variable: xr.Variable, attribute: str) -> Any:
    """An attribute that names variables, which xarray may have moved to the encoding."""
    return variable.attrs.get(attribute, variable.encoding.get(attribute))


def flags(data: xr.Dataset) -> set[Hashable]:
    return {name for name, variable in data.variables.items() if _FLAGS & variable.attrs.keys()}


def bounds(data: xr.Dataset) -> set[Hashable]:
    return {named(v, kind) for v in data.variables.values() for kind in _CELLS} - {None}


def is_longitude(variable: xr.Variable) -> bool:
    units = str(variable.attrs.get("units"))
    return units.startswith("degree") and units.endswith(("east", "E"))


def _stays_between_samples(keywords: Keywords) -> bool:
    """Whether each result does, and keeps what was asked for when it is packed as they are."""
    return keywords.traits().stays_between_samples and "precision" not in keywords.given


def _stored(variable: xr.Variable) -> np.dtype[Any]:
    stored: np.dtype[Any] = np.dtype(variable.encoding.get("dtype", variable.dtype))
    return stored


def _packs_results(variable: xr.Variable) -> bool:
    """Whether its integers can hold both a hole and any value between two samples."""
    encoding, limits = variable.encoding, np.iinfo(_stored(variable))
    fills = [fill for k in _FILLS if encoding.get(k) is not None for fill in np.ravel(encoding[k])]
    return (
        bool(fills and _SCALING & encoding.keys())
        and "_Unsigned" not in encoding
        and not any(limits.min + 1 < fill < limits.max - 1 for fill in fills)
    )


def _method_along(attrs: Mapping[Any, Any], x: Hashable) -> str:
    """What `cell_methods` says of an axis, such as "sum" in "time: sum"; empty if nothing."""
    words = re.sub(r"\([^)]*\)", " ", str(attrs.get("cell_methods", ""))).split()
    after = words[words.index(f"{x}:") :] if f"{x}:" in words else []
    return next((word for word in after if not word.endswith(":")), "")


def _with_method(attrs: dict[Any, Any], x: Hashable, values: Values) -> dict[Any, Any]:
    if values == Values.instant or _method_along(attrs, x):
        return attrs
    earlier = str(attrs.get("cell_methods", ""))
    return attrs | {"cell_methods": f"{earlier} {x}: {_METHODS[values]}".strip()}


def warn_of_other_method(title: Any, old: xr.Variable, x: Hashable, values: Values) -> None:
    """Warns the accessor's caller where `cell_methods` contradicts how the values are read."""
    method = _method_along(old.attrs, x)
    if values == Values.instant and method == "sum":
        text = f"{title} is a sum along {x!r}; values='totals' would conserve it"
    elif values != Values.instant and method not in ("", _METHODS[values]):
        text = f"{title} has the cell method {method!r} along {x!r}, but is read as {values.name}"
    else:
        return
    warnings.warn(text, stacklevel=3)


def coordinate_attributes(old: xr.Variable) -> dict[Any, Any]:
    """Those of a coordinate, or of its bounds, at new places."""
    return _except(old.attrs, _RANGES | _CELLS)


def resampled_attributes(
    old: xr.Variable, x: Hashable, keywords: Keywords, derivative: int
) -> dict[Any, Any]:
    """Those of a result with no encoding, of which a range in stored numbers is untrue."""
    as_stored = _stored(old).kind == "f" and not _SCALING & old.encoding.keys()
    if derivative:
        untrue = _RANGES | {"units", "standard_name"}
    else:
        untrue = {"actual_range"} if as_stored and _stays_between_samples(keywords) else _RANGES
    return _with_method(_except(old.attrs, untrue), x, keywords.values)


def filled(old: xr.Variable, data: Any, keywords: Keywords) -> xr.Variable:
    """The variable with new data, less any packing or range that they might not fit."""
    new = old.copy(deep=False, data=data)
    if isinstance(data, np.ndarray) and new.equals(old):
        return new
    fits = _stays_between_samples(keywords)
    if _stored(old).kind in "iu" and not (fits := fits and _packs_results(old)):
        new.encoding = _except(old.encoding, _SCALING | _FILLS | {"dtype", "_Unsigned"})
    if not fits:
        new.attrs = _except(new.attrs, _RANGES)
    return new


def forget(variable: xr.Variable, dropped: Collection[Hashable]) -> None:
    """Takes the names of dropped variables out of the attributes."""
    for held in (variable.attrs, variable.encoding):
        for name in ("coordinates", "ancillary_variables", "formula_terms", "cell_measures"):
            words = str(held.get(name, "")).split()
            kept = [word for word in words if word not in dropped]
            if kept == words:
                continue
            if kept and name in ("coordinates", "ancillary_variables"):
                held[name] = " ".join(kept)
            else:
                del held[name]
