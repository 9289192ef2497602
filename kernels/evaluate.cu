// Evaluates stored series with a thread per point, in the order of the output's memory.
#include "kernels/stencil.cuh"

#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

template <class Scheme, class X, class T>
__global__ void RS_FORMULA_BOUNDS evaluate_points(RS_ARGUMENT Evaluation<T> job,
                                                  bool off_grid_only) {
  const Curves<T>& curves = job.curves;
  if (off_grid_only && *curves.off_grid == 0) return;
  assume_axis<X>(curves.rules);
  for_each(job.out.rows.total(), [&](Index k) {
    const Element element = job.out.rows.in_memory_order(k);
    if (off_grid_only && curves.on_grid(element.series)) return;
    job.out.at(element) =
        math::evaluate_point<Scheme>(curves.template series<X>(element.series), curves.rules,
                                     job.options, job.targets.template at<X>(element));
  });
}

template <class X, class T>
__global__ void find_outside(RS_ARGUMENT Evaluation<T> job, Status* status) {
  for_each(job.out.rows.total(), [&](Index k) {
    const Element element = job.out.rows.in_memory_order(k);
    const math::Stored<X, T> s = job.curves.template series<X>(element.series);
    if (s.size > 0 &&
        math::is_outside(job.targets.template at<X>(element), s.x[0], s.x[s.size - 1])) {
      status[element.series] = Status::invalid;
    }
  });
}

template <class T>
__global__ void blank_invalid(RS_ARGUMENT Output<T> out, const Status* status) {
  for_each(out.rows.total(), [&](Index k) {
    const Element element = out.rows.in_memory_order(k);
    if (status[element.series] == Status::invalid) out.at(element) = math::missing<T>;
  });
}

}  // namespace

template <class T>
void evaluate(const Evaluation<T>& job, cudaStream_t stream) {
  if (job.unfitted) return fit_points(job, stream);
  const bool shared = shares_search(job);
  if (shared) evaluate_on_grid(job, stream);
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    with_axis<T>(job.curves.x_type, [&]<class X>(X) {
      launch_each(evaluate_points<Scheme, X, T>, job.out.rows.total(), stream, job, shared);
    });
  });
}

template <class T>
void refuse_outside(const Evaluation<T>& job, Status* status, cudaStream_t stream) {
  with_axis<T>(job.curves.x_type, [&]<class X>(X) {
    launch_each(find_outside<X, T>, job.out.rows.total(), stream, job, status);
  });
  launch_each(blank_invalid<T>, job.out.rows.total(), stream, job.out, status);
}

template void evaluate(const Evaluation<float>&, cudaStream_t);
template void evaluate(const Evaluation<double>&, cudaStream_t);
template void refuse_outside(const Evaluation<float>&, Status*, cudaStream_t);
template void refuse_outside(const Evaluation<double>&, Status*, cudaStream_t);

}  // namespace ratspline::kernels
