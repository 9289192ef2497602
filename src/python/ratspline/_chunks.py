"""A call on a Dask array, as a graph with a task for each block."""

import dataclasses
import itertools
import math
import operator
from functools import partial
from typing import Any

import dask
import dask.array as da
import numpy as np
from dask.delayed import Delayed
from dask.graph_manipulation import bind
from dask.highlevelgraph import HighLevelGraph
from dask.utils import parse_bytes

from . import _labels
from ._arrays import Array
from ._axis import Axis
from ._batch import as_values
from ._halo import Part, joined, nearest, part_of
from ._options import Keywords
from ._results import Report, merged
from ._variable_call import VariableCall

# Past this many chunks within reach, handing samples along from chunk to chunk costs less.
MOST_DIRECT_SOURCES = 4


def _part(call: VariableCall, x: Array, block: Array) -> Part:
    return part_of(x, as_values(block, Keywords(call.options)), call.axis)


def _edge(call: VariableCall, x: Array, depth: int, side: int, block: Array) -> Part:
    return nearest(depth, side, _part(call, x, block))


def _with_halos(
    call: VariableCall, x: Array, q: Array | None, block: Array, before: Any, after: Any
) -> Any:
    whole = joined(*(part for part in (before, _part(call, x, block), after) if part is not None))
    result = call.run(np.moveaxis(whole.x, 0, call.axis), np.moveaxis(whole.y, 0, call.axis), q)
    if q is not None:
        return result
    start = 0 if before is None else len(before.y)
    return result.take(range(start, start + len(x)), call.axis)


def _whole_series(
    call: VariableCall, q: Array | None, shared: Any, names: list[str], *blocks: Array
) -> Any:
    return call.run(q=q, **shared, **dict(zip(names, blocks, strict=True)))


def _merged_reports(grid: tuple[int, ...], *reports: Report) -> Report:
    def join(parts: list[Any]) -> Any:
        blocks = np.fromiter(parts, object).reshape(grid)
        return np.block(blocks.tolist()) if grid else parts[0]

    return merged(reports, join)


def _put(index: tuple[Any, ...], axis: int, item: Any) -> tuple[Any, ...]:
    return (*index[:axis], item, *index[axis:])


def _columns(call: VariableCall, y: da.Array) -> list[tuple[tuple[int, ...], VariableCall]]:
    """Each run of blocks along the axis: its place along the other axes, and its own call."""
    edges = [np.cumsum((0, *sizes)) for k, sizes in enumerate(y.chunks) if k != call.axis]
    columns = []
    for place in itertools.product(*(range(len(e) - 1) for e in edges)):
        pairs = zip(call.labels.items(), edges, place, strict=True)
        labels = {dim: names[e[i] : e[i + 1]] for (dim, names), e, i in pairs}
        columns.append((place, dataclasses.replace(call, labels=labels)))
    return columns


def _array(name: str, layer: Any, sources: list[Any], chunks: Any, dtype: Any) -> da.Array:
    graph = HighLevelGraph.from_collections(name, layer, dependencies=sources)
    return da.Array(graph, name, chunks, meta=np.empty((0,) * len(chunks), dtype))


def _rechunked(call: VariableCall, arrays: dict[str, Any], q: Array | None, dtype: Any) -> Any:
    """Gives each task whole series. `arrays` has y, and all else with an entry for each sample."""
    axis, y = call.axis, arrays["y"]
    if y.numblocks[axis] > 1:
        y = y.rechunk(_put(("auto",) * (y.ndim - 1), axis, -1))
    shared = {k: a for k, a in arrays.items() if isinstance(a, np.ndarray) and a.ndim == 1}
    split = {"y": y} | {
        k: da.broadcast_to(da.asarray(a), y.shape).rechunk(y.chunks)
        for k, a in arrays.items()
        if k != "y" and k not in shared
    }
    name = f"ratspline-{dask.base.tokenize(call, shared, split, q)}"
    reports = Keywords(call.options).reports
    layer: dict[Any, Any] = {}
    parts = []
    for place, own in _columns(call, y):
        index = _put(place, axis, 0)
        keys = [(a.name, *index) for a in split.values()]
        task = (partial(_whole_series, own, q, shared, list(split)), *keys)
        if reports:
            pair = (f"pair-{name}", *index)
            parts.append((f"part-{name}", *index))
            layer |= {pair: task, parts[-1]: (operator.itemgetter(1), pair)}
            task = (operator.itemgetter(0), pair)
        layer[name, *index] = task
    if reports:
        grid = y.numblocks[:axis] + y.numblocks[axis + 1 :]
        layer[f"report-{name}"] = (partial(_merged_reports, grid), *parts)
    count = y.shape[axis] if q is None else max(len(q) - call.edges, 0)
    chunks = (*y.chunks[:axis], (count,), *y.chunks[axis + 1 :])
    result = _array(name, layer, list(split.values()), chunks, dtype)
    return (result, Delayed(f"report-{name}", result.dask, layer=name)) if reports else result


def _sources(call: VariableCall, pieces: list[Array], side: int) -> list[range] | None:
    """For each chunk, those on one side that can hold a sample that it needs, if they are few.

    Holes can be of any length, so only max_gap sets such a limit.
    """
    keywords, axis = Keywords(call.options), call.x_axis or Axis.of(pieces[0])
    gap = keywords.length("max_gap", axis)
    if gap is None or keywords.get("outside", "missing") != "missing":
        return None
    first, last = axis.encode(np.array([(p[0], p[-1]) for p in pieces]), "x").astype(float).T
    rounding = np.finfo(axis.dtype if axis.dtype.kind == "f" else float).eps * max(
        -first[0], last[-1]
    )
    reach = 2 * (gap / float(axis.unit) * (1 + 1e-9) + 2 * float(rounding))
    if side < 0:
        found = [range(j, i) for i, j in enumerate(np.searchsorted(last, first - reach))]
    else:
        stops = np.searchsorted(first, np.append(first[1:], np.inf) + reach, "right")
        found = [range(i + 1, j) for i, j in enumerate(stops)]
    return found if max(map(len, found)) <= MOST_DIRECT_SOURCES else None


def _halos(
    call: VariableCall, pieces: list[Array], y: da.Array, side: int
) -> tuple[da.Array, bool]:
    """For each block, a Part or None from one side; and whether it waits for that whole side."""
    depth = call.neighbours()
    name = f"ratspline-halo-{dask.base.tokenize(call, pieces, y, side)}"
    sources, axis = _sources(call, pieces, side), call.axis
    layer: dict[Any, Any] = {}
    for place, own in _columns(call, y):
        edges = [(f"edge-{name}", *_put(place, axis, i)) for i in range(len(pieces))]
        halos = [(name, *key[1:]) for key in edges]
        for i, x in enumerate(pieces):
            layer[edges[i]] = (partial(_edge, own, x, depth, side), (y.name, *edges[i][1:]))
            j = i + side
            if sources is not None:
                keys = [edges[k] for k in sources[i]]
            else:
                reached = [(j, edges), (j + side, halos)]
                keys = [of[j] for k, of in reached if 0 <= k < len(pieces)][::side]
            layer[halos[i]] = (partial(nearest, depth, side), *keys) if keys else (type(None),)
    return _array(name, layer, [y], y.chunks, object), sources is None


def _is_large(y: da.Array, axis: int) -> bool:
    """Whether all blocks along the axis are too much to hold at once."""
    column = math.prod(y.chunksize) * y.numblocks[axis] * y.itemsize
    return bool(column > 2 * parse_bytes(dask.config.get("array.chunk-size")))


def _by_halos(call: VariableCall, x: Array, y: da.Array, q: Array | None, dtype: Any) -> da.Array:
    """x and q rise. A chunk takes the targets from its first x up to the next chunk's."""
    axis = call.axis
    pieces = np.split(x, np.cumsum(y.chunks[axis])[:-1])
    owned: list[Any] = [None] * len(pieces)
    if q is not None:
        owned = np.split(
            q, np.searchsorted(_ticks(call, q), _ticks(call, x[np.cumsum(y.chunks[axis])[:-1]]))
        )
    (before, waits), (after, also_waits) = (_halos(call, pieces, y, side) for side in (-1, 1))
    if (waits or also_waits) and _is_large(y, axis):
        y = bind(y, [before, after])  # Reads each block again, rather than hold them all.
    used = [i for i, own in enumerate(owned) if own is None or len(own)]
    name = f"ratspline-{dask.base.tokenize(before, after, y, q)}"
    layer = {
        (name, *_put(place, axis, k)): (
            partial(_with_halos, own, pieces[i], owned[i]),
            *((source.name, *_put(place, axis, i)) for source in (y, before, after)),
        )
        for place, own in _columns(call, y)
        for k, i in enumerate(used)
    }
    sizes = tuple(len(pieces[i] if q is None else owned[i]) for i in used)
    chunks = (*y.chunks[:axis], sizes, *y.chunks[axis + 1 :])
    return _array(name, layer, [y, before, after], chunks, dtype)


def _ticks(call: VariableCall, values: Array) -> Array:
    return (call.x_axis or Axis.of(values)).encode(values, "q", clip=True)


def _carried_type(
    call: VariableCall, x: Any, dtype: np.dtype[Any], q: Array | None
) -> np.dtype[Any]:
    """That of results which keep the type of y. Without holes, x alone says if any is missing."""
    if isinstance(x, np.ndarray) and x.ndim == 1 and call.options.get("missing") is None:
        keywords = Keywords(call.options)
        options = {k: v for k, v in call.options.items() if k not in ("shape", "min", "max")}
        one = dataclasses.replace(call, options=options | {"errors": "missing"})
        if keywords.raises and not np.isnan(one.run(x, np.zeros((1, len(x))), q)).any():
            return dtype
    return _labels.type_with_holes(dtype)


def lazily(call: VariableCall, x: Any, y: Any, q: Array | None, **per_sample: Any) -> Any:
    """What `call.run` gives, as a Dask array; a report is a Delayed."""
    y, axis = da.asarray(y), call.axis
    # A worker runs a task on each of its threads already.
    options = call.options | {"threads": call.options.get("threads") or 1}
    x_axis = Axis.of(x) if isinstance(x, np.ndarray) else None
    call = dataclasses.replace(call, options=options, x_axis=x_axis)
    # No series at all: this checks the arguments now, and without a GPU.
    on_cpu = options | {"backend": "cpu", "device": 0, "report": False}
    trial = dataclasses.replace(call, axis=1, options=on_cpu)
    dtype = trial.run(np.empty(0, x.dtype), np.empty((0, 0), y.dtype), q).dtype

    cut = y.numblocks[axis] > 1 and 0 not in y.chunks[axis] and (q is None or len(q) > 0)
    arrays = {"x": x, "y": y} | per_sample
    if _labels.are_carried(y, Keywords(options), call.derivative):
        dtype = _carried_type(trial, x, y.dtype, q)
        return _rechunked(dataclasses.replace(call, carried_as=dtype), arrays, q, dtype)
    if not (cut and call.neighbours() and x_axis and x.ndim == 1 and not per_sample):
        return _rechunked(call, arrays, q, dtype)
    flip = (slice(None),) * axis + (slice(None, None, -1 if x[0] > x[-1] else 1),)
    if not np.all(x[flip[-1]][1:] > x[flip[-1]][:-1]):
        return _rechunked(call, arrays, q, dtype)
    x, y = x[flip[-1]], y[flip]
    if q is None:
        return _by_halos(call, x, y, None, dtype)[flip]
    order = np.argsort(_ticks(call, q), kind="stable")
    result = _by_halos(call, x, y, q[order], dtype)
    if np.all(order[1:] > order[:-1]):
        return result
    return da.take(result, np.argsort(order), axis)
