"""One variable's resample or fill, whether it is in memory or comes a block at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core, _device, _labels
from ._arrays import Array
from ._axis import Axis
from ._calls import fill, fill_on_host, resample, resample_on_host
from ._coordinate import Clock, naming
from ._options import Keywords


@dataclass(frozen=True)
class VariableCall:
    axis: int
    options: dict[str, Any]
    derivative: int
    clock: Clock
    name: str
    labels: dict[Any, Any]
    """For each other dimension: its name, and a label for each place along it."""
    edges: bool = False
    x_axis: Axis | None = None
    carried_as: np.dtype[Any] | None = None
    """The type of all blocks' results, where that depends on whether any is missing."""

    def _name_of(self, series: tuple[int, ...]) -> str:
        places = zip(self.labels.items(), series, strict=True)
        return ", ".join([self.name, *(f"{dim} {labels[i]}" for (dim, labels), i in places)])

    def run(self, x: Any, y: Any, q: Array | None, **per_sample: Any) -> Any:
        """Resamples at q, or fills if there is none."""
        options: Any = self.options | per_sample
        with naming(self._name_of, self.clock):
            if _device.is_on_gpu(y):
                if q is None:
                    return fill(x, y, self.axis, **options)
                return resample(x, y, q, self.axis, derivative=self.derivative, **options)
            keywords = Keywords(options)
            if q is None:
                found = fill_on_host(x, y, self.axis, keywords, self.x_axis)
            else:
                how = self.derivative, self.x_axis, self.edges
                found = resample_on_host(x, y, q, self.axis, keywords, *how)
        if self.carried_as is None:
            return found
        if keywords.reports:
            return _labels.promoted(found[0], self.carried_as), found[1]
        return _labels.promoted(found, self.carried_as)

    def neighbours(self) -> int:
        """How many valid samples on each side of a target decide its result; 0 if any may."""
        keywords = Keywords(self.options)
        if keywords.refused(_core.Scope.in_chunks):
            return 0
        return keywords.traits(self.derivative).neighbours
