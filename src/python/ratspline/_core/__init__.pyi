import enum
from collections.abc import Sequence
from typing import Any, TypeAlias

from .._arrays import Array, Rows
from . import axis as axis
from . import cf as cf

_Samples: TypeAlias = tuple[Rows | None, ...]
_Coordinate: TypeAlias = int | float

class CudaError(RuntimeError): ...

class Shape(enum.Flag):
    none = 1
    positive = 2
    monotone = 4
    increasing = 8
    decreasing = 16
    convex = 32
    concave = 64

class Slopes(enum.Enum):
    arithmetic = 0
    geometric = 1
    harmonic = 2
    pchip = 3
    spline = 4
    chord = 5
    auto = 6

class Values(enum.Enum):
    instant = 0
    totals = 1
    means = 2

class Stamp(enum.Enum):
    end = 0
    start = 1
    middle = 2

class Duplicates(enum.Enum):
    error = 0
    first = 1
    last = 2
    mean = 3

class Outside(enum.Enum):
    missing = 0
    hold = 1
    linear = 2
    error = 3

class Backend(enum.Enum):
    auto = 0
    cpu = 1
    cuda = 2
    reference = 3

class Status(enum.Enum):
    ok = 0
    empty = 1
    invalid = 2
    infeasible = 3

class Verdict(enum.Enum):
    proved = 0
    undecided = 1
    violated = 2

class Line:
    def __init__(self, slope: float, intercept: float, /) -> None: ...

class Constraints:
    def __init__(
        self,
        shape: Shape,
        min: float | None,
        max: float | None,
        above: Line | None,
        below: Line | None,
    ) -> None: ...

class Smoothing:
    def __init__(self, span: float | None) -> None: ...

class FitOptions:
    def __init__(
        self,
        scheme: str,
        constraints: Constraints,
        slopes: Slopes,
        continuity: int | None,
        parameters: dict[str, float | list[float] | str],
        x_unit: float,
        max_gap: float | None,
        duplicates: Duplicates,
        repair: bool,
        smooth: Smoothing | None,
        values: Values,
        stamp: Stamp,
        circular: float | None,
        period: float | None,
    ) -> None: ...

class EvaluateOptions:
    def __init__(self, derivative: int, outside: Outside, /) -> None: ...

class Execution:
    def __init__(self, backend: Backend, threads: int, device: int, /) -> None: ...

class Report:
    def status(self) -> Array: ...
    def smoothing_spans(self) -> Array: ...
    def counts(self) -> tuple[int, float, int]: ...
    def failures(self) -> int: ...
    def problem(self, index: int, /) -> tuple[int, Status, str, _Coordinate, float]: ...

class Spline:
    def report(self) -> Report: ...
    def series(self, index: int, /) -> dict[str, Any]: ...
    def samples(self, ticks: bool, /) -> tuple[Array, Array, Array]: ...
    def evaluate(
        self, q: Rows, out: Rows, options: EvaluateOptions, run: Execution, /
    ) -> Report: ...
    def validate(
        self, q: Rows, out: Rows, options: EvaluateOptions, run: Execution, /
    ) -> tuple[float, float, int, int]: ...
    def verify(
        self, constraints: Constraints | None, execution: Execution
    ) -> tuple[Array, list[tuple[int, int, str, _Coordinate, float]]]: ...
    def integrate(self, a: _Coordinate, b: _Coordinate, run: Execution, /) -> Array: ...
    def solve(self, level: float, run: Execution, /) -> list[list[tuple[_Coordinate, ...]]]: ...

class DeviceMemory:
    def shape(self) -> list[int]: ...
    def size(self) -> int: ...
    def device(self) -> int: ...
    def dtype(self) -> str: ...
    def reshaped(self, shape: Sequence[int], /) -> DeviceMemory: ...
    def exported(self) -> Any: ...

class DeviceSpline:
    def __init__(self, spline: Spline, device: int, /) -> None: ...
    def evaluate(self, q: Rows, out: Rows, options: EvaluateOptions, stream: int, /) -> Array: ...

def fit(samples: _Samples, options: FitOptions, run: Execution, /) -> Spline: ...
def resample(
    samples: _Samples,
    q: Rows,
    out: Rows,
    options: FitOptions,
    evaluation: EvaluateOptions,
    run: Execution,
    /,
) -> Report: ...
def fill(
    samples: _Samples, out: Rows, options: FitOptions, outside: Outside, run: Execution, /
) -> Report: ...
def resample_on_gpu(
    samples: _Samples,
    q: Rows,
    out: Rows,
    options: FitOptions,
    evaluation: EvaluateOptions,
    stream: int,
    /,
) -> Array: ...
def borrow(capsule: Any, /) -> DeviceMemory: ...
def upload(array: Array, device: int, stream: int, /) -> DeviceMemory: ...
def allocate(shape: Sequence[int], single: bool, device: int, /) -> DeviceMemory: ...
def version() -> str: ...
def schemes() -> list[str]: ...
def info() -> dict[str, Any]: ...
