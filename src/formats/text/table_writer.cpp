#include "formats/text/table_writer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/text/input.hpp"
#include "formats/text/writer.hpp"

namespace ratspline::formats {
namespace {

// Enough values to share among threads; few enough that the buffers are soon used again.
constexpr Index block_values = 1 << 19;

/// All columns take the same options, and a block is written before the next is made, so a table's
/// writer is its own only stream and block.
class TableWriter : public ResultWriter, protected BlockStream, protected Block {
 public:
  BlockStream* next_stream() final { return std::exchange(begun_, true) ? nullptr : this; }

 protected:
  TableWriter(const FileRequest& request, const Batch& batch, const FitOptions& options)
      : batch_(batch), output_(request.output) {
    fit = options;
    evaluate = request.evaluate;
  }

  const Batch& batch_;
  TextOutput output_;

 private:
  bool begun_ = false;
};

Index count_rows(const Batch& batch, const GroupTargets& targets) {
  Index rows = 0;
  for (Index group = 0; group < batch.groups(); ++group) rows += targets.count(group);
  if (rows > max_text_values / batch.columns()) {
    throw Error(
        "the targets (--step, --points or --at) would give {} rows of {}; the limit is {} values",
        rows, core::counted(batch.columns(), "value"), max_text_values);
  }
  return rows;
}

/// Returns the new length.
Index append_positions(Positions& list, const Positions& more) {
  const auto insert = [&]<class List>(List& to) {
    to.insert(to.end(), std::get<List>(more).begin(), std::get<List>(more).end());
    return std::ssize(to);
  };
  return std::visit(insert, list);
}

class TargetsWriter final : public TableWriter {
 public:
  TargetsWriter(const FileRequest& request, const Batch& batch, const FitOptions& options,
                GroupTargets group_targets, Index rows, Timings& timings)
      : TableWriter(request, batch, options),
        group_targets_(std::move(group_targets)),
        rows_(rows),
        decimals_(batch.time ? group_targets_.decimals(*batch.time) : 0),
        table_{batch.source, batch.key_names, {}, batch.x_name, batch.value_names, batch.time},
        progress_("resampling", rows),
        timings_(timings) {
    stage = "resample";
    table_.code_books = batch.code_books;
    std::visit([&]<class X>(const X&) { evaluated_ = table_.x = X(); }, batch.x);
    std::visit([&]<class Y>(const Y&) { table_.y = Y(); }, batch.y);
  }

  Written commit() override {
    output_.commit();
    if (rows_ == 0) {
      note(fmt::format("warning: no {} lies within the range of x; see --step and --from",
                       target_word(fit.values)));
    }
    return {rows_, "row"};
  }

 private:
  Block* next() override {
    first_group_ += table_.groups();
    if (first_group_ == batch_.groups()) return nullptr;
    take_groups();
    make_targets();
    const Index first = first_group_ * batch_.columns();
    samples = batch_.samples(first, first + table_.size());
    results = view_of(table_.y, table_.samples().y.layout());
    timings_.lap(stage, 0);
    return this;
  }

  void take_groups() {
    const Index columns = batch_.columns();
    table_.keys.clear();
    table_.offsets.assign(1, 0);
    table_.shared_x = true;
    for (Index group = first_group_; group < batch_.groups(); ++group) {
      const Index count = group_targets_.count(group);
      if (group > first_group_ && table_.offsets.back() + count * columns > block_values) break;
      if (!group_targets_.same(group, first_group_)) table_.shared_x = false;
      table_.keys.push_back(batch_.keys[group]);
      for (Index i = 0; i < columns; ++i) table_.offsets.push_back(table_.offsets.back() + count);
    }
    std::visit([&](auto& y) { y.resize(table_.offsets.back()); }, table_.y);
  }

  void make_targets() {
    const bool shared = table_.shared_x;
    for (Positions* list : {&table_.x, &evaluated_}) std::visit([](auto& x) { x.clear(); }, *list);
    offsets_.assign(1, 0);
    for (Index group = 0; group < (shared ? 1 : table_.groups()); ++group) {
      const Targets own = group_targets_.make(first_group_ + group);
      for (Index i = 0; i < (shared ? 1 : batch_.columns()); ++i) {
        append_positions(table_.x, own.x);
        offsets_.push_back(append_positions(evaluated_, own.evaluated));
      }
    }
    const View all = view_of(evaluated_);
    targets = shared ? all : View(all.data(), all.type(), Layout::ragged(offsets_));
  }

  void write() override {
    if (first_group_ == 0) write_header(output_, table_);
    write_rows(output_, table_, decimals_, progress_);
  }

  SeriesRef locate(Index series) override {
    return {batch_, first_group_ * batch_.columns() + series};
  }

  GroupTargets group_targets_;
  Index rows_;
  int decimals_;
  Index first_group_ = 0;
  Batch table_;                 // The block's rows, as they are written.
  Positions evaluated_;         // Its targets as the library takes them.
  std::vector<Index> offsets_;  // Their rows, unless all series share one.
  Progress progress_;
  Timings& timings_;
};

Index count_holes(const Reals& values) {
  const auto count = [](const auto& y) {
    return std::ranges::count_if(y, [](auto value) { return std::isnan(value); });
  };
  return std::visit(count, values);
}

class SamplesWriter final : public TableWriter {
 public:
  SamplesWriter(const FileRequest& request, const Batch& batch, const FitOptions& options,
                WriteValues write_values)
      : TableWriter(request, batch, options), values_(batch.y), write_(std::move(write_values)) {
    stage = "fill";
    samples = batch.samples();
    results = view_of(values_, samples.y.layout());
  }

  Written commit() override {
    output_.commit();
    const Index left = count_holes(values_);
    return {.count = count_holes(batch_.y) - left, .left_missing = left};
  }

 private:
  Block* next() override { return std::exchange(taken_, true) ? nullptr : this; }

  void write() override {
    if (write_) return write_(output_, values_);
    Batch table = batch_;
    table.y = values_;
    Progress progress("writing", table.offsets.back() / table.columns());
    write_header(output_, table);
    write_rows(output_, table, 0, progress);
  }

  SeriesRef locate(Index series) override { return {batch_, series}; }

  Reals values_;
  WriteValues write_;
  bool taken_ = false;
};

}  // namespace

bool wants_text(const std::string& output) {
  return output.empty() || output == "/dev/stdout" || format_named(output) == &text_format;
}

std::unique_ptr<ResultWriter> write_at_targets(const FileRequest& request, const Batch& batch,
                                               const FitOptions& fit, GroupTargets targets,
                                               Timings& timings) {
  const Index rows = count_rows(batch, targets);
  return std::make_unique<TargetsWriter>(request, batch, fit, std::move(targets), rows, timings);
}

std::unique_ptr<ResultWriter> write_at_samples(const FileRequest& request, const Batch& batch,
                                               const FitOptions& fit, WriteValues write) {
  return std::make_unique<SamplesWriter>(request, batch, fit, std::move(write));
}

}  // namespace ratspline::formats
