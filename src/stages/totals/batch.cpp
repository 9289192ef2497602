#include "stages/totals/batch.hpp"

#include <algorithm>
#include <numeric>

#include "clean/tidy.hpp"
#include "cpu/cpu.hpp"
#include "math/admissible.hpp"

namespace ratspline::stages::totals {
namespace {

constexpr Index screened_together = 1024;

template <class T>
void gather(const View& y, const axis::Stamps& all, std::span<const Index> stamps, Group group,
            double* values) {
  const Index stride = y.layout().stride();
  const Index pitch = std::ssize(stamps);
  const T* rows[group_size];
  for (Index k = 0; k < group.count; ++k) {
    rows[k] = static_cast<const T*>(y.data()) + y.layout().start(group.first + k);
  }
  // Eight series at a time read whole cache lines of a cube, and keep few lines open.
  for (Index begin = 0; begin < group.count; begin += 8) {
    const Index end = std::min(begin + 8, group.count);
    for (Index c = 0; c < pitch; ++c) {
      const bool space = stamps[c] < 0;
      const Index at = space ? 0 : all.position(stamps[c]) * stride;
      for (Index k = begin; k < end; ++k) {
        values[k * pitch + c] = space ? math::missing<double> : rows[k][at];
      }
    }
  }
}

double merged(const core::Row<double>& y, const axis::Stamps& stamps, Index i,
              Duplicates duplicates) {
  std::vector<double> values;
  for (Index copy = 0; copy < stamps.copies(i); ++copy) {
    const double value = y[stamps.position(i, copy)];
    if (!std::isnan(value)) values.push_back(value);
  }
  if (values.empty()) return math::missing<double>;
  std::vector<double> x(values.size());
  clean::Columns<double, double> columns{std::ssize(x), x.data(), values.data()};
  return clean::sort_and_merge(columns, duplicates) ? math::infinity<double> : values[0];
}

/// What the samples of one series have shown so far.
struct Screening {
  bool has_values = false;
  Index bad_stamp = -1;
  double bad_value = 0;
  Index repaired = 0;
  double largest_repair = 0;
};

class Screen {
 public:
  Screen(const IntervalBatch& batch, const axis::Cells& cells) : batch_(batch), cells_(cells) {
    const bool narrow = batch.samples().y.type() == Type::f32;
    largest_ = narrow ? math::largest_sample<float> : math::largest_sample<double>;
    // A total is divided by the length of its interval.
    if (batch.setup().totals() && cells.narrowest() < 1) {
      largest_ =
          std::min(largest_, static_cast<double>(math::largest_sample<double> * cells.narrowest()));
    }
  }

  void look(std::span<const double> values, Index first_stamp, Screening& found) const {
    const math::RateLimits& limits = batch_.setup().limits;
    const double low = std::max(limits.min, -largest_);
    const double high = std::min(limits.max, largest_);
    bool has_values = false;
    for (Index c = 0; c < std::ssize(values) && found.bad_stamp < 0; ++c) {
      const double value = values[c];
      has_values |= !std::isnan(value);
      if (!(value < low || value > high)) continue;
      if (batch_.setup().options.repair && std::abs(value) <= largest_) {
        ++found.repaired;
        found.largest_repair = std::max({found.largest_repair, low - value, value - high});
      } else {
        found.bad_stamp = first_stamp + c;
        found.bad_value = value;
      }
    }
    found.has_values |= has_values;
  }

  std::optional<Problem> problem(Index series, const Screening& found) const {
    const axis::Stamps& stamps = cells_.stamps();
    const core::Row<double> y(batch_.samples().y, series);
    for (const Index at : stamps.left_out()) {
      if (std::isnan(stamps.row()[at]) || std::isnan(y[at])) continue;
      return Problem{series,          Status::invalid,
                     "x is infinite", static_cast<double>(stamps.row()[at]),
                     y[at],           at};
    }
    if (found.bad_stamp >= 0) return bad_sample(series, y, found);
    if (!found.has_values || !cells_.fault()) return {};
    Problem problem = *cells_.fault();
    problem.series = series;
    problem.value = y[problem.sample];
    return problem;
  }

 private:
  Problem bad_sample(Index series, const core::Row<double>& y, const Screening& found) const {
    const axis::Stamps& stamps = cells_.stamps();
    const Index i = found.bad_stamp;
    math::Shapes<double> bounds;
    bounds.min = batch_.setup().limits.min;
    bounds.max = batch_.setup().limits.max;
    const char* cause = math::sample_fault<double>({found.bad_value, {0, 0}}, bounds);
    Problem problem{series, Status::invalid,
                    cause != nullptr ? cause : "the sample is too large for this precision",
                    axis::coordinate_of(stamps[i], batch_.samples().x.type()), found.bad_value};
    for (Index copy = 0; copy < stamps.copies(i); ++copy) {
      const Index at = stamps.position(i, copy);
      if (std::isnan(y[at])) continue;
      if (problem.sample < 0 || y[at] == found.bad_value) problem.sample = at;
      if (y[at] == y[problem.sample] || batch_.setup().options.duplicates != Duplicates::error)
        continue;
      return {series, Status::invalid, "x repeats with a different value", problem.x, y[at],
              at,     problem.sample};
    }
    return problem;
  }

  const IntervalBatch& batch_;
  const axis::Cells& cells_;
  double largest_;
};

}  // namespace

IntervalBatch::IntervalBatch(const Samples& samples, const RateSetup& setup)
    : samples_(samples), setup_(setup) {
  const auto is_shared = [](const View& view) { return view.layout().count() <= 1; };
  if (size() > 0 && is_shared(samples.x) && is_shared(samples.starts) && is_shared(samples.ends)) {
    shared_ = cells(0);
  }
}

std::shared_ptr<const axis::Cells> IntervalBatch::cells(Index series) const {
  return shared_ ? shared_ : std::make_shared<const axis::Cells>(samples_, series, setup_.spacing);
}

void IntervalBatch::load(const axis::Cells& cells, std::span<const Index> stamps, Group group,
                         std::vector<double>& values) const {
  const Index pitch = std::ssize(stamps);
  values.resize(group.count * pitch);
  const auto read = samples_.y.type() == Type::f32 ? gather<float> : gather<double>;
  read(samples_.y, cells.stamps(), stamps, group, values.data());
  for (Index c = 0; c < pitch; ++c) {
    if (stamps[c] < 0 || cells.stamps().copies(stamps[c]) == 1) continue;
    for (Index k = 0; k < group.count; ++k) {
      values[k * pitch + c] = merged({samples_.y, group.first + k}, cells.stamps(), stamps[c],
                                     setup_.options.duplicates);
    }
  }
}

void IntervalBatch::screen(const core::Threads& threads, Report& report) const {
  core::Reporter reporter(report);

  const auto screen_group = [&](Group group, std::vector<Index>& stamps,
                                std::vector<double>& values) {
    const std::shared_ptr<const axis::Cells> own = cells(group.first);
    const Screen screen(*this, *own);
    Screening found[group_size];
    for (Index first = 0; first < own->stamps().size(); first += screened_together) {
      threads.throw_if_stopped();
      stamps.resize(std::min(screened_together, own->stamps().size() - first));
      std::iota(stamps.begin(), stamps.end(), first);
      load(*own, stamps, group, values);
      for (Index k = 0; k < group.count; ++k) {
        screen.look({values.data() + k * stamps.size(), stamps.size()}, first, found[k]);
      }
    }
    for (Index k = 0; k < group.count; ++k) {
      if (const auto problem = screen.problem(group.first + k, found[k])) {
        reporter.fail(*problem);
      } else if (!found[k].has_values) {
        reporter.empty(group.first + k);
      } else {
        reporter.repaired(found[k].repaired, found[k].largest_repair);
      }
    }
  };
  for_ranges(true, core::total_of(samples_.y.layout()), threads,
             [&](Index begin, Index end, Index step) {
               std::vector<Index> stamps;
               std::vector<double> values;
               for (Index first = begin; first < end; first += step) {
                 screen_group({first, std::min(step, end - first)}, stamps, values);
               }
             });
}

}  // namespace ratspline::stages::totals
