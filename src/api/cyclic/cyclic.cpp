#include "api/cyclic/cyclic.hpp"

#include <algorithm>

#include "api/cyclic/chunk.hpp"

namespace ratspline::api::cyclic {
namespace {

/// Where each chunk begins, and then the number of series.
std::vector<Index> chunk_starts(const Layout& y, const Rules& rules, Backend backend) {
  // A chunk's arrays fit in the second cache, unless it must pay for a call to the GPU.
  const Index most_knots = backend == Backend::cuda ? 1 << 18 : 1 << 14;
  std::vector<Index> starts;
  Index knots = most_knots;
  for (Index series = 0; series < y.count(); ++series) {
    const Index own = y.length(series) + 2 * rules.margin + 16;
    knots += own;
    if (knots <= most_knots) continue;
    starts.push_back(series);
    knots = own;
  }
  starts.push_back(y.count());
  return starts;
}

/// Calls body(chunk) for each of `count` chunks. The GPU takes them one at a time.
template <class Body>
void for_chunks(Index count, const Execution& execution, const Body& body) {
  Execution outer = execution;
  if (execution.backend == Backend::cuda) outer.threads = 1;
  const core::Threads threads(outer);
  threads.for_parts(count, 1, [&](Index begin, Index end) {
    for (Index chunk = begin; chunk < end; ++chunk) {
      threads.throw_if_stopped();
      body(chunk);
    }
  });
}

template <class X>
class Kept final : public Layer {
 public:
  Kept(const Samples& samples, const FitOptions& options, const Execution& execution,
       Report& report)
      : rules_(samples, options),
        starts_(chunk_starts(samples.y.layout(), rules_, execution.backend)),
        chunks_(starts_.size() - 1) {
    for_chunks(std::ssize(chunks_), execution, [&](Index k) {
      chunks_[k] = std::make_unique<Chunk<X>>(samples, starts_[k], starts_[k + 1] - starts_[k],
                                              rules_, execution);
    });
    const core::Reporter puts_in_order(report);
    for (const auto& chunk : chunks_) chunk->tell(report);
  }

  const FitOptions& options() const override { return rules_.options; }

  SeriesFit series(Index index) const override {
    const auto after = std::upper_bound(starts_.begin(), starts_.end(), index);
    return chunks_[after - starts_.begin() - 1]->series(index);
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& report) const override {
    report.backend = execution.backend;
    core::Reporter reporter(report);
    for_chunks(std::ssize(chunks_), execution, [&](Index k) {
      for (const Problem& problem : chunks_[k]->evaluate(targets, execution))
        reporter.fail(problem);
    });
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    rules_.check_for_directions(constraints);
    std::vector<Verification> parts(chunks_.size());
    for_chunks(std::ssize(chunks_), execution,
               [&](Index k) { parts[k] = chunks_[k]->check(constraints, execution); });
    Verification all{.backend = execution.backend};
    for (const Verification& part : parts) {
      all.verdicts.insert(all.verdicts.end(), part.verdicts.begin(), part.verdicts.end());
      all.violations.insert(all.violations.end(), part.violations.begin(), part.violations.end());
    }
    return all;
  }

  Validation validate(const View& targets, const View& results, const EvaluateOptions& options,
                      const Execution& execution) const override {
    Comparison comparison(rules_.y_type);
    for_chunks(std::ssize(chunks_), execution, [&](Index k) {
      chunks_[k]->validate(targets, results, options, core::Threads(execution), comparison);
    });
    return comparison.worst();
  }

  std::vector<double> integrate(Coordinate a, Coordinate b,
                                const Execution& execution) const override {
    if (rules_.turn > 0)
      core::refuse("circular cannot go with integrate: directions do not add up");
    const auto on_axis = [](const Coordinate& x) {
      return axis::exact_of(axis::coordinate_of(axis::exact_of(x), type_of<X>));
    };
    return for_each_series<double>(execution, [&](const Chunk<X>& chunk, Index series) {
      return chunk.integrate(series, on_axis(a), on_axis(b), execution.backend);
    });
  }

  std::vector<std::vector<Crossing>> solve(double level,
                                           const Execution& execution) const override {
    return for_each_series<std::vector<Crossing>>(
        execution, [&](const Chunk<X>& chunk, Index series) { return chunk.solve(series, level); });
  }

 private:
  template <class Result, class Compute>
  std::vector<Result> for_each_series(const Execution& execution, const Compute& compute) const {
    std::vector<Result> results(starts_.back());
    for_chunks(std::ssize(chunks_), execution, [&](Index k) {
      for (Index series = starts_[k]; series < starts_[k + 1]; ++series)
        results[series] = compute(*chunks_[k], series);
    });
    return results;
  }

  Rules rules_;
  std::vector<Index> starts_;
  std::vector<std::unique_ptr<const Chunk<X>>> chunks_;
};

template <class X>
void resample_chunks(const Samples& samples, const Rules& rules, const core::Targets& targets,
                     const Execution& execution, Report& report) {
  const std::vector<Index> starts = chunk_starts(samples.y.layout(), rules, execution.backend);
  core::Reporter reporter(report);
  std::mutex mutex;
  for_chunks(std::ssize(starts) - 1, execution, [&](Index k) {
    const Chunk<X> chunk(samples, starts[k], starts[k + 1] - starts[k], rules, execution);
    const std::vector<Problem> refusals = chunk.evaluate(targets, execution);
    const std::lock_guard lock(mutex);
    chunk.tell(report);
    for (const Problem& problem : refusals) reporter.fail(problem);
  });
}

}  // namespace

std::shared_ptr<const Layer> fit(const Samples& samples, const FitOptions& options,
                                 const Execution& execution, Report& report) {
  if (samples.x.type() == Type::i64) {
    return std::make_shared<const Kept<std::int64_t>>(samples, options, execution, report);
  }
  return std::make_shared<const Kept<double>>(samples, options, execution, report);
}

void resample(const Samples& samples, const FitOptions& options, const core::Targets& targets,
              const Execution& execution, Report& report) {
  report.backend = execution.backend;
  const auto run =
      samples.x.type() == Type::i64 ? resample_chunks<std::int64_t> : resample_chunks<double>;
  run(samples, Rules(samples, options), targets, execution, report);
}

}  // namespace ratspline::api::cyclic
