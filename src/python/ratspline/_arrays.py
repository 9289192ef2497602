"""What users pass as arrays, made into arrays that the library can read in place."""

import datetime
import operator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# A layout has room for this many axes that are not contiguous with each other.
MOST_STRIDED_AXES = 9


class Rows(NamedTuple):
    """An array as the extension takes it."""

    array: Any
    axis: int = 0
    offsets: Array | None = None


def as_integer(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def as_axis(axis: Any, rank: int) -> int:
    index = as_integer(axis, "axis")
    if not -rank <= index < rank:
        raise ValueError(f"axis {index} is out of range for y, which has {rank} dimensions")
    return index % rank


def _plain_time(value: Any) -> Any:
    """A time as NumPy reads it without loss: pandas' nanoseconds stay, and a zone becomes UTC."""
    if hasattr(value, "asm8"):
        return value.asm8
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        return value.astimezone(datetime.UTC).replace(tzinfo=None)
    return value


def _from_objects(objects: Array) -> Array:
    first = next((item for item in objects.flat if item is not None), None)
    if isinstance(first, str):
        return objects.astype(str)
    for kinds, dtype in (
        ((datetime.date, np.datetime64), "M8"),
        ((datetime.timedelta, np.timedelta64), "m8"),
    ):
        if isinstance(first, kinds):
            times = [_plain_time(t) for t in objects.flat]
            # NumPy must not read text: it takes 20240306 for a year.
            if dtype == "M8" and str in set(map(type, times)):
                return np.array([*map(str, times)]).reshape(objects.shape)
            return np.array(times, dtype).reshape(objects.shape)
    return objects.astype(np.float64)


def as_array(given: Any, name: str) -> Array:
    """A plain array in which whatever was masked is NaN or NaT."""
    if getattr(getattr(given, "dtype", None), "tz", None) is not None:
        given = given.to_numpy(dtype=given.dtype.base)
    try:
        array = np.asarray(given)
        if array.dtype == object:
            array = _from_objects(array)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{name} is not an array of numbers or times: {error}") from None
    if np.ma.isMaskedArray(given) and array.dtype.kind in "biufmM" and np.ma.is_masked(given):
        hole = np.array("NaT", array.dtype) if array.dtype.kind in "mM" else np.nan
        return np.where(given.mask, hole, array)
    return array


def is_readable(array: Array) -> bool:
    """Whether the library can address the array's elements where they are."""
    return (
        array.flags.aligned
        and array.dtype.isnative
        and all(stride % array.itemsize == 0 for stride in array.strides)
        and (array.ndim <= MOST_STRIDED_AXES or array.flags.c_contiguous)
    )


def readable(array: Array) -> Array:
    if is_readable(array):
        return array
    return np.array(array, array.dtype.newbyteorder("="), order="C")


def precision_of(dtype: np.dtype[Any]) -> np.dtype[Any]:
    return np.dtype(np.float32 if dtype.kind == "f" and dtype.itemsize <= 4 else np.float64)


def as_reals(array: Array, name: str, dtype: np.dtype[Any] | None = None) -> Array:
    """f32 stays f32; integers become f64."""
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    with np.errstate(over="ignore"):
        return readable(array.astype(dtype or precision_of(array.dtype), copy=False))


def without(values: Array, missing: tuple[float, ...]) -> Array:
    """The values with NaN for each other spelling of a missing value."""
    for spelling in missing:
        values = np.where(values == spelling, np.nan, values)
    return values


def as_offsets(given: Any, name: str, shape: tuple[int, ...], of: str) -> Array:
    """Offsets into the array `of`, which has this shape."""
    offsets = as_array(given, name)
    if len(shape) != 1:
        raise ValueError(f"with {name}, {of} must be 1-D, but its shape is {shape}")
    if offsets.ndim != 1 or offsets.size == 0:
        raise ValueError(f"{name} must be 1-D, with one entry more than there are series")
    if offsets.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {offsets.dtype}")
    for i in np.flatnonzero(offsets[1:] < offsets[:-1])[:1]:
        raise ValueError(f"{name} fall from {offsets[i]} to {offsets[i + 1]} at entry {i + 1}")
    if offsets[0] < 0:
        raise ValueError(f"{name} cannot be negative, but start at {offsets[0]}")
    if offsets[-1] > shape[0]:
        raise ValueError(f"{name} overrun {of}: they end at {offsets[-1]}, and it has {shape[0]}")
    return np.array(offsets, np.int64)
