#include "kernels/launch.cuh"
#include "kernels/log_x.hpp"
#include "math/logarithm.hpp"
#include "math/point.hpp"
#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

template <class T>
__global__ void change_samples(RS_ARGUMENT Logarithms<T> job) {
  for_each(job.x.rows.total(), [&](Index k) {
    const Element element = job.x.rows.in_memory_order(k);
    job.log_x.at(element) = math::logarithm(job.x.template at<double>(element));
  });
  for_each(job.slopes.rows.total(), [&](Index k) {
    const Element element = job.slopes.rows.in_memory_order(k);
    job.log_slopes.at(element) = math::slope_in_log(
        job.slopes.template at<T>(element), job.x.template at<double>(element) * job.x_unit);
  });
}

template <class T>
__global__ void find_outside(RS_ARGUMENT Evaluation<T> job, Status* status) {
  for_each(job.out.rows.total(), [&](Index k) {
    const Element element = job.out.rows.in_memory_order(k);
    const math::Stored<double, T> s = job.curves.template series<double>(element.series);
    const double q = math::logarithm(job.targets.template at<double>(element));
    if (s.size > 0 && math::is_outside(q, s.x[0], s.x[s.size - 1])) {
      status[element.series] = Status::invalid;
    }
  });
}

/// A thread per point, which takes each derivative in log x that the one in x needs.
template <class Scheme, class T>
__global__ void RS_FORMULA_BOUNDS evaluate_log_points(RS_ARGUMENT Evaluation<T> job, double x_unit,
                                                      const Status* status) {
  for_each(job.out.rows.total(), [&](Index k) {
    const Element element = job.out.rows.in_memory_order(k);
    const double q = job.targets.template at<double>(element);
    const double at = status[element.series] == Status::invalid
                          ? math::missing<double>
                          : math::log_target(q, job.options.outside);
    const int order = job.options.derivative;
    double sum = 0;
#pragma unroll 1
    for (int own = order > 0 ? 1 : 0; own <= order; ++own) {
      sum += math::chain_weight(order, own) *
             math::evaluate_point<Scheme>(job.curves.template series<double>(element.series),
                                          job.curves.rules, {own, job.options.outside}, at);
    }
    job.out.at(element) = math::rounded<T>(math::over_power(sum, q * x_unit, order));
  });
}

}  // namespace

template <class T>
void take_logarithms(const Logarithms<T>& job, cudaStream_t stream) {
  launch_each(change_samples<T>, std::max(job.x.rows.total(), job.slopes.rows.total()), stream,
              job);
}

template <class T>
void evaluate_in_log_x(const Evaluation<T>& job, double x_unit, Status* status,
                       cudaStream_t stream) {
  const Index points = job.out.rows.total();
  if (job.options.outside == Outside::error)
    launch_each(find_outside<T>, points, stream, job, status);
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    launch_each(evaluate_log_points<Scheme, T>, points, stream, job, x_unit, status);
  });
}

template void take_logarithms(const Logarithms<float>&, cudaStream_t);
template void take_logarithms(const Logarithms<double>&, cudaStream_t);
template void evaluate_in_log_x(const Evaluation<float>&, double, Status*, cudaStream_t);
template void evaluate_in_log_x(const Evaluation<double>&, double, Status*, cudaStream_t);

}  // namespace ratspline::kernels
