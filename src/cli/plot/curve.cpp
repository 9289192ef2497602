#include "cli/plot/curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ratspline::cli {
namespace {

constexpr std::size_t targets_per_call = 1 << 18;

template <class X, class Y>
class Tracer {
 public:
  Tracer(const Spline& spline, const Frame& frame, const Tracing& tracing,
         const Execution& execution)
      : spline_(spline),
        frame_(frame),
        tracing_(tracing),
        execution_(execution),
        trace_(frame.span) {}

  plot::Trace run(const std::vector<Coordinate>& knots) {
    // Even where samples crowd a pixel column, a curve can swing out between two of them.
    const double least_parts = knots.size() < 100'000 ? 16 : 4;
    X last = at(frame_.span.low);
    const X end = at(frame_.span.high);
    const auto walk_to = [&](X next) {
      if (next <= last) return;
      const double width =
          frame_.span.fraction(frame_.place(next)) - frame_.span.fraction(frame_.place(last));
      const double columns = width * plot::Trace::columns;
      const auto parts = static_cast<int>(std::max(least_parts, std::ceil(columns / 2)));
      for (int i = 0; i < parts; ++i) add(between(last, next, static_cast<long double>(i) / parts));
      last = next;
    };
    for (const Coordinate& knot : knots) walk_to(std::min(std::get<X>(knot), end));
    walk_to(end);
    add(end);
    flush();
    return std::move(trace_);
  }

 private:
  [[nodiscard]] X at(double place) const {
    constexpr long double largest = std::numeric_limits<X>::max();
    return static_cast<X>(
        std::clamp(static_cast<long double>(frame_.origin) + place, -largest, largest));
  }

  static X between(X low, X high, long double share) {
    return static_cast<X>(low + (static_cast<long double>(high) - low) * share);
  }

  void add(X target) {
    if (!targets_.empty() && target <= targets_.back()) return;
    targets_.push_back(target);
    if (targets_.size() == targets_per_call) flush();
  }

  /// For totals and means the targets are the edges of short intervals. The last one is kept.
  void flush() {
    if (targets_.size() < 2) return;
    const std::size_t beyond = tracing_.values == Values::instant ? 0 : 1;
    results_.resize(targets_.size() - beyond);
    spline_.evaluate(targets_, results_, {}, execution_);
    for (std::size_t i = 0; i < results_.size(); ++i) {
      const double start = frame_.place(targets_[i]);
      const double end = frame_.place(targets_[i + beyond]);
      const double scale =
          tracing_.values == Values::totals ? tracing_.interval / (end - start) : 1;
      draw(std::midpoint(start, end), scale * results_[i]);
    }
    targets_ = {targets_.back()};
  }

  /// A direction that passes north leaves at the top and comes back at the bottom.
  void draw(double x, double y) {
    if (tracing_.circular && std::abs(y - last_y_) > *tracing_.circular / 2) trace_.add(x, NAN);
    trace_.add(x, last_y_ = y);
  }

  const Spline& spline_;
  const Frame& frame_;
  Tracing tracing_;
  const Execution& execution_;
  plot::Trace trace_;
  std::vector<X> targets_;
  std::vector<Y> results_;
  double last_y_ = NAN;
};

}  // namespace

double Frame::place(const Coordinate& x) const {
  const auto* ticks = std::get_if<Index>(&x);
  if (ticks == nullptr) return std::get<double>(x);
  return *ticks == missing_tick ? NAN
                                : static_cast<double>(static_cast<long double>(*ticks) - origin);
}

plot::Trace trace_curve(const Spline& spline, const Frame& frame, const Tracing& tracing,
                        const Execution& execution) {
  const std::vector<Coordinate> knots = spline.series(0).x;
  if (knots.empty()) return plot::Trace(frame.span);

  const auto trace = [&]<class X>(X) {
    return tracing.type == Type::f32
               ? Tracer<X, float>(spline, frame, tracing, execution).run(knots)
               : Tracer<X, double>(spline, frame, tracing, execution).run(knots);
  };
  return std::visit(trace, knots[0]);
}

}  // namespace ratspline::cli
