#include "api/arguments.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "cuda/backend.hpp"
#include "math/piece.hpp"

namespace ratspline::api {
namespace {

const char* name_of(Type type) {
  return type == Type::f32 ? "f32" : type == Type::f64 ? "f64" : "i64";
}

void check_data(const View& view, const char* name) {
  if (core::total_of(view.layout()) == 0) return;
  if (view.data() == nullptr) core::refuse(name, " has elements but no data");
  if (reinterpret_cast<std::uintptr_t>(view.data()) % core::size_of(view.type()) != 0) {
    core::refuse(name, " is not aligned to its element size");
  }
}

/// `rows` has one row or one per series of `batch`, and each is as long as its series' row there.
void check_rows(const View& rows, const char* name, const View& batch, const char* batch_name,
                bool may_share, bool may_list_edges = false) {
  const Layout& layout = rows.layout();
  const Index count = batch.layout().count();
  if (layout.count() != count && !(may_share && layout.count() == 1)) {
    core::refuse(name, " has ", layout.count(), " rows, but ", batch_name, " has ", count);
  }
  const bool ragged = layout.offsets() != nullptr || batch.layout().offsets() != nullptr;
  for (Index series = 0; series < (ragged ? count : std::min<Index>(count, 1)); ++series) {
    const Index length = core::length_of(layout, series);
    const Index excess = length - batch.layout().length(series);
    if (excess == 0 || (excess == 1 && may_list_edges)) continue;
    core::refuse("series ", series, " has ", length, " elements in ", name, ", but ",
                 batch.layout().length(series), " in ", batch_name);
  }
  check_data(rows, name);
}

}  // namespace

void check_samples(const Samples& samples) {
  if (samples.y.type() == Type::i64) core::refuse("y must be f32 or f64, not i64");
  check_data(samples.y, "y");
  check_rows(samples.x, "x", samples.y, "y", true);
  if (samples.starts.layout().count() > 0 || samples.ends.layout().count() > 0) {
    for (const auto& [view, name] :
         {std::pair(&samples.starts, "starts"), std::pair(&samples.ends, "ends")}) {
      if (view->layout().count() == 0)
        core::refuse("starts and ends go together, but there are no ", name);
      if (view->type() != samples.x.type()) {
        core::refuse(name, " are ", name_of(view->type()), ", but x is ",
                     name_of(samples.x.type()));
      }
      check_rows(*view, name, samples.y, "y", true);
    }
  }
  if (samples.slopes.layout().count() == 0) return;
  if (samples.slopes.type() != samples.y.type()) {
    core::refuse("slopes are ", name_of(samples.slopes.type()), ", but y is ",
                 name_of(samples.y.type()));
  }
  check_rows(samples.slopes, "slopes", samples.y, "y", false);
}

void check_targets(const View& targets, const View& results, const char* name, Index count,
                   Type x_type, Type y_type, Values values) {
  if ((targets.type() == Type::i64) != (x_type == Type::i64)) {
    core::refuse("the targets are ", name_of(targets.type()), ", but x is ", name_of(x_type));
  }
  if (results.type() != y_type) {
    core::refuse(name, " is ", name_of(results.type()), ", but y is ", name_of(y_type));
  }
  if (results.layout().count() != count) {
    core::refuse(name, " has ", results.layout().count(), " rows, but there are ", count,
                 " series");
  }
  check_data(results, name);
  check_rows(targets, "targets", results, name, true, values != Values::instant);
}

void check_apart(const MutableView& out, std::initializer_list<const View*> inputs) {
  const auto bytes = [](const View& view) {
    const auto [first, last] = view.layout().span();
    const auto base = reinterpret_cast<std::uintptr_t>(view.data());
    return std::pair(base + first * core::size_of(view.type()),
                     base + last * core::size_of(view.type()));
  };
  const auto [begin, end] = bytes(readable(out));
  if (begin == end) return;
  if (static_cast<Index>(end - begin) / core::size_of(out.type()) < core::total_of(out.layout())) {
    core::refuse("out has elements that share their memory");
  }
  for (const View* input : inputs) {
    if (input->layout().count() == 0) continue;
    const auto [from, to] = bytes(*input);
    if (from < to && from < end && begin < to) core::refuse("out overlaps an input");
  }
}

void check_options(const EvaluateOptions& options) {
  if (options.derivative < 0 || options.derivative > math::max_derivative) {
    core::refuse("derivative must be from 0 to ", math::max_derivative, ", not ",
                 options.derivative);
  }
}

void check_options(const Execution& execution) {
  if (execution.threads < 0) core::refuse("threads cannot be negative");
  if (execution.device < 0) core::refuse("device cannot be negative");
  cuda::use_gpu(execution, {});
}

}  // namespace ratspline::api
