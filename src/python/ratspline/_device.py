"""Arrays in a GPU's memory, which come and go through DLPack."""

import sys
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, Rows, as_array, as_integer
from ._axis import Axis
from ._batch import BatchShape, ResultLayout, Samples, check_out, read_targets, sample_rows
from ._options import TABLE, Keywords
from ._results import Problem, SeriesError

CUDA, CUDA_MANAGED = 2, 13  # DLPack's device types.
LEGACY_STREAM = 1  # DLPack's number for the stream that CUDA calls 0.


def is_on_gpu(array: Any) -> bool:
    where = getattr(array, "__dlpack_device__", None)
    return where is not None and where()[0] in (CUDA, CUDA_MANAGED)


def refuse(why: str, **arrays: Any) -> None:
    for name, array in arrays.items():
        if is_on_gpu(array):
            raise TypeError(f"{name} is on a GPU, but {why}")


class DeviceArray:
    """A result on a GPU, for a library that has no `from_dlpack`. Any DLPack consumer takes it."""

    def __init__(self, memory: _core.DeviceMemory, shape: tuple[int, ...] | None = None) -> None:
        self.memory = memory
        self.shape = tuple(memory.shape()) if shape is None else shape
        self.ndim = len(self.shape)
        self.dtype = np.dtype(memory.dtype())

    def reshape(self, shape: Any) -> "DeviceArray":
        if shape == self.shape:
            return self
        return DeviceArray(self.memory.reshaped([self.memory.size()] if shape == -1 else shape))

    def __dlpack__(self, *, stream: Any = None, **options: Any) -> Any:
        # The call that made it has waited for its stream, so it is ready on every stream.
        return self.memory.exported().__dlpack__(**options)

    def __dlpack_device__(self) -> tuple[int, int]:
        return CUDA, self.memory.device()


def _library_of(array: Any) -> Any:
    """The module of the array's type, or of the nearest base type, that can take it back."""
    if hasattr(array, "__array_namespace__"):
        return array.__array_namespace__()
    modules = (sys.modules.get(kind.__module__.partition(".")[0]) for kind in type(array).__mro__)
    return next((module for module in modules if hasattr(module, "from_dlpack")), None)


def _stream_number(stream: Any, library: Any, device: int) -> int:
    cuda = getattr(library, "cuda", None)
    if stream is None and cuda is not None and hasattr(cuda, "current_stream"):
        stream = cuda.current_stream(device)  # PyTorch
    elif stream is None and cuda is not None and hasattr(cuda, "get_current_stream"):
        stream = cuda.get_current_stream(device)  # CuPy
    if hasattr(stream, "__cuda_stream__"):
        stream = stream.__cuda_stream__()[1]
    number = getattr(stream, "cuda_stream", getattr(stream, "ptr", stream))
    number = 0 if number is None else as_integer(number, "stream")
    if not 0 <= number < 2**64:
        raise ValueError(f"stream must be a CUDA stream or its handle, not {number}")
    return number or LEGACY_STREAM


class Call:
    """One call on the device, and with the library, of the array `like`."""

    def __init__(self, like: Any, stream: Any, keywords: Keywords) -> None:
        self.device = int(like.__dlpack_device__()[1])
        self._library = _library_of(like)
        self._stream = _stream_number(stream, self._library, self.device)
        self._keywords = keywords
        if not TABLE["backend"].is_allowed(keywords.get("backend", "auto"), _core.Scope.on_device):
            raise ValueError(f"backend is {keywords.get('backend')}, but the arrays are on a GPU")
        if keywords.get("device", self.device) != self.device:
            raise ValueError(f"device is not {self.device}, where the arrays are")
        for name in keywords.refused(_core.Scope.on_device):
            if name != "missing" or keywords.missing():
                raise ValueError(f"{name} needs arrays on the host")

    def _borrow(self, array: Any, name: str) -> DeviceArray:
        if not is_on_gpu(array) or array.__dlpack_device__()[1] != self.device:
            raise TypeError(f"{name} must be on GPU {self.device}, as the other arrays are")
        # The producer makes this stream wait for whatever still writes to the array.
        try:
            capsule = array.__dlpack__(stream=self._stream, max_version=(1, 0))
        except TypeError:
            capsule = array.__dlpack__(stream=self._stream)
        try:
            return DeviceArray(_core.borrow(capsule))
        except TypeError:
            raise TypeError(f"{name} must hold float32, float64 or int64 on a GPU") from None

    def _upload(self, array: Array) -> DeviceArray:
        return DeviceArray(_core.upload(np.array(array, order="C"), self.device, self._stream))

    def read_samples(self, x: Any, y: Any, axis: Any, offsets: Any) -> tuple[BatchShape, Samples]:
        values = self._borrow(y, "y")
        if (self._keywords.precision() or values.dtype) != values.dtype:
            raise ValueError("precision would change y; do that on the GPU first")
        if is_on_gpu(x):
            positions = self._borrow(x, "x")
            x_axis = Axis(positions.dtype)
        else:
            x = as_array(x, "x")
            x_axis = Axis.of(x)
            positions = self._upload(x_axis.encode(x, "x"))
        slopes = self._keywords.get("slopes_from")
        slopes = None if slopes is None else self._borrow(slopes, "slopes_from")
        samples = sample_rows(positions, values, slopes, axis, offsets)
        return BatchShape.of(samples, x_axis), samples

    def read_targets(self, q: Any, batch: BatchShape) -> DeviceArray:
        if is_on_gpu(q):
            if batch.x.has_times:
                raise TypeError("q must be times on the host, as x holds times")
            return self._borrow(q, "q")
        return self._upload(read_targets(q, batch.x, self._keywords))

    def _run(self, run: Any, batch: BatchShape, layout: ResultLayout, out: Any) -> Any:
        if layout.offsets is not None and (layout.offsets[0], layout.offsets[-1]) != (
            0,
            *layout.shape,
        ):
            raise ValueError("on a GPU, the targets' offsets must span the whole array")
        if out is None:
            memory = _core.allocate(layout.shape, batch.dtype == np.float32, self.device)
            result = DeviceArray(memory)
        else:
            result = self._borrow(out, "out")
            check_out(result, batch.dtype, layout.shape)
        status = run(_unwrap(Rows(result.reshape(layout.rows_shape), layout.axis, layout.offsets)))
        failed = np.flatnonzero(status >= _core.Status.invalid.value)
        if self._keywords.raises and failed.size:
            word = _core.Status(int(status[failed[0]])).name
            cause = "the same call on host arrays tells the sample and the cause"
            raise SeriesError(Problem(batch.place(failed[0]), word, cause), failed.size)
        if out is not None:
            return out
        return (
            self._library.from_dlpack(result) if hasattr(self._library, "from_dlpack") else result
        )

    def resample(
        self, batch: BatchShape, samples: Samples, layout: ResultLayout, out: Any, derivative: int
    ) -> Any:
        given = tuple(rows and _unwrap(rows) for rows in samples)
        how = self._keywords.fit(batch.x), self._keywords.evaluation(derivative), self._stream
        return self._run(
            lambda rows: _core.resample_on_gpu(given, _unwrap(layout.q), rows, *how),
            batch,
            layout,
            out,
        )

    def evaluate(
        self,
        spline: _core.DeviceSpline,
        batch: BatchShape,
        q: Any,
        offsets: Any,
        out: Any,
        order: int,
    ) -> Any:
        layout = batch.layout(self.read_targets(q, batch), offsets, "offsets")
        how = self._keywords.evaluation(order), self._stream
        return self._run(
            lambda rows: spline.evaluate(_unwrap(layout.q), rows, *how), batch, layout, out
        )


def _unwrap(rows: Rows) -> Rows:
    return rows._replace(array=rows.array.memory)
