// `resample` to text: a block of groups at a time, so that memory does not grow with the output.
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/intervals.hpp"
#include "formats/text/writer.hpp"

namespace ratspline::cli {
namespace {

// Enough values to share among threads; few enough that the buffers are soon used again.
constexpr Index block_values = 1 << 19;

Index count_rows(const formats::Batch& batch, const GroupTargets& targets) {
  Index rows = 0;
  Index longest = 0;
  for (Index group = 0; group < batch.groups(); ++group) {
    rows += targets.count(group);
    longest = std::max(longest, targets.count(group));
  }
  if (longest > max_targets / batch.columns() || rows > max_text_values / batch.columns()) {
    throw formats::Error(
        "the targets (--step, --points or --at) would give {} rows of {}; the limits are {} "
        "values, and {} for one --by group",
        rows, core::counted(batch.columns(), "value"), max_text_values, max_targets);
  }
  return rows;
}

/// Some groups' targets and results.
struct Block {
  formats::Batch results;
  formats::Positions evaluated{};  // One row if the results share x.
  std::vector<Index> offsets{};    // Otherwise these are its rows.

  [[nodiscard]] View targets() const {
    const View all = formats::view_of(evaluated);
    return results.shared_x ? all : View(all.data(), all.type(), Layout::ragged(offsets));
  }
};

/// Returns the new length.
Index append(formats::Positions& list, const formats::Positions& more) {
  const auto insert = [&]<class List>(List& to) {
    to.insert(to.end(), std::get<List>(more).begin(), std::get<List>(more).end());
    return std::ssize(to);
  };
  return std::visit(insert, list);
}

/// Makes `block` hold the targets of the groups from `first` on, and room for their results.
void next_block(const formats::Batch& batch, const GroupTargets& targets, Index first,
                Block& block) {
  const Index columns = batch.columns();
  formats::Batch& results = block.results;
  results.keys.clear();
  results.offsets.assign(1, 0);
  results.shared_x = true;
  for (Index group = first; group < batch.groups(); ++group) {
    const Index count = targets.count(group);
    if (group > first && results.offsets.back() + count * columns > block_values) break;
    if (!targets.same(group, first)) results.shared_x = false;
    results.keys.push_back(batch.keys[group]);
    for (Index i = 0; i < columns; ++i) results.offsets.push_back(results.offsets.back() + count);
  }
  std::visit([&](auto& y) { y.resize(results.offsets.back()); }, results.y);

  for (formats::Positions* list : {&results.x, &block.evaluated}) {
    std::visit([](auto& x) { x.clear(); }, *list);
  }
  block.offsets.assign(1, 0);
  for (Index group = first; group < first + (results.shared_x ? 1 : results.groups()); ++group) {
    const Targets own = targets.make(group);
    for (Index i = 0; i < (results.shared_x ? 1 : columns); ++i) {
      append(results.x, own.x);
      block.offsets.push_back(append(block.evaluated, own.evaluated));
    }
  }
}

void evaluate_block(const Request& request, const Job& job, Index first_series, Block& block,
                    Summary& summary) {
  formats::Batch& results = block.results;
  const Samples samples = job.batch.samples(first_series, first_series + results.size());
  const View values = results.samples().y;
  const Report report =
      resample(samples, block.targets(), formats::view_of(results.y, values.layout()), job.options,
               request.evaluate, request.execution);
  summary.lap("resample", results.offsets.back());
  summary.add(report, [&](Problem problem) {
    problem.series += first_series;
    return describe(job.batch, problem);
  });
  if (!request.validate) return;
  const Spline spline = fit(samples, job.options, request.execution);
  summary.add(spline.validate(block.targets(), values, request.evaluate, request.execution),
              [&](Index series) { return results.name(series); });
  summary.lap("validate", results.offsets.back());
}

}  // namespace

int run_resample(const Request& request, const Job& job, const GroupTargets& targets,
                 Summary& summary) {
  const formats::Batch& batch = job.batch;
  const Index rows = count_rows(batch, targets);
  const int decimals = batch.time ? targets.decimals(*batch.time) : 0;

  Block block{{batch.source, batch.key_names, {}, batch.x_name, batch.value_names, batch.time}};
  formats::Batch& results = block.results;
  std::visit([&]<class X>(const X&) { block.evaluated = results.x = X(); }, batch.x);
  std::visit([&]<class Y>(const Y&) { results.y = Y(); }, batch.y);
  formats::TextOutput output(request.output);
  formats::Progress progress("resampling", rows);
  for (Index group = 0; group < batch.groups(); group += results.groups()) {
    next_block(batch, targets, group, block);
    evaluate_block(request, job, group * batch.columns(), block, summary);
    if (group == 0) formats::write_header(output, results);
    formats::write_rows(output, results, decimals, progress);
    summary.lap("write", results.offsets.back());
  }
  output.commit();
  summary.lap("write", 0);
  if (rows == 0) {
    formats::note(fmt::format("warning: no {} lies within the range of x; see --step and --from",
                              target_word(request.fit.values)));
  }
  return summary.finish(core::counted(rows, "row") + " written");
}

}  // namespace ratspline::cli
