import enum
from collections.abc import Sequence
from typing import Any, TypeAlias

from .._arrays import Array, Rows
from . import axis as axis
from . import cf as cf

_Samples: TypeAlias = tuple[Rows | None, ...]
_Coordinate: TypeAlias = int | float

class CudaError(RuntimeError): ...

class Values(enum.Enum):
    instant = 0
    totals = 1
    means = 2

class Stamp(enum.Enum):
    end = 0
    start = 1
    middle = 2

class Outside(enum.Enum):
    missing = 0
    hold = 1
    linear = 2
    error = 3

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

class Use(enum.IntEnum):
    run = 0
    check = 1
    outside = 2
    fit = 3
    results = 4
    resample = 5

class Scope(enum.Enum):
    on_device = 1
    on_labels = 2
    in_chunks = 4

class Option:
    name: str
    kind: str
    use: Use
    most: int
    is_of_axis: bool
    words: list[str]
    help: str
    in_command: bool
    in_library: bool
    def is_allowed(self, word: str, scope: Scope, /) -> bool: ...

class Constraints: ...

class FitOptions:
    constraints: Constraints
    values: Values
    stamp: Stamp
    x_unit: float

class EvaluateOptions:
    outside: Outside

class Execution:
    threads: int

class Traits:
    values: Values
    neighbours: int
    keeps_samples: bool
    stays_between_samples: bool
    picks_samples: bool

class Choices:
    slopes_given: bool
    def set(self, option: Option, value: Any, /) -> None: ...
    def fit(self) -> FitOptions: ...
    def evaluation(self) -> EvaluateOptions: ...
    def execution(self) -> Execution: ...
    def traits(self) -> Traits: ...
    def check(self, scope: Scope, /) -> None: ...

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
def options() -> list[Option]: ...
def version() -> str: ...
def schemes() -> list[str]: ...
def info() -> dict[str, Any]: ...
