"""Splines that keep sensor and weather series positive, monotone, convex or bounded.

`import ratspline.pandas` and `import ratspline.xarray` add the `.ratspline` accessors.
"""

from typing import Any

from . import _core
from ._calls import fill, fit, resample
from ._core import CudaError
from ._pchip import PchipInterpolator
from ._piecewise import PiecewisePolynomial
from ._results import Problem, Report, SeriesError, Verification, Violation
from ._spline import Spline
from ._targets import targets

__all__ = [
    "CudaError",
    "PchipInterpolator",
    "PiecewisePolynomial",
    "Problem",
    "Report",
    "SeriesError",
    "Spline",
    "Verification",
    "Violation",
    "fill",
    "fit",
    "info",
    "resample",
    "targets",
]
__version__ = _core.version()


def info() -> dict[str, Any]:
    """What this build and this machine offer.

    The keys are `version`, `schemes`, `vector_instructions`, `threads`, `gpus` and
    `cuda_unavailable`, which says why there are no GPUs.
    """
    return _core.info()


# Pickles and tracebacks then name the public module, which does not move.
for _name in __all__:
    globals()[_name].__module__ = __name__
