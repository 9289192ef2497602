// Fitting, evaluating and verifying arrays that are in a GPU's memory already.
//
// Views are those of spline.hpp with device pointers; only the offsets of a ragged layout stay in
// host memory. A call queues its work on a stream and returns: it neither allocates device memory
// nor waits, but the driver may wait as it copies offsets that are not pinned, or a parameter's
// list. A call's arrays, workspace, pinned offsets and spline must last until its work is done.
// Without a GPU, or in a build without CUDA, everything here throws CudaError.
#pragma once

#include <cstddef>
#include <memory>
#include <ratspline/errors.hpp>
#include <ratspline/spline.hpp>

namespace ratspline {

namespace detail {
struct Uploaded;
}

namespace device {

/// Where a call runs.
struct Launch {
  void* workspace = nullptr;  ///< Device memory of any alignment, which no other call is using.
  std::size_t workspace_bytes = 0;
  void* stream = nullptr;  ///< A cudaStream_t.
  int device = 0;          ///< The GPU that has the stream and the arrays.
};

/// The workspace that resample() needs. It reads no element, so the views' data may be null.
[[nodiscard]] std::size_t workspace_bytes(const Samples& samples, const View& targets,
                                          const MutableView& out,
                                          const FitOptions& fit_options = {},
                                          const EvaluateOptions& evaluate_options = {});

/// Fits and evaluates on the GPU. `status` is device memory with an entry per series.
/// It refuses what only the host fits: `duplicates` other than `error`, Slopes::automatic,
/// `repair`, `smooth`, totals and means, `circular` and `period`.
void resample(const Samples& samples, const View& targets, const MutableView& out, Status* status,
              const Launch& launch, const FitOptions& fit_options = {},
              const EvaluateOptions& evaluate_options = {});

/// A fitted batch in a GPU's memory. It never changes, and is cheap to copy and safe to share.
class Spline {
 public:
  /// Allocates, copies and waits for the copy.
  explicit Spline(const ratspline::Spline& fitted, int device = 0);

  /// The workspace that evaluate(), verify() and check() need, whatever the targets.
  [[nodiscard]] std::size_t workspace_bytes() const;

  /// `status` is device memory with an entry per series.
  void evaluate(const View& targets, const MutableView& out, Status* status, const Launch& launch,
                const EvaluateOptions& options = {}) const;

  /// Proves the fitted shapes and bounds. `verdicts` is device memory with an entry per series.
  void verify(Verdict* verdicts, const Launch& launch) const;

  /// Proves or refutes other shapes and bounds than the fitted ones.
  void check(const Constraints& constraints, Verdict* verdicts, const Launch& launch) const;

 private:
  std::shared_ptr<const detail::Uploaded> uploaded_;
};

}  // namespace device
}  // namespace ratspline
