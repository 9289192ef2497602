#include "stages/totals/totals.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "core/words.hpp"
#include "stages/comparison.hpp"
#include "stages/owned_rows.hpp"
#include "stages/totals/convert.hpp"
#include "stages/totals/verify.hpp"

namespace ratspline::stages::totals {
namespace {

template <class T>
void scatter(const Delivery& from, const MutableView& out) {
  const Index stride = out.layout().stride();
  T* rows[group_size];
  for (Index k = 0; k < from.group.count; ++k) {
    rows[k] = static_cast<T*>(out.data()) + out.layout().start(from.group.first + k);
  }
  // The series of a cube lie side by side, and take whole cache lines between them.
  const Index together = stride == 1 ? 1 : group_size;
  for (Index begin = 0; begin < from.group.count; begin += together) {
    const Index end = std::min(begin + together, from.group.count);
    for (std::size_t j = 0; j < from.slots.size(); ++j) {
      const auto [column, position] = from.slots[j];
      // Their lines lie too far apart for the processor to foresee.
      if (together > 1 && j + 8 < from.slots.size()) {
        for (const Index k : {begin, (begin + end) / 2, end - 1}) {
          __builtin_prefetch(rows[k] + from.slots[j + 8].position * stride, 1);
        }
      }
      for (Index k = begin; k < end; ++k) {
        rows[k][position * stride] = math::rounded<T>(from.values[k * from.pitch + column]);
      }
    }
  }
}

void write(const IntervalBatch& batch, const core::Targets& targets, const Execution& execution,
           Report& report) {
  const auto deliver = [&](const Delivery& delivery) {
    (targets.out.type() == Type::f32 ? scatter<float> : scatter<double>)(delivery, targets.out);
  };
  convert(batch, {targets.at, targets.out.layout(), targets.options, false, deliver},
          on_cpu_by_default(execution), report);
}

/// A piece takes only its neighbours to fit, so the samples are all that is kept.
class StoredTotals final : public FittedStage {
 public:
  StoredTotals(const Samples& samples, const RateSetup& setup, const Execution& execution)
      : samples_(samples, {0, samples.y.layout().count()}), batch_(samples_.samples(), setup) {
    report = fresh_report(samples);
    batch_.screen(core::Threads(execution), report);
  }

  SeriesFit series(Index index) const override {
    return report.status[index] == Status::ok ? describe(batch_, index) : SeriesFit();
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override {
    write(batch_, targets, execution, found);
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    return verify(batch_, report, constraints, on_cpu_by_default(execution));
  }

  Validation validate(const View& targets, const View& results, const EvaluateOptions& options,
                      const Execution& execution) const override {
    Comparison comparison(results.type());
    const auto compare = [&](const Delivery& exact) {
      for (Index k = 0; k < exact.group.count; ++k) {
        const Index series = exact.group.first + k;
        const core::Row<double> row(results, series);
        for (const auto [column, j] : exact.slots) {
          const Index at = k * exact.pitch + column;
          comparison.add(series, j, row[j], {exact.values[at], exact.scales[at]});
        }
      }
    };
    Report found = report;
    convert(batch_, {targets, results.layout(), options, true, compare},
            {Backend::reference, execution.threads, 0, execution.stop}, found);
    return comparison.worst();
  }

  std::vector<double> integrate(axis::Exact a, axis::Exact b,
                                const Execution& execution) const override {
    return core::with_types(batch_.samples().x.type(), Type::f64, [&]<class X, class T>() {
      const X edges[] = {axis::nearest<X>(a), axis::nearest<X>(b)};
      return integrate_between(edges, execution);
    });
  }

  std::vector<std::vector<Crossing>> solve(double /*level*/,
                                           const Execution& /*execution*/) const override {
    core::refuse("values ", core::word_for(batch_.setup().options.values, core::value_words),
                 " cannot go with solve: a result stands for an interval, not for a point");
  }

 private:
  std::vector<double> integrate_between(const View& edges, const Execution& execution) const {
    const axis::ExactRow row(edges, 0);
    const axis::Exact length = row[1] - row[0];
    std::vector<double> integrals(batch_.size(), math::missing<double>);
    if (length == 0) {
      for (Index k = 0; k < batch_.size(); ++k) {
        if (report.status[k] == Status::ok) integrals[k] = 0;
      }
    } else if (std::isfinite(length)) {
      Report found = report;
      write(batch_, {edges, {integrals.data(), Layout::rows(batch_.size(), 1)}, {}}, execution,
            found);
      const axis::Exact factor = batch_.setup().totals() ? std::copysign(1.0L, length)
                                                         : length * batch_.setup().options.x_unit;
      for (double& integral : integrals) integral = math::rounded<double>(integral * factor);
    }
    return integrals;
  }

  OwnedSamples samples_;
  IntervalBatch batch_;
};

class TotalsStage final : public Stage {
 public:
  explicit TotalsStage(const core::Job& job) : setup_(job) {}

  std::unique_ptr<const FittedStage> fit(const Samples& samples,
                                         const Execution& execution) const override {
    return std::make_unique<StoredTotals>(samples, setup_, execution);
  }

  Report resample(const Samples& samples, const core::Targets& targets,
                  const Execution& execution) const override {
    const IntervalBatch batch(samples, setup_);
    Report report = fresh_report(samples);
    batch.screen(core::Threads(execution), report);
    write(batch, targets, execution, report);
    return report;
  }

 private:
  RateSetup setup_;
};

}  // namespace

std::unique_ptr<const Stage> stage(const core::Job& job) {
  return std::make_unique<TotalsStage>(job);
}

}  // namespace ratspline::stages::totals
