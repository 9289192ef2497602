"""A small GPU array library: the CUDA runtime that the extension loaded, and DLPack."""

import ctypes
from ctypes import byref, c_size_t, c_void_p

import numpy as np

from ratspline import _core

runtime = ctypes.CDLL(_core.__file__)
TO_GPU, TO_HOST, NON_BLOCKING = 1, 2, 1
pointer_in = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def call(name, *arguments):
    assert getattr(runtime, name)(*arguments) == 0, name


def relabelled(capsule, device_type, versioned=False):
    """NumPy fills in and reads the tensors here, and never touches their elements."""
    tensor = pointer_in(capsule, b"dltensor_versioned" if versioned else b"dltensor")
    ctypes.c_int32.from_address(tensor + (40 if versioned else 8)).value = device_type
    return capsule


def new_stream():
    stream = c_void_p()
    call("cudaStreamCreateWithFlags", byref(stream), NON_BLOCKING)
    return stream.value


class Array:
    """`view` is a NumPy array whose address is on the GPU."""

    def __init__(self, view):
        self.view = view
        self.streams = []

    def __dlpack_device__(self):
        return 2, 0

    def __dlpack__(self, *, stream=None, max_version=None):
        self.streams.append(stream)
        return relabelled(self.view.__dlpack__(max_version=max_version), 2, bool(max_version))

    def get(self):
        assert self.view.flags.c_contiguous
        host = np.empty(self.view.shape, self.view.dtype)
        ends = c_void_p(host.ctypes.data), c_void_p(self.view.ctypes.data)
        call("cudaMemcpy", *ends, c_size_t(host.nbytes), TO_HOST)
        return host


def to_gpu(host, stream=None):
    """On a stream, the copy is only queued: it comes from pinned memory."""
    host = np.ascontiguousarray(host)
    pinned, memory, size = c_void_p(), c_void_p(), c_size_t(host.nbytes)
    call("cudaMalloc", byref(memory), size)
    call("cudaMallocHost", byref(pinned), size)
    ctypes.memmove(pinned, host.ctypes.data, host.nbytes)
    call("cudaMemcpyAsync", memory, pinned, size, TO_GPU, c_void_p(stream))
    buffer = (ctypes.c_char * host.nbytes).from_address(memory.value)
    return Array(np.frombuffer(buffer, host.dtype).reshape(host.shape))


def from_dlpack(other):
    assert other.__dlpack_device__() == (2, 0)

    class OnHost:
        def __dlpack__(self, **_):
            return relabelled(other.__dlpack__(stream=1), 1)

    return Array(np.from_dlpack(OnHost()))
