"""A fitted batch."""

import copy
import math
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _device
from ._arrays import Array, Rows, as_array, as_integer
from ._batch import BatchShape, Output, ResultLayout, Samples, read_targets
from ._core import Use
from ._keyword_types import EvaluateOptions, RunOptions
from ._options import KEYWORDS, PER_SAMPLE, Keywords, as_number, constraints
from ._pickles import opened, plain, stamped
from ._results import Problem, Report, Verification, Violation


def validate(
    fitted: _core.Spline,
    batch: BatchShape,
    layout: ResultLayout,
    out: Rows,
    derivative: int,
    keywords: Keywords,
) -> None:
    """Raises if results lie further from the reference than the library promises."""
    options = keywords.evaluation(derivative), keywords.execution()
    largest, tolerance, series, target = fitted.validate(layout.q, out, *options)
    if not largest <= tolerance:
        raise ArithmeticError(
            f"target {target} of series {batch.place(series)} lies {largest:.3g} eps from the "
            f"reference; the tolerance is {tolerance:g}"
        )


class Spline:
    """Fitted curves, one for each series. `ratspline.fit` makes it, and it never changes.

    It owns its numbers, may be shared between threads, and pickles. The `outside`, `errors`,
    `validate`, `backend`, `threads` and `device` of the fit are the defaults of its methods.
    """

    def __init__(self, batch: BatchShape, samples: Samples, keywords: Keywords) -> None:
        self._batch = batch
        self._options = {k: plain(v) for k, v in keywords.given.items() if k not in PER_SAMPLE}
        self._fitted = _core.fit(samples, keywords.fit(batch.x), keywords.execution())
        self._report = self._fitted.report()
        batch.check(self._report, keywords)
        self._uploads: dict[int, _core.DeviceSpline] = {}
        # A pickle holds samples. Most fits have them too, but no failed series or given slopes.
        keeps_samples = keywords.traits().keeps_samples and samples.slopes is None
        recoverable = keeps_samples and not self._report.failures()
        self._samples = None if recoverable else copy.deepcopy(samples)

    def _keywords(self, given: Any, use: Use) -> Keywords:
        defaults = {k: v for k, v in self._options.items() if k in KEYWORDS[use]}
        return Keywords(defaults | given, use)

    def __repr__(self) -> str:
        scheme = self._options.get("scheme", "cubic")
        return f"<ratspline.Spline: {math.prod(self._batch.shape)} series, {scheme}, {self.dtype}>"

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the results."""
        return self._batch.dtype

    @property
    def status(self) -> Any:
        """For each series "ok", "empty", "invalid" or "infeasible", shaped like y less its axis."""
        return self._batch.words(self._report.status(), _core.Status)

    @property
    def report(self) -> Report:
        """How many samples were repaired and how far, and the spans that smoothing chose."""
        return self._batch.report(self._report)

    @property
    def problems(self) -> list[Problem]:
        """Why each failed series failed."""
        return [self._batch.problem(self._report, i) for i in range(self._report.failures())]

    def __call__(
        self,
        q: Any,
        derivative: int = 0,
        out: Any = None,
        *,
        offsets: ArrayLike | None = None,
        edges: bool = False,
        stream: Any = None,
        **options: Unpack[EvaluateOptions],
    ) -> Any:
        """The curves, or their derivatives, at `q`. See `ratspline.resample` for the shapes.

        With `offsets`, `q` is flat and series i has the targets `q[offsets[i]:offsets[i + 1]]`.
        If `q` or `out` is on a GPU, the result is on that GPU.
        """
        batch, keywords = self._batch, self._keywords(options, Use.outside)
        edges = Keywords({"values": self._options.get("values")}).edges(edges)
        if _device.is_on_gpu(q) or _device.is_on_gpu(out):
            call = _device.Call(q if _device.is_on_gpu(q) else out, stream, keywords)
            if call.device not in self._uploads:
                self._uploads[call.device] = _core.DeviceSpline(self._fitted, call.device)
            return call.evaluate(self._uploads[call.device], batch, q, offsets, out, derivative)
        layout = batch.layout(read_targets(q, batch.x, keywords), offsets, "offsets", edges)
        output = Output(out, batch, layout, q)
        evaluation = keywords.evaluation(derivative)
        report = self._fitted.evaluate(layout.q, output.rows, evaluation, keywords.execution())
        batch.check(report, keywords)
        if keywords.get("validate"):
            validate(self._fitted, batch, layout, output.rows, derivative, keywords)
        return output.result()

    def series(self, index: int | tuple[int, ...] = 0) -> dict[str, Any]:
        """One series' cleaned `x` and `y`, its `slopes` and its `parameters`.

        `quintic` adds `second_derivatives`, and `quadratic-linear` may add `first_slope`.
        `slopes="auto"` adds the chosen `slope_rule`.
        """
        count = math.prod(self._batch.shape)
        if isinstance(index, tuple):
            index = int(np.ravel_multi_index(index, self._batch.shape))
        if not -count <= as_integer(index, "index") < count:
            raise IndexError(f"there is no series {index} among {count}")
        fit = self._fitted.series(int(index) % count)
        return fit | {"x": self._batch.x.decode(fit["x"])}

    def verify(
        self,
        check: Any = None,
        *,
        check_min: float | None = None,
        check_max: float | None = None,
        check_above: tuple[float, float] | None = None,
        check_below: tuple[float, float] | None = None,
        **options: Unpack[RunOptions],
    ) -> Verification:
        """Proves the fitted shapes and bounds on every interval, or else those of `check...`."""
        asked = {
            "check": check,
            "check_min": check_min,
            "check_max": check_max,
            "check_above": check_above,
            "check_below": check_below,
        }
        fitted = all(value is None for value in asked.values())
        other = None if fitted else constraints(asked)
        codes, found = self._fitted.verify(other, self._keywords(options, Use.run).execution())
        batch = self._batch
        violations = [
            Violation(batch.place(series), interval, shape, batch.x.decode(x)[()], value)
            for series, interval, shape, x, value in found
        ]
        proved = bool(np.all(codes == _core.Verdict.proved.value))
        return Verification(proved, batch.words(codes, _core.Verdict), violations)

    def integrate(self, a: Any, b: Any, **options: Unpack[RunOptions]) -> Any:
        """Each series' integral from `a` to `b`, in f64; over times, in value times seconds.

        It is NaN where the curve is missing anywhere between them.
        """
        ends = []
        for name, end in (("a", a), ("b", b)):
            encoded = self._batch.x.encode(as_array(end, name), name, clip=True)
            if encoded.ndim != 0:
                raise ValueError(f"{name} must be one number or time, not shape {encoded.shape}")
            ends.append(encoded.item())
        execution = self._keywords(options, Use.run).execution()
        return self._fitted.integrate(ends[0], ends[1], execution).reshape(self._batch.shape)[()]

    def solve(self, level: float = 0.0, **options: Unpack[RunOptions]) -> Array:
        """Every x where the curve meets `level`, rising. A flat run gives its two ends.

        For several series the result is an array of such arrays, shaped like `status`.
        """
        execution = self._keywords(options, Use.run).execution()
        found = self._fitted.solve(as_number(level, "level"), execution)
        places = np.empty(len(found), object)
        for i, runs in enumerate(found):
            places[i] = self._batch.x.decode(sorted({end for run in runs for end in run}))
        return places.reshape(self._batch.shape)[()]

    def __getstate__(self) -> dict[str, Any]:
        batch, samples = self._batch, self._samples
        if samples is None:
            x, y, offsets = self._fitted.samples(batch.x.dtype.kind != "f")
            x = x.astype(batch.x.dtype) if batch.x.dtype.kind == "f" else x
            samples = Samples(Rows(x, 0, offsets), Rows(y.astype(batch.dtype), 0, offsets))
        return stamped(
            batch=(batch.shape, batch.axis, batch.x.dtype.str, batch.dtype.str, batch.masked),
            samples=[rows and tuple(rows) for rows in samples],
            options=self._options,
        )

    def __setstate__(self, state: Any) -> None:
        state = opened(state)
        samples = Samples(*(rows and Rows(*rows) for rows in state["samples"]))
        # The machine that reads a pickle may have no GPU, and the fit needs none.
        keywords = Keywords(state["options"] | {"backend": "cpu"})
        Spline.__init__(self, BatchShape.from_state(*state["batch"]), samples, keywords)
        self._options = state["options"]
