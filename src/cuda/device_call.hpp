// What the calls on device pointers have in common.
#pragma once

#include <ratspline/cuda.hpp>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "cuda/arena.hpp"
#include "cuda/devices.hpp"
#include "kernels/kernels.hpp"

namespace ratspline::cuda {

/// Lays out a call's workspace, and queues the copies of the few host arrays that it needs.
class Workspace : public Arena {
 public:
  /// One that only measures.
  Workspace() = default;

  explicit Workspace(const device::Launch& launch)
      : Arena(launch.workspace), stream_(static_cast<cudaStream_t>(launch.stream)) {}

  template <class E>
  void fill(const E* device, const E* host, Index count) const {
    if (device != nullptr) kernels::copy(const_cast<E*>(device), host, count, stream_);
  }

  kernels::DeviceLayout rows(const Layout& layout) {
    if (layout.offsets() == nullptr) return kernels::DeviceLayout(layout);
    const Index* const offsets = take<Index>(layout.count() + 1);
    fill(offsets, layout.offsets(), layout.count() + 1);
    return kernels::DeviceLayout(layout, offsets);
  }

  kernels::Input input(const View& view) { return {view.data(), view.type(), rows(view.layout())}; }

  template <class T>
  kernels::Output<T> output(const MutableView& view) {
    return {static_cast<T*>(view.data()), rows(view.layout())};
  }

 private:
  cudaStream_t stream_ = nullptr;
};

/// Checks where a call is to run, and makes its GPU the current one for as long as this lives.
class DeviceCall {
 public:
  explicit DeviceCall(const device::Launch& launch) : launch_(launch), scope_(usable(launch)) {}

  cudaStream_t stream() const { return static_cast<cudaStream_t>(launch_.stream); }

  /// A kernel that met a host pointer would leave the GPU unusable to the whole process.
  void check_memory(const void* data, const char* name) const {
    cudaPointerAttributes memory{};
    if (data != nullptr) kernels::check(cudaPointerGetAttributes(&memory, data), "place a pointer");
    if (memory.devicePointer == nullptr)
      core::refuse(name, " is not in memory that the GPU can reach");
    if (memory.type == cudaMemoryTypeDevice && memory.device != launch_.device) {
      core::refuse(name, " is on GPU ", memory.device, ", but the launch is on GPU ",
                   launch_.device);
    }
  }

  template <class Void>
  void check_memory(const BasicView<Void>& view, const char* name) const {
    if (core::total_of(view.layout()) > 0) check_memory(view.data(), name);
  }

  Workspace workspace(std::size_t needed) const {
    if (launch_.workspace_bytes < needed) {
      core::refuse("the workspace has ", launch_.workspace_bytes, " bytes, but this call needs ",
                   needed);
    }
    check_memory(launch_.workspace, "the workspace");
    return Workspace(launch_);
  }

 private:
  static int usable(const device::Launch& launch) {
    require_gpu(launch.device);
    return launch.device;
  }

  const device::Launch& launch_;
  kernels::DeviceScope scope_;
};

}  // namespace ratspline::cuda
