#include "api/totals/totals.hpp"

#include <algorithm>

#include "api/arguments.hpp"
#include "api/by_reference.hpp"
#include "api/totals/convert.hpp"
#include "api/totals/verify.hpp"

namespace ratspline::api::totals {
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

void write(const Batch& batch, const core::Targets& targets, const Execution& execution,
           Report& report) {
  const auto deliver = [&](const Delivery& delivery) {
    (targets.out.type() == Type::f32 ? scatter<float> : scatter<double>)(delivery, targets.out);
  };
  convert(batch, {targets.at, targets.out.layout(), targets.options, false, deliver}, execution,
          report);
}

/// A copy of a view's rows.
class Copy {
 public:
  explicit Copy(const View& from) {
    if (from.type() == Type::i64) {
      take<std::int64_t>(from);
    } else if (from.type() == Type::f32) {
      take<float>(from);
    } else {
      take<double>(from);
    }
  }

  View view;

 private:
  template <class E>
  void take(const View& from) {
    const Layout& layout = from.layout();
    E* const data = elements_.emplace<std::vector<E>>(core::total_of(layout)).data();
    for (Index row = 0; row < layout.count(); ++row) {
      core::Row<E>(from, row).copy(0, layout.length(row), data + core::total_of(layout, 0, row));
    }
    for (Index row = 0; layout.offsets() != nullptr && row <= layout.count(); ++row) {
      offsets_.push_back(core::total_of(layout, 0, row));
    }
    view = {data, offsets_.empty() ? Layout::rows(layout.count(), layout.length(0))
                                   : Layout::ragged(offsets_)};
  }

  std::variant<std::vector<std::int64_t>, std::vector<float>, std::vector<double>> elements_;
  std::vector<Index> offsets_;
};

/// A piece takes only its neighbours to fit, so the samples are all that is kept.
class Kept final : public Layer {
 public:
  Kept(const Samples& samples, const FitOptions& options, const Execution& execution,
       Report& report)
      : x_(samples.x),
        y_(samples.y),
        starts_(samples.starts),
        ends_(samples.ends),
        batch_({x_.view, y_.view, samples.slopes, starts_.view, ends_.view}, options) {
    batch_.screen(core::Threads(execution), report);
    report_ = report;
  }

  const FitOptions& options() const override { return batch_.rules().options; }

  SeriesFit series(Index index) const override {
    return report_.status[index] == Status::ok ? describe(batch_, index) : SeriesFit();
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& report) const override {
    write(batch_, targets, execution, report);
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    return verify(batch_, report_, constraints, execution);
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
    Report report = report_;
    convert(batch_, {targets, results.layout(), options, true, compare},
            {Backend::reference, execution.threads, 0, execution.stop}, report);
    return comparison.worst();
  }

  std::vector<double> integrate(Coordinate a, Coordinate b,
                                const Execution& execution) const override {
    return with_types(x_.view.type(), Type::f64, [&]<class X, class T>() {
      const X edges[] = {std::get<X>(axis::coordinate_of(axis::exact_of(a), type_of<X>)),
                         std::get<X>(axis::coordinate_of(axis::exact_of(b), type_of<X>))};
      return integrate_between(edges, execution);
    });
  }

  std::vector<std::vector<Crossing>> solve(double /*level*/,
                                           const Execution& /*execution*/) const override {
    core::refuse("values ", name_of(options().values),
                 " cannot go with solve: a result stands for an interval, not for a point");
  }

 private:
  std::vector<double> integrate_between(const View& edges, const Execution& execution) const {
    const axis::ExactRow row(edges, 0);
    const axis::Exact length = row[1] - row[0];
    std::vector<double> integrals(batch_.size(), math::missing<double>);
    if (length == 0) {
      for (Index k = 0; k < batch_.size(); ++k) {
        if (report_.status[k] == Status::ok) integrals[k] = 0;
      }
    } else if (std::isfinite(length)) {
      Report report = report_;
      write(batch_, {edges, {integrals.data(), Layout::rows(batch_.size(), 1)}, {}}, execution,
            report);
      const axis::Exact factor =
          batch_.rules().totals() ? std::copysign(1.0L, length) : length * options().x_unit;
      for (double& integral : integrals) integral = math::rounded<double>(integral * factor);
    }
    return integrals;
  }

  Copy x_, y_, starts_, ends_;
  Batch batch_;
  Report report_;
};

}  // namespace

std::shared_ptr<const Layer> fit(const Samples& samples, const FitOptions& options,
                                 const Execution& execution, Report& report) {
  return std::make_shared<const Kept>(samples, options, execution, report);
}

void resample(const Samples& samples, const FitOptions& options, const core::Targets& targets,
              const Execution& execution, Report& report) {
  const Batch batch(samples, options);
  batch.screen(core::Threads(execution), report);
  write(batch, targets, execution, report);
}

}  // namespace ratspline::api::totals
