#include "formats/netcdf/stream.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "cf/coordinates.hpp"
#include "core/options.hpp"
#include "formats/netcdf/batches.hpp"
#include "formats/netcdf/codes.hpp"
#include "formats/netcdf/edit.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// What the slabs of one variable share.
struct Route {
  StreamContext& context;
  const Step& step;
  std::size_t variable;  // In the output.
  SeriesReader reader;
  Encoding encoding;  // Of the output.
  SeriesNames names;
  bool unwraps = false;
};

class SlabBlock final : public Block {
 public:
  explicit SlabBlock(Route& route)
      : route_(route),
        type_(route.step.type),
        restores_(route.context.targets == nullptr && route.step.same_encoding) {}

  void read(const Box& box, const std::optional<View>& at) {
    const StreamContext& context = route_.context;
    const std::size_t along = route_.reader.along();
    route_.reader.read(box, slab_);
    if (restores_) route_.reader.values().read(box, original_);
    samples = slab_.samples;
    if (route_.step.action == Action::follow) samples.starts = samples.ends = {};
    if (route_.unwraps) cf::unwrap_longitudes({slab_.y.data(), type_, samples.y.layout()});
    targets = at;
    box_ = box;
    if (at) box_.count[along] = view_of(context.targets->x).layout().length(0);
    results = {results_.reserve(product(box_.count) * size_of(stored_as(type_))), type_,
               Layout::along(box_.count, static_cast<int>(along))};
    context.timings.lap("read", product(box.count));
  }

  void encode() override {
    const Encoding& encoding = route_.encoding;
    const Index count = product(box_.count);
    const bool in_place = encoding.stored() == stored_as(type_) && targets;
    stored_ = in_place ? results_.data() : encoded_.reserve(count * size_of(encoding.stored()));
    if (slab_.code_book) {
      const std::span codes(static_cast<const double*>(results_.data()), count);
      encode_codes(*slab_.code_book, encoding, codes, stored_);
    } else {
      encoding.encode(results_.data(), count, type_, stored_);
    }
    new_values_ = count;
    if (!targets) with_samples([&](const auto* y) { merge_filled(y); });
  }

  void write() override {
    StreamContext& context = route_.context;
    context.output.write(route_.variable, box_, stored_);
    context.progress.advance(product(box_.count));
    if (route_.step.action == Action::fit) context.new_values += new_values_;
  }

  SeriesRef locate(Index series) override {
    located_ = batch_of(route_.context.source, slab_, series, route_.names.name(box_, series));
    return {located_, 0};
  }

 private:
  template <class Visit>
  void with_samples(Visit visit) const {
    void* values = slab_.y.data();
    type_ == Type::f32 ? visit(static_cast<float*>(values)) : visit(static_cast<double*>(values));
  }

  /// Counts the filled holes. Where the encoding stays, copies only those into the original, so
  /// that every other stored number stays as it was, such as which of the missing values it is.
  template <class T>
  void merge_filled(const T* y) {
    const Index size = size_of(route_.encoding.stored());
    const auto* values = static_cast<const T*>(results_.data());
    const auto* stored = static_cast<const std::byte*>(stored_);
    auto* original = static_cast<std::byte*>(original_.data());
    Index filled = 0;
    for (Index i = 0, count = product(box_.count); i < count; ++i) {
      if (!std::isnan(y[i]) || std::isnan(values[i])) continue;
      ++filled;
      if (original != nullptr) std::memcpy(original + i * size, stored + i * size, size);
    }
    new_values_ = filled;
    if (restores_) stored_ = original;
  }

  Route& route_;
  Type type_;
  bool restores_;
  Slab slab_;
  Box box_;          // In the output.
  Buffer original_;  // The input's stored numbers, if `restores_`.
  Buffer results_;
  Buffer encoded_;  // Unused where the results have the stored type.
  void* stored_ = nullptr;
  Index new_values_ = 0;
  Batch located_;
};

class VariableStream final : public BlockStream {
 public:
  VariableStream(StreamContext& context, const Step& step, std::size_t variable)
      : route_{context,
               step,
               variable,
               {context.source, step.column, step.type},
               Encoding(context.output.schema().variables[variable]),
               {context.source, step.column.variable}},
        blocks_{SlabBlock(route_), SlabBlock(route_)} {
    fit = context.fit;
    evaluate = context.request.evaluate;
    stage = "compute";
    overlaps = step.slabs.size() > 1;
    auxiliary = step.action == Action::follow;
    if (context.targets != nullptr) {
      // Another coordinate has a value at each stamp, even where the data are over intervals.
      const bool at_stamps = auxiliary && fit.values != Values::instant;
      targets_ = view_of(at_stamps ? context.targets->x : context.targets->evaluated);
    }
    if (auxiliary) {
      const cf::Following rule =
          cf::following(for_cf(route_.reader.values().variable()),
                        context.source.axis.seconds.has_value(), fit, evaluate);
      fit = core::options_of_axis(context.fit);
      fit.duplicates = rule.duplicates;
      evaluate = {.outside = rule.outside};
      route_.unwraps = rule.unwraps;
    }
    if (step.slabs.size() > 0) route_.reader.prepare(step.slabs, context.scratch);
  }

  Block* next() override {
    const Slabs& slabs = route_.step.slabs;
    if (next_slab_ == slabs.size()) return nullptr;
    SlabBlock& block = blocks_[next_slab_ % 2];
    block.read(slabs[next_slab_++], targets_);
    return &block;
  }

 private:
  Route route_;
  std::array<SlabBlock, 2> blocks_;
  std::optional<View> targets_;
  Index next_slab_ = 0;
};

}  // namespace

std::unique_ptr<BlockStream> stream_variable(StreamContext& context, const Step& step,
                                             std::size_t variable) {
  return std::make_unique<VariableStream>(context, step, variable);
}

}  // namespace ratspline::formats::netcdf
