"""Integers, booleans, text and times under a scheme that picks samples, which keeps their type.

The library takes numbers. So it gets each value's code, and its results are looked up again.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array
from ._batch import check_out
from ._options import Keywords
from ._results import SeriesError

EXACT_INTEGERS = 2**53


def _is_hole(item: Any) -> bool:
    try:
        return item is None or bool(item != item)
    except TypeError:  # pandas' NA is neither equal nor unequal to itself.
        return True


def scheme_picks(keywords: Keywords) -> bool:
    """Whether the scheme's results are copies of samples, unless another option changes them."""
    scheme = keywords.get("scheme")
    return scheme is not None and Keywords({"scheme": scheme}).traits().picks_samples


def _fits_f64(integers: Array) -> bool:
    return max(-int(integers.min(initial=0)), int(integers.max(initial=0))) <= EXACT_INTEGERS


def are_carried(y: Any, keywords: Keywords, derivative: int = 0, out: Any = None) -> bool:
    """Whether the results are to have the type of y, which is no floating one.

    Raises for an option that needs numbers, where y has none that f64 can hold.
    """
    if not scheme_picks(keywords):
        return False
    try:
        array: Any = y if hasattr(y, "__dask_graph__") else np.asarray(y)
    except ValueError:
        return False  # Reading it as numbers says what is wrong.
    kind, in_memory = array.dtype.kind, isinstance(array, np.ndarray)
    if kind == "O" and in_memory:
        types = {type(item) for item in array.flat if not _is_hole(item)}
        reals = {each for each in types if issubclass(each, float | np.floating)}
        if reals and all(issubclass(each, int | np.integer) for each in types - reals):
            return False
    wants_reals = "precision" in keywords.given or np.asarray(out).dtype.kind == "f"
    if kind in "fc" or (kind in "biu" and wants_reals):
        return False
    if keywords.traits(derivative).picks_samples:
        return True
    if kind not in "biu" or (in_memory and not _fits_f64(np.ma.compressed(y))):
        keywords.check(_core.Scope.on_labels)
    return False


def type_with_holes(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type of results of which some are missing, and no integer is past 2**53."""
    return np.dtype(np.float64 if dtype.kind in "iu" else dtype if dtype.kind in "mM" else object)


def promoted(results: Array, dtype: np.dtype[Any]) -> Array:
    """One block's results in the type of all blocks'."""
    if dtype.kind == "f" and results.dtype.kind != "f":
        known = results[~np.equal(results, None)]  # type: ignore[call-overload]
        if not _fits_f64(known):
            raise ValueError(
                "some results may be missing, so lazy integers become f64, which cannot hold "
                "these; convert them to objects first"
            )
    return results.astype(dtype, copy=False)


def _encode(values: Array, holes: Array) -> tuple[Array, Array | None]:
    """The codes, and the value of each; None where the values are their own codes."""
    known = values[~holes]
    codes = np.full(values.shape, np.nan)
    if values.dtype.kind in "biu" and _fits_f64(known):
        codes[~holes] = known
        return codes, None
    if values.dtype != object:
        table, codes[~holes] = np.unique(known, return_inverse=True)
        return codes, table
    seen: dict[Any, int] = {}
    codes[~holes] = [seen.setdefault(item, len(seen)) for item in known]
    return codes, np.fromiter(seen, object, len(seen))


def _holes_of(y: Any, values: Array, missing: Any) -> Array:
    holes = np.ma.getmaskarray(y).copy() if np.ma.isMaskedArray(y) else np.zeros(values.shape, bool)
    if values.dtype == object:
        holes |= np.vectorize(_is_hole, otypes=[bool])(values)
    elif values.dtype.kind in "mM":
        holes |= np.isnat(values)
    for spelling in [] if missing is None else np.ravel(np.asarray(missing, object)):
        holes[~holes] = values[~holes] == spelling
    return holes


def _decode(codes: Any, table: Array | None, dtype: np.dtype[Any]) -> Any:
    holes = np.isnan(np.ma.filled(codes, np.nan))
    known = np.asarray(codes)[~holes]
    values = known.astype(dtype) if table is None else table[known.astype(np.intp)]
    if np.ma.isMaskedArray(codes) or codes is np.ma.masked or not holes.any():
        results = np.zeros(holes.shape, dtype)
    elif table is not None and dtype.kind in "iu":
        results = np.full(holes.shape, None)  # f64 would lose their last digits.
    else:
        results = np.full(holes.shape, None).astype(type_with_holes(dtype))
    results[~holes] = values
    return (np.ma.array(results, mask=holes) if np.ma.isMaskedArray(codes) else results)[()]


def carry(y: Any, keywords: Keywords, out: Any, run: Callable[[Any, Keywords], Any]) -> Any:
    """What `run(y, keywords)` gives, in the type of y."""
    values = np.asarray(y)
    codes, table = _encode(values, _holes_of(y, values, keywords.get("missing")))
    if table is not None:
        keywords.check(_core.Scope.on_labels)
    of_codes = Keywords(keywords.given | {"missing": None, "precision": None})
    try:
        found = run(np.ma.masked_invalid(codes) if np.ma.isMaskedArray(y) else codes, of_codes)
    except SeriesError as error:
        if table is None:
            raise
        raise SeriesError(error.problem._replace(value=math.nan), error.failures) from None
    results = _decode(found[0] if keywords.reports else found, table, values.dtype)
    if out is not None:
        check_out(out, np.asarray(results).dtype, np.shape(results))
        out[...] = results
        results = out
    return (results, found[1]) if keywords.reports else results
