"""Coordinates of pandas and xarray, which may have a time zone or a cftime calendar."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import Array, as_array
from ._axis import as_span
from ._results import SeriesError
from ._targets import targets

_CF_UNITS = "microseconds since 1970-01-01"
_ISO = re.compile(
    r"(-?\d{4,})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d(?:\.\d*)?))?)?)?)?)?"
)


class Clock:
    """Converts a coordinate's labels to plain arrays and back. This one is for plain labels."""

    def encode(self, labels: Any, name: str) -> Array:
        return as_array(labels, name)

    def decode(self, plain: Array) -> Any:
        return plain

    def spaced(self, x: Array, **spacing: Any) -> Array:
        return targets(x, **spacing)


class ZoneClock(Clock):
    """Plain times are UTC. A time without a zone, and a step's multiples, are local."""

    def __init__(self, zone: Any) -> None:
        self.zone = zone

    def encode(self, labels: Any, name: str) -> Array:
        listed = labels if np.ndim(labels) else [labels]
        if np.size(listed) and pd.api.types.is_numeric_dtype(pd.Index(listed)):
            raise TypeError(f"{name} holds numbers, but x holds times")
        times = pd.DatetimeIndex(listed)
        return as_array(times if times.tz else times.tz_localize(self.zone), name)

    def decode(self, plain: Array) -> Any:
        return pd.DatetimeIndex(plain).tz_localize("UTC").tz_convert(self.zone)

    def spaced(self, x: Array, **spacing: Any) -> Array:
        step = spacing["step"]
        ends = targets(x, points=2, start=spacing["start"], end=spacing["end"])
        if step is None or spacing["points"] is not None or ends.size == 0:
            return targets(x, **spacing)
        wall = self.decode(ends).tz_localize(None).to_numpy()
        if as_span(step, "step", True) % 86400:
            offset = wall[0] - ends[0]
            return targets(ends + offset, step=step) - offset
        # Days follow the wall clock, so they may last 23 or 25 hours.
        days = pd.DatetimeIndex(targets(wall, step=step))
        earlier = np.ones(len(days), bool)
        local = days.tz_localize(self.zone, ambiguous=earlier, nonexistent="shift_forward")
        return as_array(local, "step")


class CalendarClock(Clock):
    """Plain times count microseconds from 1970 in the calendar of a cftime date."""

    def __init__(self, example: Any) -> None:
        self.calendar = {"calendar": example.calendar, "has_year_zero": example.has_year_zero}

    def _date(self, label: Any, name: str) -> Any:
        import cftime

        if isinstance(label, cftime.datetime):
            if label.calendar != self.calendar["calendar"]:
                raise ValueError(f"{name} has the calendar {label.calendar}, unlike x")
            return label
        match = None if isinstance(label, int | float) else _ISO.fullmatch(str(label))
        if match is None:
            raise TypeError(f"{name} must hold cftime dates or ISO 8601 text, not {label!r}")
        year, month, day = (int(field or 1) for field in match.groups()[:3])
        hour, minute = (int(field or 0) for field in match.groups()[3:5])
        second, micro = divmod(round(float(match[6] or 0) * 1e6), 10**6)
        return cftime.datetime(year, month, day, hour, minute, second, micro, **self.calendar)

    def encode(self, labels: Any, name: str) -> Array:
        import cftime

        given = np.asarray(labels)
        listed = given.astype(str) if given.dtype.kind == "M" else given.astype(object)
        dates = [self._date(label, name) for label in listed.flat]
        ticks: Any = cftime.date2num(dates, _CF_UNITS, **self.calendar) if dates else []
        return np.asarray(ticks, np.int64).view("M8[us]").reshape(given.shape)

    def decode(self, plain: Array) -> Any:
        import cftime

        return cftime.num2date(plain.astype("M8[us]").view(np.int64), _CF_UNITS, **self.calendar)

    def spaced(self, x: Array, **spacing: Any) -> Array:
        return targets(x, **spacing).astype("M8[us]")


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
