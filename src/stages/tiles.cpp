#include "stages/tiles.hpp"

#include <algorithm>
#include <mutex>

#include "core/rows.hpp"
#include "core/threads.hpp"
#include "stages/owned_rows.hpp"

namespace ratspline::stages {
namespace {

/// Calls body(k) for each of `count` tiles. The GPU takes them one at a time.
template <class Body>
void for_tiles(Index count, Execution execution, const Body& body) {
  if (execution.backend == Backend::cuda) execution.threads = 1;
  const core::Threads threads(execution);
  threads.for_parts(count, 1, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      threads.throw_if_stopped();
      body(k);
    }
  });
}

/// The rows of some series: where they lie if that is one row, which may be very long; else copied.
class TileRows {
 public:
  TileRows(const View& all, const Region& region) {
    const Layout& layout = all.layout();
    if (layout.count() == 0 || (layout.count() > 1 && region.count > 1)) {
      copy_ = OwnedRows(all, region);
      view = copy_.view();
      return;
    }
    const Index row = core::row_of(layout, region.first);
    const Index length = std::clamp(layout.length(row), region.begin, region.end) - region.begin;
    const Index start = length > 0 ? layout.start(row) + region.begin * layout.stride() : 0;
    view = {static_cast<const std::byte*>(all.data()) + start * core::size_of(all.type()),
            all.type(), Layout::row(length, layout.stride())};
  }

  View view;

 private:
  OwnedRows copy_;
};

/// Some consecutive series of a batch, fitted.
struct Tile {
  Tile(const PointStage& stage, const Samples& samples, const Region& region,
       const Execution& execution)
      : first(region.first),
        curves(stage.fit_points({TileRows(samples.x, region).view, TileRows(samples.y, region).view,
                                 TileRows(samples.slopes, region).view},
                                execution)) {}

  /// Adds how the fit went to the batch's report.
  void add_to(Report& report) const {
    const Report& own = curves->report;
    std::copy(own.status.begin(), own.status.end(), report.status.begin() + first);
    for (const Problem& problem : own.problems)
      report.problems.emplace_back(problem).series += first;
    report.less_smooth_knots += own.less_smooth_knots;
    report.repaired += own.repaired;
    report.largest_repair = std::max(report.largest_repair, own.largest_repair);
    if (own.smoothing_spans.empty()) return;
    report.smoothing_spans.resize(report.status.size(), math::missing<double>);
    std::ranges::copy(own.smoothing_spans, report.smoothing_spans.begin() + first);
  }

  /// Returns the problems that Outside::error adds.
  std::vector<Problem> evaluate(const core::Targets& targets, const Execution& execution,
                                core::Reporter& reporter) const {
    const Index count = curves->size();
    std::vector<Problem> refused;
    Index longest = 0;
    for (Index k = 0; k < count; ++k) {
      const auto problem = curves->refusal(k, targets.at, first + k, targets.options.outside);
      if (problem) refused.push_back(*problem);
      longest = std::max(longest, targets.out.layout().length(first + k));
    }
    // A slice's results stay in L2. But each slice sends all the knots to the GPU again, or has
    // the reference rebuild them, so there they are longer.
    const bool on_cpu = execution.backend == Backend::cpu;
    const Index length = std::max<Index>((on_cpu ? 1 << 15 : 1 << 20) / count, 64);
    const core::Threads threads(on_cpu ? execution.threads : 1);
    threads.for_parts((longest + length - 1) / length, 2, [&](Index from, Index to) {
      for (Index k = from; k < to; ++k) {
        reporter.took(
            evaluate_slice(targets, {first, count, k * length, (k + 1) * length}, execution));
      }
    });
    for (const Problem& problem : refused) blank(targets.out, problem.series);
    reporter.took(curves->report.paths);
    return refused;
  }

  PathSet evaluate_slice(const core::Targets& targets, const Region& slice,
                         const Execution& execution) const {
    const TileRows at(targets.at, slice);
    const OwnedRows results(targets.out.type(), targets.out.layout(), slice);
    EvaluateOptions options = targets.options;
    if (options.outside == Outside::error) options.outside = Outside::missing;
    Report found;
    curves->evaluate({at.view, results.writable(), options}, execution, found);
    results.copy_to(targets.out, slice);
    return found.paths;
  }

  static void blank(const MutableView& out, Index series) {
    core::with_types(Type::f64, out.type(), [&]<class X, class T>() {
      const core::OutputRow<T> row(out, series);
      for (Index j = 0; j < out.layout().length(series); ++j) row[j] = math::missing<T>;
    });
  }

  Index first;
  std::unique_ptr<const PointCurves> curves;
};

class TiledCurves final : public PointCurves {
 public:
  TiledCurves(const PointStage& stage, const std::vector<Region>& regions, const Samples& samples,
              const Execution& execution)
      : tiles_(regions.size()) {
    for_tiles(std::ssize(tiles_), execution,
              [&](Index k) { tiles_[k].emplace(stage, samples, regions[k], execution); });
    report = fresh_report(samples);
    knots = core::total_of(samples.y.layout());
    for (const auto& tile : tiles_) tile->add_to(report);
  }

  SeriesFit series(Index index) const override {
    const auto [curves, k] = find(index);
    return curves.series(k);
  }

  void evaluate(const core::Targets& targets, const Execution& asked,
                Report& found) const override {
    const Execution execution = on_cpu_by_default(asked);
    found.backend = execution.backend;
    core::Reporter reporter(found);
    for_tiles(std::ssize(tiles_), execution, [&](Index k) {
      for (const Problem& problem : tiles_[k]->evaluate(targets, execution, reporter)) {
        reporter.fail(problem);
      }
    });
  }

  Verification check(const Constraints& constraints, const Execution& asked) const override {
    const Execution execution = on_cpu_by_default(asked);
    std::vector<Verification> parts(tiles_.size());
    for_tiles(std::ssize(tiles_), execution,
              [&](Index k) { parts[k] = tiles_[k]->curves->check(constraints, execution); });
    Verification all{.backend = execution.backend};
    for (std::size_t k = 0; k < parts.size(); ++k) {
      all.verdicts.insert(all.verdicts.end(), parts[k].verdicts.begin(), parts[k].verdicts.end());
      for (const Violation& violation : parts[k].violations) {
        all.violations.emplace_back(violation).series += tiles_[k]->first;
      }
    }
    return all;
  }

  std::optional<math::Range<axis::Exact>> ends(Index series) const override {
    const auto [curves, k] = find(series);
    return curves.ends(k);
  }

  Reference reference(Index series) const override {
    const auto [curves, k] = find(series);
    return curves.reference(k);
  }

  double integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const override {
    const auto [curves, k] = find(series);
    return curves.integral(k, a, b, backend);
  }

  std::vector<Crossing> crossings(Index series, double level) const override {
    const auto [curves, k] = find(series);
    return curves.crossings(k, level);
  }

 private:
  /// The curves that hold a series, and its number among them.
  std::pair<const PointCurves&, Index> find(Index series) const {
    const auto after = std::partition_point(
        tiles_.begin(), tiles_.end(), [&](const auto& tile) { return tile->first <= series; });
    return {*after[-1]->curves, series - after[-1]->first};
  }

  std::vector<std::optional<Tile>> tiles_;
};

class TileStage final : public PointStage {
 public:
  TileStage(Index extra_knots, NextStage next)
      : extra_knots_(extra_knots), next_(std::move(next)) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    return std::make_unique<TiledCurves>(*next_, regions_of(samples, execution), samples,
                                         execution);
  }

  Report resample(const Samples& samples, const core::Targets& targets,
                  const Execution& asked) const override {
    const Execution execution = on_cpu_by_default(asked);
    const std::vector<Region> regions = regions_of(samples, execution);
    Report report = fresh_report(samples);
    report.backend = execution.backend;
    {
      core::Reporter reporter(report);
      std::mutex mutex;
      for_tiles(std::ssize(regions), execution, [&](Index k) {
        const Tile tile(*next_, samples, regions[k], execution);
        const std::vector<Problem> refused = tile.evaluate(targets, execution, reporter);
        const std::lock_guard lock(mutex);
        tile.add_to(report);
        for (const Problem& problem : refused) reporter.fail(problem);
      });
    }
    return report;
  }

 private:
  std::vector<Region> regions_of(const Samples& samples, const Execution& execution) const {
    // A tile's arrays fit in L2, unless it must pay for a call to the GPU.
    const Index most_knots = execution.backend == Backend::cuda ? 1 << 18 : 1 << 14;
    constexpr Index overhead = 16;  // What a series costs besides its knots, in knots.
    const Layout& y = samples.y.layout();
    std::vector<Region> regions;
    Index knots = most_knots;
    for (Index series = 0; series < y.count(); ++series) {
      const Index own = y.length(series) + extra_knots_ + overhead;
      knots += own;
      if (knots > most_knots) {
        regions.push_back({series});
        knots = own;
      }
      ++regions.back().count;
    }
    return regions;
  }

  Index extra_knots_;
  NextStage next_;
};

}  // namespace

NextStage tile_stage(Index extra_knots, NextStage next) {
  return std::make_unique<TileStage>(extra_knots, std::move(next));
}

}  // namespace ratspline::stages
