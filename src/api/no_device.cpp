// The calls on device arrays, in a build without CUDA.
#include <ratspline/cuda.hpp>
#include <ratspline/system.hpp>

namespace ratspline::device {

std::size_t workspace_bytes(const Samples&, const View&, const MutableView&, const FitOptions&,
                            const EvaluateOptions&) {
  throw CudaError(system_info().cuda_unavailable);
}

void resample(const Samples&, const View&, const MutableView&, Status*, const Launch&,
              const FitOptions&, const EvaluateOptions&) {
  throw CudaError(system_info().cuda_unavailable);
}

Spline::Spline(const ratspline::Spline&, int) { throw CudaError(system_info().cuda_unavailable); }

std::size_t Spline::workspace_bytes() const { throw CudaError(system_info().cuda_unavailable); }

void Spline::evaluate(const View&, const MutableView&, Status*, const Launch&,
                      const EvaluateOptions&) const {
  throw CudaError(system_info().cuda_unavailable);
}

void Spline::verify(Verdict*, const Launch&) const {
  throw CudaError(system_info().cuda_unavailable);
}

void Spline::check(const Constraints&, Verdict*, const Launch&) const {
  throw CudaError(system_info().cuda_unavailable);
}

}  // namespace ratspline::device
