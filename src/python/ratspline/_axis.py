"""The kinds of x: numbers, and times as whole ticks."""

import datetime
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, as_array, as_reals, readable

NAT = int(np.iinfo(np.int64).min)
MOST_TICKS = int(np.iinfo(np.int64).max)
ATTOSECONDS = 10**18
"""In one second."""

SECONDS_PER_TICK = {
    unit: Fraction(1, 1000**k) for k, unit in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
}
_ATTOSECONDS_PER_TICK = {unit: int(tick * ATTOSECONDS) for unit, tick in SECONDS_PER_TICK.items()}
_UNIT_OF_TICK = {tick: unit for unit, tick in _ATTOSECONDS_PER_TICK.items()}


def _in_tick_unit(times: Array, name: str) -> tuple[Array, str]:
    """The times as integers, and their unit, which is a second or less."""
    unit = np.datetime_data(times.dtype)[0]
    if times.dtype.kind == "m" and unit in ("Y", "M"):
        raise ValueError(f"{name} is in months or years, which have no fixed length")
    unit = unit if unit in SECONDS_PER_TICK else "s"
    return readable(times.astype(f"{times.dtype.kind}8[{unit}]", copy=False)).view(np.int64), unit


def read_times(
    texts: Array, name: str, calendar: str = "proleptic_gregorian", year_zero: bool = True
) -> tuple[Array, Array]:
    """Text as the command reads it: the times, and which had an offset and so are now in UTC.

    In another calendar, the times count from its own 1970.
    """
    wide = np.ascontiguousarray(texts.ravel(), str)
    wide = wide.astype(wide.dtype.newbyteorder("="), copy=False)
    characters = wide.view(np.uint32).reshape(wide.size, wide.itemsize // 4)
    ticks, tick, has_offset = _core.axis.read_times(characters, name, calendar, year_zero)
    times = ticks.view(f"M8[{_UNIT_OF_TICK[tick]}]")
    return times.reshape(texts.shape), has_offset.view(bool).reshape(texts.shape)


def is_offset(value: Any) -> bool:
    """Whether the value is a frequency of pandas, which need not be installed."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.offsets.BaseOffset)


def is_span(value: Any) -> bool:
    """Whether the value is one number or one duration."""
    if isinstance(value, (str, int, float, np.number, datetime.timedelta)):
        return not isinstance(value, bool)
    return is_offset(value)


def _seconds(duration: Any, name: str) -> Fraction:
    if isinstance(duration, str):
        seconds, rest = _core.axis.read_duration(duration, name)
        return Fraction(seconds * ATTOSECONDS + rest, ATTOSECONDS)
    if is_offset(duration):
        try:
            return Fraction(duration.nanos, 10**9)
        except ValueError as error:
            raise ValueError(f"{name} must be a fixed duration such as '10min': {error}") from None
    ticks, unit = _in_tick_unit(as_array(duration, name), name)
    return int(ticks) * SECONDS_PER_TICK[unit]


def as_span(value: Any, name: str, on_times: bool) -> Fraction:
    """A positive length along x. On a time axis it is in seconds."""
    if not is_span(value):
        raise TypeError(f"{name} must be a number or a duration, not {value!r}")
    is_number = isinstance(value, (int, float, np.number)) and not isinstance(value, np.timedelta64)
    if is_number == on_times:
        wanted = "a duration such as '10min', as x holds times" if on_times else "a number, as x is"
        raise TypeError(f"{name} must be {wanted}, not {value!r}")
    if on_times:
        span = _seconds(value, name)
    elif np.isfinite(float(value)):
        span = Fraction(repr(float(value)))  # 0.1 counts as a tenth.
    else:
        raise ValueError(f"{name} must be finite, not {value}")
    if span <= 0:
        raise ValueError(f"{name} must be above 0, not {value!r}")
    return span


def _largest(ticks: Array) -> int:
    # NaT is its own absolute value, and negative.
    return int(np.abs(ticks).max(initial=0))


@dataclass(frozen=True)
class Axis:
    """The type in which the library gets x, and the way there and back."""

    dtype: np.dtype[Any]

    @staticmethod
    def of(x: Array) -> "Axis":
        """Times go in nanoseconds where their range allows, so targets may lie between them."""
        if x.dtype.kind in "mM":
            ticks, unit = _in_tick_unit(x, "x")
            if SECONDS_PER_TICK[unit] > SECONDS_PER_TICK["ns"]:
                reach = _largest(ticks) * SECONDS_PER_TICK[unit]
                fits = (u for u, tick in SECONDS_PER_TICK.items() if reach <= MOST_TICKS * tick)
                unit = list(fits)[:4][-1]
            return Axis(np.dtype(f"{x.dtype.kind}8[{unit}]"))
        if x.dtype.kind == "i" and x.itemsize == 8 and _largest(x) > 2**53:
            return Axis(np.dtype(np.int64))
        if x.dtype.kind not in "biuf":
            raise TypeError(f"x must hold real numbers or times, not {x.dtype}")
        return Axis(np.dtype(np.float32 if x.dtype.str[1:] == "f4" else np.float64))

    @property
    def has_times(self) -> bool:
        return self.dtype.kind in "mM"

    @property
    def unit(self) -> Fraction:
        """Seconds per tick, or 1."""
        return SECONDS_PER_TICK[np.datetime_data(self.dtype)[0]] if self.has_times else Fraction(1)

    @property
    def tick(self) -> int:
        """Attoseconds per tick, or 0."""
        return _ATTOSECONDS_PER_TICK[np.datetime_data(self.dtype)[0]] if self.has_times else 0

    def encode(self, values: Array, name: str, clip: bool = False) -> Array:
        """With `clip`, a time that the ticks cannot reach becomes the furthest that they can."""
        if self.has_times:
            return self._ticks(values, name, clip)
        if self.dtype.kind == "f":
            return as_reals(values, name)
        if values.dtype.kind == "i":
            return readable(values.astype(np.int64, copy=False))
        reals = np.rint(as_reals(values, name, np.dtype(np.float64)))
        return np.where(np.isnan(reals), NAT, reals.clip(NAT + 1024, -NAT - 1024)).astype(np.int64)

    def decode(self, coordinates: Any) -> Array:
        if self.dtype.kind == "f":
            return np.asarray(coordinates, np.float64)
        return np.asarray(coordinates, np.int64).view(self.dtype)

    def _ticks(self, times: Array, name: str, clip: bool) -> Array:
        if times.size == 0:
            return np.empty(times.shape, np.int64)
        if times.dtype.kind in "US" and self.dtype.kind == "M":
            times = read_times(times, name)[0]
        if times.dtype.kind != self.dtype.kind:
            raise TypeError(f"{name} holds {times.dtype}, but x holds {self.dtype.type.__name__}")
        ticks, unit = _in_tick_unit(times, name)
        factor = SECONDS_PER_TICK[unit] / self.unit
        if factor == 1:
            return ticks
        most = MOST_TICKS // factor.numerator
        if not clip and _largest(ticks) > most:
            raise ValueError(f"{name} holds a time beyond the range of {self.dtype}")
        scaled = ticks.clip(-most, most) * factor.numerator // factor.denominator
        return np.where(ticks == NAT, NAT, scaled)
