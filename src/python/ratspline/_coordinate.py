"""Coordinates of pandas and xarray, which may have a time zone or a cftime calendar."""

import datetime
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import Array, as_array
from ._axis import Axis, read_times
from ._results import SeriesError

_CF_UNITS = "microseconds since 1970-01-01"
_UNIT_OF_TEXT = pd.Timestamp("2024-03-04T05:06:07").asm8.dtype


def _text_among(labels: Any) -> Array | None:
    """The labels as text, if any of them is."""
    if getattr(getattr(labels, "dtype", None), "kind", "O") not in "OUS":
        return None
    given = np.asarray(labels)
    if given.dtype.kind in "US":
        return given
    has_text = given.dtype == object and any(isinstance(label, str) for label in given.flat)
    return given.astype(str) if has_text else None


class WallClock:
    """A time zone, over the ticks of an axis."""

    def __init__(self, zone: Any, axis: Axis) -> None:
        self.zone, self.axis = zone, axis

    def _ticks(self, times: pd.DatetimeIndex) -> Array:
        return np.ascontiguousarray(self.axis.encode(as_array(times, "step"), "step"))

    def to_wall(self, ticks: Array) -> Array:
        times = pd.DatetimeIndex(self.axis.decode(ticks), tz="UTC")
        return self._ticks(times.tz_convert(self.zone).tz_localize(None))

    def to_utc(self, ticks: Array) -> Array:
        wall, earlier = pd.DatetimeIndex(self.axis.decode(ticks)), np.ones(len(ticks), bool)
        return self._ticks(
            wall.tz_localize(self.zone, ambiguous=earlier, nonexistent="shift_forward")
        )


class Clock:
    """Converts a coordinate's labels to plain arrays and back. This one is for plain labels."""

    def encode(self, labels: Any, name: str) -> Array:
        return as_array(labels, name)

    def decode(self, plain: Array) -> Any:
        return plain

    def rounded(self, plain: Array) -> Array:
        """The times that the labels can stand for."""
        return plain

    def wall_clock(self, axis: Axis) -> WallClock | None:
        return None


class ZoneClock(Clock):
    """Plain times are UTC. A time without a zone, and a step's multiples, are local."""

    def __init__(self, zone: Any) -> None:
        self.zone = zone

    def _read(self, texts: Array, name: str) -> Array:
        times, has_offset = read_times(texts, name)
        plain = np.array(pd.DatetimeIndex(times.astype(np.result_type(times, _UNIT_OF_TEXT))))
        local = pd.DatetimeIndex(plain[~has_offset]).tz_localize(self.zone)
        plain[~has_offset] = as_array(local, name)
        return plain

    def encode(self, labels: Any, name: str) -> Array:
        listed = labels if np.ndim(labels) else [labels]
        if (texts := _text_among(listed)) is not None:
            return self._read(texts, name)
        if np.size(listed) and pd.api.types.is_numeric_dtype(pd.Index(listed)):
            raise TypeError(f"{name} holds numbers, but x holds times")
        times = pd.DatetimeIndex(listed)
        return as_array(times if times.tz else times.tz_localize(self.zone), name)

    def decode(self, plain: Array) -> Any:
        return pd.DatetimeIndex(plain).tz_localize("UTC").tz_convert(self.zone)

    def wall_clock(self, axis: Axis) -> WallClock:
        return WallClock(self.zone, axis)


class CalendarClock(Clock):
    """Plain times count microseconds from 1970 in the calendar of a cftime date."""

    def __init__(self, example: Any) -> None:
        self.calendar = {"calendar": example.calendar, "has_year_zero": example.has_year_zero}

    def _read(self, texts: Array, name: str) -> Array:
        times, _ = read_times(texts, name, *self.calendar.values())
        if np.isnat(times).any():
            raise ValueError(f"{name} holds a missing time, which cftime does not have")
        if np.can_cast(times.dtype, "M8[us]"):
            return times.astype("M8[us]")
        return (times + np.timedelta64(500, "ns")).astype("M8[us]")

    def encode(self, labels: Any, name: str) -> Array:
        import cftime

        given = np.asarray(labels)
        if given.dtype.kind in "MUS":
            return self._read(given.astype(str), name)
        listed = given.astype(object).ravel()
        for label in listed:
            if not isinstance(label, cftime.datetime | datetime.date | np.datetime64 | str):
                raise TypeError(f"{name} must hold cftime dates or times as text, not {label!r}")
            if isinstance(label, cftime.datetime) and label.calendar != self.calendar["calendar"]:
                raise ValueError(f"{name} has the calendar {label.calendar}, unlike x")
        own = np.array([isinstance(label, cftime.datetime) for label in listed], bool)
        plain = np.empty(listed.shape, "M8[us]")
        if own.any():
            plain.view(np.int64)[own] = cftime.date2num(listed[own], _CF_UNITS, **self.calendar)
        if not own.all():  # Other dates keep their year, month and day.
            plain[~own] = self._read(listed[~own].astype(str), name)
        return plain.reshape(given.shape)

    def decode(self, plain: Array) -> Any:
        import cftime

        return cftime.num2date(plain.astype("M8[us]").view(np.int64), _CF_UNITS, **self.calendar)

    def rounded(self, plain: Array) -> Array:
        return plain.astype("M8[us]")


def clock_of(labels: Any) -> Clock:
    if getattr(labels.dtype, "tz", None) is not None:
        return ZoneClock(labels.dtype.tz)
    first = np.asarray(labels).flat[0] if labels.dtype == object and labels.size else None
    return CalendarClock(first) if hasattr(first, "has_year_zero") else Clock()


@contextmanager
def naming(name_of: Callable[[tuple[int, ...]], str], clock: Clock) -> Iterator[None]:
    """Gives a failed series, and the place where it fails, the names that the user knows."""
    try:
        yield
    except SeriesError as error:
        problem = error.problem
        if problem.x is not None:
            problem = problem._replace(x=clock.decode(np.array([problem.x]))[0])
        raise SeriesError(problem, error.failures, name_of(problem.series)) from None
