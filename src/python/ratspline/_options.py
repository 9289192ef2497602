"""The keywords of a call, checked and made into the library's options."""

import datetime
import enum
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import as_array, as_integer, as_reals
from ._axis import Axis, as_span

Span: TypeAlias = float | str | datetime.timedelta | np.timedelta64
Word = TypeVar("Word", bound=enum.Enum)


class RunOptions(TypedDict, total=False):
    """Where a call runs."""

    backend: Literal["auto", "cpu", "cuda", "reference"]
    threads: int | None
    device: int


class EvaluateOptions(RunOptions, total=False):
    """What a call returns where there is no curve, and how it is checked."""

    outside: Literal["missing", "hold", "linear", "error"]
    errors: Literal["raise", "missing"]
    validate: bool


class Options(EvaluateOptions, total=False):
    """Which curve to fit. `ratspline.fit` describes each keyword."""

    shape: str | Sequence[str] | None
    min: float | None
    max: float | None
    above: tuple[float, float] | None
    below: tuple[float, float] | None
    scheme: str
    slopes: Literal["arithmetic", "geometric", "harmonic", "pchip", "spline", "chord", "auto"]
    slopes_from: Any
    continuity: int | None
    param: Mapping[str, ArrayLike] | None
    max_gap: Span | None
    missing: float | Sequence[float] | None
    duplicates: Literal["error", "first", "last", "mean"]
    precision: Literal["f64", "f32"] | None
    repair: bool
    smooth: Span | None
    values: Literal["instant", "totals", "means"]
    stamp: Literal["end", "start", "middle"]
    starts: Any
    ends: Any
    circular: float | None
    period: Span | None


class CallOptions(Options, total=False):
    """Those of `resample` and `fill`."""

    report: bool


# The options that hold an entry for each sample.
PER_SAMPLE = ("slopes_from", "starts", "ends")


def _choice(value: Any, name: str, words: Collection[str]) -> str:
    if not isinstance(value, str) or value not in words:
        raise ValueError(f"{name} must be one of {', '.join(words)}, not {value!r}")
    return value


def _word(value: Any, name: str, words: type[Word]) -> Word:
    return words[_choice(value, name, words.__members__)]


def _count(value: Any, name: str) -> int:
    count = as_integer(value, name)
    if not 0 <= count < 2**16:
        raise ValueError(f"{name} must be from 0 to 65535, not {count}")
    return count


def _flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def as_number(value: Any, name: str) -> float:
    array = as_reals(as_array(value, name), name)
    if array.ndim != 0 or math.isnan(array):
        raise ValueError(f"{name} must be one number, not {value!r}")
    return float(array)


def _line(value: Any, name: str) -> _core.Line:
    pair = as_reals(as_array(value, name), name)
    if pair.shape != (2,):
        raise ValueError(f"{name} must be (m, c) for the line m*x + c, not {value!r}")
    return _core.Line(*pair.tolist())


def _parameter(value: Any, name: str) -> float | list[float] | str:
    if isinstance(value, str):
        return value
    array = as_reals(as_array(value, name), name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be one value, or one for each interval")
    return array.tolist() if array.ndim else float(array)


def shape_words(shape: Any) -> list[Any]:
    if isinstance(shape, str):
        return [word.strip() for word in shape.split(",")]
    return list(shape) if isinstance(shape, Collection) else [] if shape is None else [shape]


def constraints(given: Mapping[str, Any], shape_name: str, prefix: str = "") -> _core.Constraints:
    shape = _core.Shape(0)
    for word in shape_words(given.get(shape_name)):
        shape |= _word(word, shape_name, _core.Shape)

    def bound(name: str, convert: Any) -> Any:
        value = given.get(prefix + name)
        return None if value is None else convert(value, prefix + name)

    limits = bound("min", as_number), bound("max", as_number)
    return _core.Constraints(shape, *limits, bound("above", _line), bound("below", _line))


class Keywords:
    """The keywords of one call. None stands for the default."""

    def __init__(self, given: Mapping[str, Any], known: Any = CallOptions) -> None:
        for name in given.keys() - known.__optional_keys__:
            options = ", ".join(sorted(known.__optional_keys__))
            raise TypeError(f"unknown keyword {name!r}; the options are {options}")
        self.given = {name: value for name, value in given.items() if value is not None}
        self.raises = (
            _choice(self.get("errors", "raise"), "errors", ("raise", "missing")) == "raise"
        )
        self.outside = _word(self.get("outside", "missing"), "outside", _core.Outside)
        self.backend = _word(self.get("backend", "auto"), "backend", _core.Backend)
        self.values = _word(self.get("values", "instant"), "values", _core.Values)
        self.stamp = _word(self.get("stamp", "end"), "stamp", _core.Stamp)
        self.reports = _flag(self.get("report", False), "report")
        if ("starts" in self.given) != ("ends" in self.given):
            raise ValueError("starts and ends go together: give both or neither")

    def get(self, name: str, default: Any = None) -> Any:
        return self.given.get(name, default)

    def execution(self) -> _core.Execution:
        threads = _count(self.get("threads", 0), "threads")
        return _core.Execution(self.backend, threads, _count(self.get("device", 0), "device"))

    def evaluation(self, derivative: int) -> _core.EvaluateOptions:
        return _core.EvaluateOptions(_count(derivative, "derivative"), self.outside)

    def edges(self, edges: Any) -> bool:
        if _flag(edges, "edges") and self.values == _core.Values.instant:
            raise ValueError("edges=True needs values='totals' or 'means'")
        return bool(edges)

    def precision(self) -> np.dtype[Any] | None:
        if "precision" not in self.given:
            return None
        single = _choice(self.given["precision"], "precision", ("f64", "f32")) == "f32"
        return np.dtype(np.float32 if single else np.float64)

    def missing(self) -> tuple[float, ...]:
        spellings = as_reals(as_array(self.get("missing", ()), "missing"), "missing")
        return tuple(spellings.ravel().tolist())

    def _span(self, name: str, axis: Axis) -> float | None:
        value = self.get(name)
        return None if value is None else float(as_span(value, name, axis.has_times))

    def max_gap(self, axis: Axis) -> float | None:
        value = self.get("max_gap")
        unlimited = isinstance(value, float) and value == math.inf
        return None if unlimited else self._span("max_gap", axis)

    def _smoothing(self, axis: Axis) -> _core.Smoothing | None:
        value = self.get("smooth")
        if value is None:
            return None
        chosen = isinstance(value, str) and value == "auto"
        return _core.Smoothing(None if chosen else self._span("smooth", axis))

    def is_plain(self) -> bool:
        """Whether the curve goes through the samples as they are, by a rule that is given."""
        return (
            self.values == _core.Values.instant
            and self.get("slopes") != "auto"
            and not self.get("repair")
            and not self.given.keys() & {"smooth", "circular", "period"}
        )

    def fit(self, axis: Axis) -> _core.FitOptions:
        param, continuity = self.get("param", {}), self.get("continuity")
        circular = self.get("circular")
        if isinstance(circular, bool | np.bool_):
            raise TypeError(f"circular must be where the values wrap, such as 360, not {circular}")
        if not isinstance(param, Mapping):
            raise TypeError(f"param must map names to values, as in {{'alpha': 2}}, not {param!r}")
        if not isinstance(self.get("slopes", ""), str):
            raise TypeError("slopes must name a rule; pass slopes of your own as slopes_from")
        if self.get("slopes") is not None and self.get("slopes_from") is not None:
            raise ValueError("give only one of slopes and slopes_from")
        return _core.FitOptions(
            scheme=_choice(self.get("scheme", "cubic"), "scheme", _core.schemes()),
            constraints=constraints(self.given, "shape"),
            slopes=_word(self.get("slopes", "arithmetic"), "slopes", _core.Slopes),
            continuity=None if continuity is None else _count(continuity, "continuity"),
            parameters={str(k): _parameter(v, f"param {k}") for k, v in param.items()},
            x_unit=float(axis.unit),
            max_gap=self.max_gap(axis),
            duplicates=_word(self.get("duplicates", "error"), "duplicates", _core.Duplicates),
            repair=_flag(self.get("repair", False), "repair"),
            smooth=self._smoothing(axis),
            values=self.values,
            stamp=self.stamp,
            circular=None if circular is None else as_number(circular, "circular"),
            period=self._span("period", axis),
        )
