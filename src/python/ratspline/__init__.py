"""Splines that keep sensor and weather series positive, monotone, convex or bounded.

`import ratspline.pandas` and `import ratspline.xarray` add the `.ratspline` accessors.
"""

from . import _core
from ._calls import fill, fit, resample
from ._core import CudaError, info
from ._pchip import PchipInterpolator
from ._results import SeriesError, Verification
from ._spline import Spline
from ._targets import targets

__all__ = [
    "CudaError",
    "PchipInterpolator",
    "SeriesError",
    "Spline",
    "Verification",
    "fill",
    "fit",
    "info",
    "resample",
    "targets",
]
__version__ = _core.version()

# Pickles and tracebacks then name the public module, which does not move.
for _public in (CudaError, PchipInterpolator, SeriesError, Spline, Verification):
    _public.__module__ = __name__
