// The stages that run on device arrays, in the order of stages/pipeline.cpp.
#pragma once

#include "cuda/device_call.hpp"
#include "kernels/log_x.hpp"

namespace ratspline::cuda {

template <class T>
class DeviceStages {
 public:
  explicit DeviceStages(const FitOptions& options)
      : log_x_(options.log_x), x_unit_(options.x_unit) {}

  /// Whether the evaluation may fit on the way, from the caller's own samples and targets.
  bool may_fuse() const { return !log_x_; }

  /// Takes room for the changed samples, and points the fit at them.
  void lay_out(Workspace& workspace, const Samples& samples, kernels::Fit<T>& fit) {
    if (!log_x_) return;
    logs_ = {fit.x, fit.slopes, room_like<double>(workspace, samples.x.layout(), fit.x.rows),
             room_like<T>(workspace, samples.slopes.layout(), fit.slopes.rows), x_unit_};
    fit.x = {logs_.log_x.data, Type::f64, logs_.log_x.rows};
    fit.slopes = {logs_.log_slopes.data, type_of<T>, logs_.log_slopes.rows};
  }

  /// Queues the changes to the samples.
  void change_samples(cudaStream_t stream) const {
    if (log_x_) kernels::take_logarithms(logs_, stream);
  }

  /// Queues the evaluation, with the changes to its targets and results.
  void evaluate(const kernels::Evaluation<T>& job, Status* status, cudaStream_t stream) const {
    if (log_x_) return kernels::evaluate_in_log_x(job, x_unit_, status, stream);
    kernels::evaluate(job, stream);
    if (job.options.outside == Outside::error) kernels::refuse_outside(job, status, stream);
  }

 private:
  /// An array with an element for each of a caller's. Ragged rows keep their offsets.
  template <class E>
  static kernels::Output<E> room_like(Workspace& workspace, const Layout& layout,
                                      const kernels::DeviceLayout& rows) {
    if (layout.offsets() != nullptr) return {workspace.take<E>(layout.span().second), rows};
    const Index across[] = {layout.length(0), layout.count()};
    const Layout packed =
        rows.interleaved() ? Layout::along(across, 0) : Layout::rows(across[1], across[0]);
    return {workspace.take<E>(rows.total()), kernels::DeviceLayout(packed)};
  }

  bool log_x_;
  double x_unit_;
  kernels::Logarithms<T> logs_;
};

}  // namespace ratspline::cuda
