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
    const bool narrow = targets.out.type() == Type::f32;
    const OwnedRows wide = narrow ? OwnedRows(Type::f64, targets.out.layout()) : OwnedRows();
    const MutableView results = narrow ? wide.writable() : targets.out;
    next->evaluate({targets.at, results, targets.options}, execution, found);
    for (Index series = 0; series < size(); ++series) {
      const core::OutputRow<double> row(results, series);
      narrow ? write<float>(row, series, targets) : write<double>(row, series, targets);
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
      const std::vector<Crossing> own =
          next->crossings(series, math::wrapped(level, turn_) + turns * turn_);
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
    RS_INLINE double operator()(X q, double result) {
      if (!(q >= low && q < high)) enter(q);
      // A result that is the next sample, as a step's may be, keeps that sample's bits.
      if (result == next_unwrapped && q > low) [[unlikely]]
        return directions[i + 1];
      return math::rewrapped(result, unwrapped[i], directions[i], turn);
    }

    RS_INLINE void enter(X q) {
      const Index last = std::ssize(x) - 1;
      const bool is_next = i + 1 < last && q >= x[i + 1] && q < x[i + 2];
      i = is_next ? i + 1 : math::last_knot_before(x.data(), last + 1, q);
      low = x[i];
      high = i < last ? x[i + 1] : std::numeric_limits<X>::max();
      next_unwrapped = i < last ? unwrapped[i + 1] : math::missing<double>;
    }

    std::span<const X> x;
    const double* unwrapped;
    const double* directions;
    double turn;
    Index i = 0;  ///< The interval of the last target, which runs from `low` to `high`.
    X low = 0;
    X high = 0;
    double next_unwrapped = 0;
  };

  Rewrapper rewrapper(Index series) const {
    return {x_.row<X>(series), unwrapped_.row<double>(series).data(),
            directions_.row<double>(series).data(), turn_};
  }

  template <class T>
  void write(const core::OutputRow<double> results, Index series,
             const core::Targets& targets) const {
    const core::OutputRow<T> out(targets.out, series);
    const core::Row<X> at(targets.at, series);
    if (report.status[series] != Status::ok || targets.options.derivative > 0) {
      for (Index j = 0; j < at.size(); ++j) out[j] = math::rounded<T>(results[j]);
      return;
    }
    Rewrapper rewrap = rewrapper(series);
    for (Index j = 0; j < at.size(); ++j) {
      const auto direction = static_cast<T>(rewrap(at[j], results[j]));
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
