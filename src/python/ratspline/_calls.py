"""fit, resample and fill."""

import inspect
from typing import Any, Unpack

from numpy.typing import ArrayLike

from . import _core, _device, _labels
from ._axis import Axis
from ._batch import Output, layout_at_samples, read_samples, read_targets
from ._keyword_types import CallOptions, Options
from ._options import PER_SAMPLE, Keywords, documentation
from ._spline import Spline, validate


def fit(
    x: Any, y: Any, axis: int = -1, *, offsets: ArrayLike | None = None, **options: Unpack[Options]
) -> Spline:
    """Fits a curve to each series of `y`.

    Samples may come in any order. One whose x or y is NaN, NaT or masked is left out.

    Parameters
    ----------
    x
        Numbers or times: 1-D and shared by all series, or shaped like `y`.
    y
        Values, of any rank. f32 stays f32, and integers become f64.
    axis
        The axis of `y` that each series runs along.
    offsets
        For series of different lengths: `x` and `y` are flat, and series i is
        `y[offsets[i]:offsets[i + 1]]`.
    {options}

    Notes
    -----
    With no shape and no bound, the curve has the scheme's shape: "monotone" for "cubic". `above`
    and `below` are pairs `(M, C)`, and `param` is a dict such as `{"alpha": 2}`. On a time axis,
    `max_gap`, `smooth` and `period` are durations such as "3h".
    """
    keywords = Keywords(options, _core.Use.fit)
    _device.refuse("fit keeps its curves on the host; resample and fill take GPU arrays", x=x, y=y)
    return Spline(*read_samples(x, y, axis, offsets, keywords), keywords)


if fit.__doc__:
    # Python 3.13 takes the indentation out of a docstring, and earlier ones leave it.
    fit.__doc__ = inspect.cleandoc(fit.__doc__).replace("{options}", documentation())


def resample(
    x: Any,
    y: Any,
    q: Any,
    axis: int = -1,
    out: Any = None,
    *,
    offsets: ArrayLike | None = None,
    q_offsets: ArrayLike | None = None,
    derivative: int = 0,
    edges: bool = False,
    stream: Any = None,
    **options: Unpack[CallOptions],
) -> Any:
    """The values of each series at `q`, in one pass that stores no pieces.

    See `fit` for the other arguments, and `targets` for an evenly spaced `q`.

    Parameters
    ----------
    q
        Targets in any order: 1-D and shared, or a row for each series, along `axis`. One series
        takes targets of any shape.
    out
        An array for the results, of their shape and type. It may not overlap an input.
    q_offsets
        `q` and the result are flat, and series i has `q[q_offsets[i]:q_offsets[i + 1]]`.
    derivative
        Which derivative to return, up to 3; per second on a time axis.
    edges
        For totals and means: `q` holds the edges of the results' intervals, not their stamps. Each
        series then has one result fewer than it has targets.
    stream
        For arrays on a GPU: the CUDA stream to run on. Default: the current one of their library.
    report
        Returns a pair: the results and a `Report`.

    Returns
    -------
    An array shaped like `y` with `q` in place of its axis; masked if `y` or `q` is, and on the GPU
    if `y` is. With `offsets` and no `q_offsets`, it has a row for each series.

    The schemes "previous" and "nearest" keep the type of integers, booleans, text and times. Where
    a result is missing, integers become f64, and booleans and text become objects with None.
    """
    keywords = Keywords(options)
    if _device.is_on_gpu(y):
        call = _device.Call(y, stream, keywords)
        batch, samples = call.read_samples(x, y, axis, offsets)
        layout = batch.layout(
            call.read_targets(q, batch), q_offsets, "q_offsets", keywords.edges(edges)
        )
        return call.resample(batch, samples, layout, out, derivative)
    _device.refuse("y is not", x=x, q=q, out=out)
    return resample_on_host(
        x, y, q, axis, keywords, derivative, None, edges, out, offsets, q_offsets
    )


def resample_on_host(
    x: Any,
    y: Any,
    q: Any,
    axis: int,
    keywords: Keywords,
    derivative: int,
    x_axis: Axis | None,
    edges: bool = False,
    out: Any = None,
    offsets: Any = None,
    q_offsets: Any = None,
) -> Any:
    """`x_axis` is that of the whole of x, where this is a part."""
    if _labels.are_carried(y, keywords, derivative, out):
        rest = derivative, x_axis, edges, None, offsets, q_offsets
        return _labels.carry(
            y, keywords, out, lambda codes, own: resample_on_host(x, codes, q, axis, own, *rest)
        )
    batch, samples = read_samples(x, y, axis, offsets, keywords, x_axis)
    layout = batch.layout(
        read_targets(q, batch.x, keywords), q_offsets, "q_offsets", keywords.edges(edges)
    )
    output = Output(out, batch, layout, x, y, q, *map(keywords.get, PER_SAMPLE))
    how, execution = keywords.fit(batch.x), keywords.execution()
    evaluation = keywords.evaluation(derivative)
    report = _core.resample(samples, layout.q, output.rows, how, evaluation, execution)
    batch.check(report, keywords)
    if keywords.get("validate"):
        validate(
            _core.fit(samples, how, execution), batch, layout, output.rows, derivative, keywords
        )
    return (output.result(), batch.report(report)) if keywords.reports else output.result()


def fill(
    x: Any,
    y: Any,
    axis: int = -1,
    out: Any = None,
    *,
    offsets: ArrayLike | None = None,
    stream: Any = None,
    **options: Unpack[CallOptions],
) -> Any:
    """A copy of `y` with its missing values filled, and all else as it was.

    See `fit` and `resample` for the arguments. With `errors="missing"`, a failed series keeps its
    holes; on a GPU it is all NaN.
    """
    keywords = Keywords(options)
    if _device.is_on_gpu(y):
        call = _device.Call(y, stream, keywords)
        batch, samples = call.read_samples(x, y, axis, offsets)
        return call.resample(batch, samples, layout_at_samples(samples), out, 0)
    _device.refuse("y is not", x=x, out=out)
    return fill_on_host(x, y, axis, keywords, None, out, offsets)


def fill_on_host(
    x: Any,
    y: Any,
    axis: int,
    keywords: Keywords,
    x_axis: Axis | None,
    out: Any = None,
    offsets: Any = None,
) -> Any:
    if _labels.are_carried(y, keywords, out=out):
        rest = x_axis, None, offsets
        return _labels.carry(
            y, keywords, out, lambda codes, own: fill_on_host(x, codes, axis, own, *rest)
        )
    batch, samples = read_samples(x, y, axis, offsets, keywords, x_axis)
    layout = layout_at_samples(samples)
    output = Output(out, batch, layout, x, y, *map(keywords.get, PER_SAMPLE))
    if keywords.get("validate"):
        resample_on_host(x, y, x, axis, keywords, 0, x_axis, offsets=offsets, q_offsets=offsets)
    if layout.offsets is not None:
        for unused in (slice(layout.offsets[0]), slice(layout.offsets[-1], None)):
            output.rows.array[unused] = samples.y.array[unused]
    how = keywords.fit(batch.x), keywords.outside, keywords.execution()
    report = _core.fill(samples, output.rows, *how)
    batch.check(report, keywords)
    return (output.result(), batch.report(report)) if keywords.reports else output.result()
