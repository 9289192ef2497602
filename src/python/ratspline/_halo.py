"""The samples that a block borrows from its neighbours. Here the axis comes first."""

from typing import NamedTuple

import numpy as np

from ._arrays import Array

# Whole rows let the series go on sharing x, which is several times faster than each having its own.
MOST_SHARED_ROWS = 8


class Part(NamedTuple):
    """A stretch of samples. x has one column for all series, until long holes make them differ."""

    x: Array
    y: Array

    def reversed(self) -> "Part":
        return Part(self.x[::-1], self.y[::-1])


def part_of(x: Array, block: Array, axis: int) -> Part:
    return Part(x.reshape((-1,) + (1,) * (block.ndim - 1)), np.moveaxis(block, axis, 0))


def joined(*parts: Part) -> Part:
    across = np.broadcast_shapes(*(part.x.shape[1:] for part in parts))
    x = np.concatenate([np.broadcast_to(part.x, (len(part.x), *across)) for part in parts])
    return Part(x, np.concatenate([part.y for part in parts]))


def last_valid(part: Part, depth: int) -> Part:
    """A few samples, among which are the last `depth` valid ones of each series."""
    x, y = part.x[-depth:].copy(), part.y[-depth:].copy()
    short = np.array(np.isnan(y).any(axis=0))
    valid = ~np.isnan(part.y[:, short])
    has_more = valid[:-depth].any(axis=0)
    if not has_more.any():
        return Part(x, y)
    short[short.copy()] = has_more
    order = np.argsort(valid[:, has_more], axis=0, kind="stable")[-depth:]
    rows = np.union1d(order, np.arange(len(part.y))[-depth:])
    if part.x.size == len(part.x) and len(rows) <= MOST_SHARED_ROWS:
        return Part(part.x[rows], part.y[rows])
    x = np.broadcast_to(x, y.shape).copy()
    x[:, short] = np.take_along_axis(np.broadcast_to(part.x, part.y.shape)[:, short], order, 0)
    y[:, short] = np.take_along_axis(part.y[:, short], order, 0)
    return Part(x, y)


def nearest(depth: int, side: int, *parts: Part) -> Part:
    """What a block needs of the parts that lie before it (side -1) or after it (side 1)."""
    whole = joined(*parts) if len(parts) > 1 else parts[0]
    return last_valid(whole, depth) if side < 0 else last_valid(whole.reversed(), depth).reversed()
