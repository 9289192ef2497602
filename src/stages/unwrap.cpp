#include "stages/unwrap.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "math/unwrap.hpp"
#include "stages/owned_rows.hpp"

namespace ratspline::stages {
namespace {

template <class X>
class UnwrappedCurves final : public Forwarding {
 public:
  UnwrappedCurves(double turn, Type y_type, const PointStage& stage, const Samples& samples,
                  const Execution& execution)
      : turn_(turn),
        y_type_(y_type),
        x_(samples.x),
        directions_(samples.y),
        unwrapped_(Type::f64, samples.y.layout()) {
    for (Index series = 0; series < directions_.count(); ++series) {
      math::Unwrapper<double> sweep(turn);
      std::ranges::transform(directions_.row<double>(series),
                             unwrapped_.row<double>(series).begin(),
                             [&](double direction) { return sweep.next(direction); });
    }
    fit_next(stage, {samples.x, unwrapped_.view(), samples.slopes}, execution);
  }

  SeriesFit series(Index index) const override {
    SeriesFit fit = next->series(index);
    Rewrapper rewrap = rewrapper(index);
    for (std::size_t i = 0; i < fit.y.size(); ++i)
      fit.y[i] = rewrap(std::get<X>(fit.x[i]), fit.y[i]);
    return fit;
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override {
    const OwnedRows results(Type::f64, targets.out.layout());
    next->evaluate({targets.at, results.writable(), targets.options}, execution, found);
    for (Index series = 0; series < size(); ++series) {
      const std::span<double> row = results.row<double>(series);
      targets.out.type() == Type::f32 ? write<float>(row, series, targets)
                                      : write<double>(row, series, targets);
    }
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    Verification result = next->check(constraints, execution);
    for (Violation& violation : result.violations) {
      violation.value = math::wrapped(violation.value, turn_);
    }
    return result;
  }

  Reference reference(Index series) const override {
    return [this, at = next->reference(series)](axis::Exact q, const EvaluateOptions& options) {
      const Expected unwrapped = at(q, options);
      if (options.derivative > 0) return unwrapped;
      // The fit is in f64, whatever the results' precision.
      const axis::Exact scale = unwrapped.scale * axis::eps_of(Type::f64) / axis::eps_of(y_type_);
      return Expected{unwrapped.value, std::max<axis::Exact>(scale, turn_), turn_};
    };
  }

  double integral(Index /*series*/, axis::Exact /*a*/, axis::Exact /*b*/,
                  Backend /*backend*/) const override {
    core::refuse("circular cannot go with integrate: directions do not add up");
  }

  std::vector<Crossing> crossings(Index series, double level) const override {
    if (report.status[series] != Status::ok) return {};
    std::vector<Crossing> found;
    const auto meets = [&](double turns) {
      const std::vector<Crossing> own = next->crossings(series, math::wrapped(level, turn_) + turns * turn_);
      found.insert(found.end(), own.begin(), own.end());
      return !own.empty();
    };
    // The level recurs at every turn. Beyond the samples, a curve that misses one misses the rest.
    const auto [least, most] = std::ranges::minmax(unwrapped_.row<double>(series));
    const double lowest = std::floor(least / turn_);
    for (double turns = lowest; meets(turns) || turns * turn_ <= most;) ++turns;
    for (double turns = lowest - 1; meets(turns);) --turns;
    std::sort(found.begin(), found.end(),
              [](const Crossing& a, const Crossing& b) { return a.from < b.from; });
    return found;
  }

 private:
  /// Wraps one series' results, each from the sample before its target. It is quickest on targets
  /// in order.
  struct Rewrapper {
    double operator()(X q, double result) {
      const Index last = std::ssize(x) - 1;
      if (i < last && q >= x[i + 1]) ++i;
      if (q < x[i] || (i < last && q >= x[i + 1]))
        i = math::last_knot_before(x.data(), last + 1, q);
      // A result that is the next sample, as a step's may be, keeps that sample's bits.
      const Index from = i < last && result == unwrapped[i + 1] && q > x[i] ? i + 1 : i;
      return math::rewrapped(result, unwrapped[from], directions[from], turn);
    }

    std::span<const X> x;
    const double* unwrapped;
    const double* directions;
    double turn;
    Index i = 0;
  };

  Rewrapper rewrapper(Index series) const {
    return {x_.row<X>(series), unwrapped_.row<double>(series).data(),
            directions_.row<double>(series).data(), turn_};
  }

  template <class T>
  void write(std::span<const double> results, Index series, const core::Targets& targets) const {
    const core::OutputRow<T> out(targets.out, series);
    if (report.status[series] != Status::ok || targets.options.derivative > 0) {
      for (Index j = 0; j < std::ssize(results); ++j) out[j] = math::rounded<T>(results[j]);
      return;
    }
    const core::Row<X> at(targets.at, series);
    Rewrapper rewrap = rewrapper(series);
    for (Index j = 0; j < std::ssize(results); ++j) {
      const T direction = math::rounded<T>(rewrap(at[j], results[j]));
      out[j] = direction >= rewrap.turn ? T(0) : direction;  // f32 may round up to the turn.
    }
  }

  double turn_;
  Type y_type_;  ///< The caller's.
  OwnedRows x_, directions_, unwrapped_;
};

class UnwrapStage final : public PointStage {
 public:
  UnwrapStage(const core::Job& job, NextStage next)
      : turn_(*job.options.circular), y_type_(job.y_type), next_(std::move(next)) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    if (samples.x.type() == Type::i64) {
      return std::make_unique<UnwrappedCurves<std::int64_t>>(turn_, y_type_, *next_, samples,
                                                             execution);
    }
    return std::make_unique<UnwrappedCurves<double>>(turn_, y_type_, *next_, samples, execution);
  }

 private:
  double turn_;
  Type y_type_;
  NextStage next_;
};

}  // namespace

NextStage unwrap_stage(const core::Job& job, NextStage next) {
  return std::make_unique<UnwrapStage>(job, std::move(next));
}

}  // namespace ratspline::stages
