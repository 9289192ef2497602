// Finds the result that lies furthest from the reference.
#pragma once

#include <atomic>
#include <mutex>
#include <ratspline/results.hpp>

namespace ratspline::stages {

/// What the reference gives at one target.
struct Expected {
  long double value;
  long double scale;  ///< What the rounding of another back end's result is measured against.
  double turn = 0;    ///< Where values wrap: results this far apart are the same.
};

/// Many threads may add to it.
class Comparison {
 public:
  explicit Comparison(Type precision) : precision_(precision) {}

  void add(Index series, Index target, double result, Expected expected);

  const Validation& worst() const { return worst_; }

 private:
  Type precision_;
  Validation worst_{.tolerance = 64};
  std::atomic<double> largest_ = 0;
  std::mutex mutex_;
};

}  // namespace ratspline::stages
