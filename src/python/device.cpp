#include "python/bindings.hpp"

#include <nanobind/stl/vector.h>

#include <algorithm>
#include <ratspline/cuda.hpp>

#include "python/arrays.hpp"
#include "python/interruptible.hpp"
#include "python/runtime.hpp"

namespace ratspline::python {
namespace {

using Extents = std::vector<std::size_t>;

/// An array on a GPU: another library's, or one of ours.
struct Memory : nb::ndarray<nb::ro> {
  bool writable = true;
};

using Rows = RowsOf<Memory>;

// NOLINTNEXTLINE(performance-no-int-to-ptr): Python has a stream's handle as a number.
void* stream_of(std::uintptr_t handle) { return reinterpret_cast<void*>(handle > 1 ? handle : 0); }

Memory borrow(nb::handle capsule) {
  nb::ndarray<> writable;
  Memory memory;
  if (nb::try_cast(capsule, writable, false)) {
    memory = {nb::ndarray<nb::ro>(writable), true};
  } else if (nb::try_cast<nb::ndarray<nb::ro>>(capsule, memory, false)) {
    memory.writable = false;
  } else {
    throw nb::type_error("expected a DLPack capsule");
  }
  type_of_array(memory);
  return memory;
}

/// A C-contiguous array over memory that lasts as long as `held`.
template <class Held>
Memory over(const void* data, const Extents& shape, nb::dlpack::dtype dtype, int device,
            Held held) {
  const nb::capsule owner(new Held(std::move(held)),
                          [](void* p) noexcept { delete static_cast<Held*>(p); });
  return {
      {data, shape.size(), shape.data(), owner, nullptr, dtype, nb::device::cuda::value, device}};
}

std::size_t size_of(const Extents& shape) {
  const std::vector<Index> extents(shape.begin(), shape.end());
  return extents.empty() ? 1 : Layout::along(extents, 0).span().second;
}

Memory allocate(const Extents& shape, nb::dlpack::dtype dtype, int device) {
  const std::shared_ptr<void> memory = allocate_on_gpu(size_of(shape) * (dtype.bits / 8), device);
  return over(memory.get(), shape, dtype, device, memory);
}

Extents shape_of(const auto& array) {
  return {array.shape_ptr(), array.shape_ptr() + array.ndim()};
}

Memory upload(const nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>& array, int device,
              std::uintptr_t stream) {
  type_of_array(array);
  Memory memory = allocate(shape_of(array), array.dtype(), device);
  run_interruptible(0, {}, [&](const Execution&) {
    copy_and_wait(const_cast<void*>(memory.data()), array.data(), array.nbytes(), true, device,
                  stream_of(stream));
  });
  return memory;
}

Memory reshaped(const Memory& memory, const Extents& shape) {
  Index step = 1;
  for (std::size_t k = memory.ndim(); k-- > 0; step *= static_cast<Index>(memory.shape(k))) {
    if (memory.shape(k) > 1 && memory.stride(k) != step) {
      throw InvalidArgument("on a GPU, q and out must be contiguous unless they are rows");
    }
  }
  if (size_of(shape) != memory.size()) throw InvalidArgument("the shapes differ in size");
  Memory result = over(memory.data(), shape, memory.dtype(), memory.device_id(), memory);
  result.writable = memory.writable;
  return result;
}

nb::object exported(nb::pointer_and_handle<Memory> self) {
  const Memory& m = *self.p;
  return nb::ndarray<nb::array_api>(const_cast<void*>(m.data()), m.ndim(), shape_of(m).data(),
                                    self.h, m.stride_ptr(), m.dtype(), m.device_type(),
                                    m.device_id())
      .cast();
}

MutableView results_in(const Rows& out, Views& view) {
  if (!std::get<Memory>(out).writable) throw InvalidArgument("out is read-only");
  const View rows = view(out);
  return {const_cast<void*>(rows.data()), rows.type(), rows.layout()};
}

/// Gives `queue` a status array and a launch, waits for its work, and returns the statuses.
template <class Queue>
nb::object run(const Rows& out, Index series, std::size_t workspace_bytes, std::uintptr_t stream,
               const Queue& queue) {
  const int device = std::get<Memory>(out).device_id();
  std::vector<Status> status(series);
  run_interruptible(0, {}, [&](const Execution&) {
    const std::shared_ptr<void> memory = allocate_on_gpu(series + workspace_bytes, device);
    auto* const on_gpu = static_cast<Status*>(memory.get());
    queue(on_gpu, device::Launch{on_gpu + series, workspace_bytes, stream_of(stream), device});
    copy_and_wait(status.data(), on_gpu, status.size(), false, device, stream_of(stream));
  });
  return to_numpy(std::move(status));
}

nb::object resample_on_gpu(const SamplesOf<Rows>& given, const Rows& q, const Rows& out,
                           const FitOptions& options, const EvaluateOptions& evaluation,
                           std::uintptr_t stream) {
  Views view;
  const Samples samples = view.samples(given);
  const View targets = view(q);
  const MutableView results = results_in(out, view);
  const auto bytes = device::workspace_bytes(samples, targets, results, options, evaluation);
  return run(out, results.layout().count(), bytes, stream, [&](Status* status, const auto& launch) {
    device::resample(samples, targets, results, status, launch, options, evaluation);
  });
}

nb::object evaluate_on_gpu(const device::Spline& spline, const Rows& q, const Rows& out,
                           const EvaluateOptions& options, std::uintptr_t stream) {
  Views view;
  const View targets = view(q);
  const MutableView results = results_in(out, view);
  return run(out, results.layout().count(), spline.workspace_bytes(), stream,
             [&](Status* status, const auto& launch) {
               spline.evaluate(targets, results, status, launch, options);
             });
}

}  // namespace

void bind_device(nb::module_& module) {
  nb::class_<Memory>(module, "DeviceMemory")
      .def("shape", [](const Memory& m) { return shape_of(m); })
      .def("size", [](const Memory& m) { return m.size(); })
      .def("device", [](const Memory& m) { return m.device_id(); })
      .def("dtype",
           [](const Memory& m) {
             const Type type = type_of_array(m);
             return type == Type::f32 ? "f4" : type == Type::f64 ? "f8" : "i8";
           })
      .def("reshaped", &reshaped)
      .def("exported", &exported);
  nb::class_<device::Spline>(module, "DeviceSpline")
      .def("__init__", [](device::Spline* self, const SizedSpline& fitted,
                          int device) { new (self) device::Spline(fitted.spline, device); })
      .def("evaluate", &evaluate_on_gpu);
  module.def("borrow", &borrow);
  module.def("upload", &upload);
  module.def("allocate", [](const Extents& shape, bool single, int device) {
    return allocate(shape, single ? nb::dtype<float>() : nb::dtype<double>(), device);
  });
  module.def("resample_on_gpu", &resample_on_gpu);
}

}  // namespace ratspline::python
