"""What calls report and raise."""

import math
from collections.abc import Callable, Sequence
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

    def _account(self) -> str:
        series, status, cause, x, value = self.problem
        name = self.name or f"series {series if len(series) > 1 else sum(series)}"
        place = "" if x is None else f" at x = {x}"
        sample = "" if math.isnan(value) else f", value {value}"
        others = f" ({self.failures - 1} more series failed)" if self.failures > 1 else ""
        return f"{name} is {status}{place}{sample}: {cause}{others}"

    def __str__(self) -> str:
        return f"{self._account()}. Pass errors='missing' to go on without a failed series."


@dataclass(frozen=True, eq=False)
class Report:
    """What a fit did to the samples."""

    status: Any
    """For each series: "ok", "empty", "invalid" or "infeasible"."""
    repaired: int
    """How many samples the repair moved."""
    largest_repair: float
    """The furthest that it moved one."""
    less_smooth_knots: int
    """Inner knots where the shape costs one order of the continuity asked for."""
    smoothing_spans: Any = None
    """With `smooth="auto"`, each series' span, in seconds on a time axis; NaN if it has none."""


def merged(reports: Sequence[Report], join: Callable[[list[Any]], Any]) -> Report:
    """The report of several calls. `join` puts their arrays for each series together."""
    spans = [report.smoothing_spans for report in reports]
    return Report(
        join([report.status for report in reports]),
        sum(report.repaired for report in reports),
        max(report.largest_repair for report in reports),
        sum(report.less_smooth_knots for report in reports),
        None if any(part is None for part in spans) else join(spans),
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
