"""Takes the other coordinates along an axis to new places: numbers, longitudes and times."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import xarray as xr

from ._arrays import Array, as_reals
from ._coordinate import CalendarClock, clock_of
from ._core import cf


def _unwrapped(degrees: Array) -> Array:
    """Tracks along the last axis, which go on past 180 degrees and past their holes."""
    copy = np.array(as_reals(degrees, "the longitude"), order="C")
    cf.unwrap_longitudes(copy)
    return copy


def _times(old: xr.Variable, resample: Callable[[xr.Variable], Any]) -> Any:
    labels = old.values if getattr(old.dtype, "tz", None) is None else old.to_index()
    clock = clock_of(labels)
    has_calendar = isinstance(clock, CalendarClock)
    if old.dtype.kind == "O" and not has_calendar:
        return None
    plain = clock.encode(labels, "a coordinate")
    tick = np.int64(1).view(plain.dtype.str.replace("M", "m"))
    origin = np.fmin.reduce(plain, axis=None, initial=np.array("NaT", plain.dtype)[()])
    ticks = np.asarray(resample(xr.Variable(old.dims, (plain - origin) / tick)))
    if has_calendar and np.isnan(ticks).any():
        return None  # cftime has no missing date.
    return clock.decode(origin + np.round(ticks) * tick)


def follow(
    old: xr.Variable, dim: Hashable, unwraps: bool, resample: Callable[[xr.Variable], Any]
) -> Any:
    """The coordinate's new data, or None if it can have none. `resample` takes numbers."""
    if old.dtype.kind in "mMO":
        return _times(old, resample)
    if old.dtype.kind not in "iuf":
        return None
    if unwraps:
        old = xr.apply_ufunc(
            _unwrapped,
            old.chunk({dim: -1}) if old.chunks else old,
            input_core_dims=[[dim]],
            output_core_dims=[[dim]],
            dask="parallelized",
        ).transpose(*old.dims)
    return resample(old)
