"""What calls report and raise."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple


class Problem(NamedTuple):
    """Why a series is `invalid` or `infeasible`."""

    series: tuple[int, ...]
    """Its place along the other axes of y."""
    status: str
    cause: str
    x: Any = None
    value: float = math.nan


class SeriesError(ValueError):
    """Some series failed. `problem` tells of the first, and `failures` counts them."""

    def __init__(self, problem: Problem, failures: int = 1, name: str | None = None) -> None:
        super().__init__(problem, failures, name)
        self.problem = problem
        self.failures = failures
        self.name = name

    def __str__(self) -> str:
        series, status, cause, x, value = self.problem
        name = self.name or f"series {series if len(series) > 1 else sum(series)}"
        place = "" if x is None else f" at x = {x}"
        sample = "" if math.isnan(value) else f", value {value}"
        others = f" ({self.failures - 1} more series failed)" if self.failures > 1 else ""
        return (
            f"{name} is {status}{place}{sample}: {cause}{others}. "
            "Pass errors='missing' to go on without a failed series."
        )


class Violation(NamedTuple):
    """A place where a curve breaks a shape or bound."""

    series: tuple[int, ...]
    interval: int
    """Counted from 0, between the cleaned samples."""
    shape: str
    x: Any
    value: float


@dataclass(frozen=True, eq=False)
class Verification:
    """The result of `Spline.verify`. It is true if every series is proved."""

    ok: bool
    verdict: Any
    """For each series: "proved", "undecided" or "violated"."""
    violations: list[Violation]

    def __bool__(self) -> bool:
        return self.ok
