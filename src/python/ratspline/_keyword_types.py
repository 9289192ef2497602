"""The keywords' types, for type checkers and editors. A test holds them to the option table."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

Span: TypeAlias = float | str | datetime.timedelta | np.timedelta64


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
    log_x: bool


class CallOptions(Options, total=False):
    """Those of `resample` and `fill`."""

    report: bool
