// Fitting in the logarithm of x. Every pointer is device memory, and every function only queues
// work.
#pragma once

#include "kernels/kernels.hpp"

namespace ratspline::kernels {

template <class T>
struct Logarithms {
  Input x;
  Input slopes;  ///< In x; it may have no rows.
  Output<double> log_x;
  Output<T> log_slopes;
  double x_unit = 1;
};

template <class T>
void take_logarithms(const Logarithms<T>& job, cudaStream_t stream);

/// Evaluates stored curves whose knots are logarithms in f64, at targets that are not. It does what
/// refuse_outside() does too.
template <class T>
void evaluate_in_log_x(const Evaluation<T>& job, double x_unit, Status* status,
                       cudaStream_t stream);

}  // namespace ratspline::kernels
