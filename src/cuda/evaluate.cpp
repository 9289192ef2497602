// Evaluates host arrays on the GPU. The host fits, a chunk at a time where it keeps no spline.
#include <algorithm>

#include "core/rows.hpp"
#include "cuda/backend.hpp"
#include "cuda/upload.hpp"

namespace ratspline::cuda {
namespace {

/// The points of a chunk: whole series, or a slice of the targets of one.
struct Slice {
  Index length(Index series) const { return std::min(out.length(series) - first, most); }
  Index count() const { return end - begin; }

  const Layout& out;
  Index begin;
  Index end;
  Index first;
  Index most;
};

/// Brings results from their pinned buffer, where they lie as `rows` says, to the caller's array.
template <class T>
void deliver(const T* results, const Layout& rows, const Slice& slice, const MutableView& out,
             const core::Threads& threads) {
  const Index stride = slice.out.stride();
  T* const data = static_cast<T*>(out.data()) + slice.first * stride;
  if (rows.stride() == 1) {
    threads.for_series(rows.count(), core::total_of(rows), [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) {
        const T* const from = results + rows.start(k);
        T* const to = data + slice.out.start(slice.begin + k);
        if (stride == 1) {
          std::copy_n(from, rows.length(k), to);
        } else {
          for (Index j = 0; j < rows.length(k); ++j) to[j * stride] = from[j];
        }
      }
    });
    return;
  }
  std::vector<Index> starts(rows.count());
  for (Index k = 0; k < rows.count(); ++k) starts[k] = slice.out.start(slice.begin + k);
  threads.for_series(rows.length(0), core::total_of(rows), [&](Index begin, Index end) {
    const T* from = results + begin * rows.stride();
    for (Index j = begin; j < end; ++j) {
      for (const Index start : starts) data[start + j * stride] = *from++;
    }
  });
}

template <class E, class X>
void pack_targets(const View& targets, const Slice& slice, Index rows, void* buffer) {
  E* out = static_cast<E*>(buffer);
  for (Index series = slice.begin; series < slice.begin + rows; ++series) {
    const core::Row<X> row(targets, series);
    const Index end = slice.first + slice.length(series);
    for (Index j = slice.first; j < end; ++j) *out++ = static_cast<E>(row[j]);
  }
}

template <class X, class T>
class Evaluator {
 public:
  Evaluator(const core::OwnedRecipe<T>& recipe, Type x_type, const core::Targets& targets,
            const Execution& execution, core::Reporter& reporter)
      : recipe_(recipe),
        targets_(targets),
        axis_(kernels::axis_type(x_type, type_of<T>, targets.at.type(), recipe.rules.x_unit)),
        shared_(targets.at.layout().count() == 1),
        threads_(execution),
        reporter_(reporter),
        chunks_(execution.device) {}

  /// `samples(series)` is at least its number of knots, and `part_of(begin, end)` fits if need be.
  template <class SampleCount, class PartOf>
  void run(const SampleCount& samples, const PartOf& part_of) {
    const Layout& out = targets_.out.layout();
    const std::size_t point_bytes = sizeof(T) + (shared_ ? 0 : sizeof(X));
    const auto knot_bytes = [&](Index s) { return curve_bytes<T>(recipe_.scheme, samples(s)); };
    for (Index begin = 0, end = 0; begin < out.count(); begin = end) {
      // Shared targets travel with each chunk, and count as its first series' own.
      end = chunks_.end_of(begin, out.count(), [&](Index series) {
        const std::size_t each = series == begin ? sizeof(T) + sizeof(X) : point_bytes;
        return knot_bytes(series) + out.length(series) * each;
      });
      FittedRange<X, T> part = part_of(begin, end);
      refuse_outside(part, begin);
      const bool alone = end == begin + 1;
      const Index points = core::total_of(out, begin, end);
      const Index most = alone ? chunks_.budget() / (sizeof(T) + sizeof(X)) : points;
      for (Index first = 0; first < points; first += most) {
        threads_.throw_if_stopped();
        send(part, {out, begin, end, first, most}, chunks_.next(knot_bytes(begin)));
      }
    }
    chunks_.finish();
  }

 private:
  void refuse_outside(FittedRange<X, T>& part, Index first_series) {
    if (targets_.options.outside != Outside::error) return;
    for (Index k = 0; k < part.end - part.begin; ++k) {
      const math::Stored<X, T> s = part.batch.view()[part.begin + k];
      part.left_out.push_back(
          s.size > 0 &&
          core::refuse_outside(targets_.at, first_series + k, s.x[0], s.x[s.size - 1], reporter_));
    }
  }

  /// How a slice's results lie on the GPU: as in the caller's array, without its holes.
  Layout result_rows(const Slice& slice, Index* offsets) const {
    if (!shared_ && slice.out.offsets() != nullptr) {
      offsets[0] = 0;
      for (Index k = 0; k < slice.count(); ++k) {
        offsets[k + 1] = offsets[k] + slice.length(slice.begin + k);
      }
      return Layout::ragged({offsets, offsets + slice.count() + 1});
    }
    const Index shape[] = {slice.length(slice.begin), slice.count()};
    if (kernels::DeviceLayout(slice.out).interleaved()) return Layout::along(shape, 0);
    return Layout::rows(shape[1], shape[0]);
  }

  void send(const FittedRange<X, T>& part, const Slice& slice, StreamSlot& slot) {
    Parcel<T>& parcel = parcels_[&slot];
    if (slot.holds != slice.begin) {
      parcel = upload(part, recipe_, {&axis_, 1}, slot.curves, slot.stream);
      slot.holds = slice.begin;
    }
    const Index length = slice.length(slice.begin);
    const Index points =
        slice.count() == 1 ? length : core::total_of(slice.out, slice.begin, slice.end);
    struct Arrays {
      Index* offsets;
      void* targets;
      T* results;
    };
    const Arrays a = slot.data.lay_out([&](Arena& arena) {
      return Arrays{arena.take<Index>(slice.count() + 1),
                    arena.take(shared_ ? length : points, axis_), arena.take<T>(points)};
    });
    const Layout rows = result_rows(slice, slot.data.host(a.offsets));
    const Index* const offsets = rows.offsets() != nullptr ? a.offsets : nullptr;
    const Index target_rows = shared_ ? 1 : slice.count();
    const auto pack = axis_ == Type::f32 ? pack_targets<float, X> : pack_targets<X, X>;
    pack(targets_.at, slice, target_rows, slot.data.host(a.targets));
    slot.data.upload(a.results, slot.stream);

    const Layout at = offsets != nullptr ? rows : Layout::rows(target_rows, length);
    kernels::evaluate<T>({parcel.curves(axis_),
                          {a.targets, axis_, kernels::DeviceLayout(at, offsets)},
                          {a.results, kernels::DeviceLayout(rows, offsets)},
                          targets_.options},
                         slot.stream);
    slot.data.download(a.results, points, slot.stream);
    slot.deliver = [this, results = slot.data.host(a.results), rows, slice] {
      deliver(results, rows, slice, targets_.out, threads_);
    };
  }

  const core::OwnedRecipe<T>& recipe_;
  const core::Targets& targets_;
  const Type axis_;
  const bool shared_;
  const core::Threads threads_;
  core::Reporter& reporter_;
  Chunks chunks_;
  std::map<const StreamSlot*, Parcel<T>> parcels_;
};

}  // namespace

void evaluate(const cpu::AnyModel& fitted, const core::Targets& targets, const Execution& execution,
              core::Reporter& reporter) {
  std::visit(
      [&]<class X, class T>(const cpu::Model<X, T>& model) {
        const FittedRange<X, T> all{model.batch, 0, 0};
        Evaluator<X, T>(model.recipe, model.x_type, targets, execution, reporter)
            .run([&](Index s) { return all.knots_before(s + 1) - all.knots_before(s); },
                 [&](Index begin, Index end) {
                   return FittedRange<X, T>{model.batch, begin, end};
                 });
      },
      fitted);
}

template <class X, class T>
void resample(const Samples& samples, const core::OwnedRecipe<T>& recipe,
              const core::Targets& targets, const Execution& execution, core::Reporter& reporter) {
  cpu::FittedBatch<X, T> batch;
  Evaluator<X, T>(recipe, samples.x.type(), targets, execution, reporter)
      .run([&](Index series) { return samples.y.layout().length(series); },
           [&](Index begin, Index end) {
             cpu::fit(samples, begin, end, recipe, core::Threads(execution), batch, reporter);
             return FittedRange<X, T>{batch, 0, end - begin};
           });
}

#define RS_INSTANTIATE(X, T)                                                                   \
  template void resample<X>(const Samples&, const core::OwnedRecipe<T>&, const core::Targets&, \
                            const Execution&, core::Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cuda
