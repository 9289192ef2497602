// What the library throws. A bad series throws nothing: it gets a Status.
#pragma once

#include <stdexcept>

namespace ratspline {

/// The caller's mistake: views that do not match, or options that contradict each other.
class InvalidArgument : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// There is no usable GPU, or a CUDA call failed.
class CudaError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Execution::stop was set.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the call was stopped") {}
};

}  // namespace ratspline
