// Verifies a host spline on the GPU, a chunk at a time.
#include <algorithm>

#include "core/shapes.hpp"
#include "cuda/backend.hpp"
#include "cuda/upload.hpp"
#include "kernels/primitives.hpp"

namespace ratspline::cuda {
namespace {

struct Arrays {
  Verdict* series;
  Index* violated_count;
  Index* violated;  ///< Knots.
  Index round;      ///< How many of them `findings` has room for.
  math::Finding* findings;
  Verdict* intervals;
  kernels::Scratch scratch;
};

Arrays lay_out(StreamSlot& slot, Index count, Index knots, std::size_t budget) {
  const std::size_t scratch = kernels::scratch_bytes(count, knots);
  const auto most = static_cast<Index>(budget / 2 / sizeof(math::Finding) / math::condition_count);
  const Index round = std::min(knots, most);
  return slot.data.lay_out([&](Arena& arena) {
    return Arrays{arena.take<Verdict>(count),
                  arena.take<Index>(1),
                  arena.take<Index>(knots),
                  round,
                  arena.take<math::Finding>(round * math::condition_count),
                  arena.take<Verdict>(knots),
                  {arena.take_bytes(scratch), scratch}};
  });
}

/// Violations are rare, so their places are found by testing those intervals once more.
template <class T>
void collect_witnesses(const kernels::Proof<T>& proof, const Arrays& a, Index first_series,
                       const StreamSlot& slot, std::vector<math::Witness>& witnesses) {
  const Index violated = *slot.data.host(a.violated_count);
  slot.data.download(a.violated, violated, slot.stream);
  for (Index first = 0; first < violated; first += a.round) {
    const Index count = std::min(a.round, violated - first);
    kernels::find_witnesses(proof, a.violated + first, count, a.findings, slot.stream);
    slot.data.download(a.findings, count * math::condition_count, slot.stream);
    slot.stream.wait();
    const math::Finding* finding = slot.data.host(a.findings);
    for (Index k = first; k < first + count; ++k) {
      const kernels::Element place = kernels::element_among(
          slot.curves.host(proof.offsets), proof.curves.count, slot.data.host(a.violated)[k]);
      for (int condition = 0; condition < math::condition_count; ++condition, ++finding) {
        if (finding->verdict != Verdict::violated) continue;
        witnesses.push_back(
            {first_series + place.series, place.index, condition, finding->t, finding->u});
      }
    }
  }
}

template <class X, class T>
cpu::Verdicts verify_model(const cpu::Model<X, T>& model, const Constraints& constraints,
                           const Execution& execution) {
  const math::Shapes<T> shapes = core::shapes_of<T>(constraints);
  const FittedRange<X, T> all{model.batch, 0, std::ssize(model.batch.extents)};
  const auto bytes_of = [&](Index s) {
    return curve_bytes<T>(model.recipe.scheme, all.knots_before(s + 1) - all.knots_before(s));
  };
  const Type axis = type_of<X>;
  cpu::Verdicts found{std::vector<Verdict>(all.end), {}};
  Chunks chunks(execution.device);
  for (Index begin = 0, end = 0; begin < all.end; begin = end) {
    core::Threads(execution).throw_if_stopped();
    end = chunks.end_of(begin, all.end, bytes_of);
    StreamSlot& slot = chunks.next(bytes_of(begin));
    const Parcel<T> parcel =
        upload<X, T>({model.batch, begin, end}, model.recipe, {&axis, 1}, slot.curves, slot.stream);
    const kernels::Proof<T> proof{parcel.curves(axis), shapes, parcel.offsets, parcel.knots};
    const Index count = end - begin;
    const Arrays a = lay_out(slot, count, proof.knots, chunks.budget());
    kernels::verify_intervals(proof, a.intervals, slot.stream);
    kernels::worst_of_each(a.intervals, proof.offsets, count, a.series, a.scratch, slot.stream);
    kernels::select_violated(a.intervals, proof.knots, a.violated, a.violated_count, a.scratch,
                             slot.stream);
    slot.data.download(a.series, count, slot.stream);
    slot.data.download(a.violated_count, 1, slot.stream);
    slot.deliver = [&found, &slot, proof, a, begin, count] {
      std::copy_n(slot.data.host(a.series), count, found.series.begin() + begin);
      collect_witnesses(proof, a, begin, slot, found.witnesses);
    };
  }
  chunks.finish();
  return found;
}

}  // namespace

cpu::Verdicts verify(const cpu::AnyModel& fitted, const Constraints& constraints,
                     const Execution& execution) {
  return std::visit([&](const auto& model) { return verify_model(model, constraints, execution); },
                    fitted);
}

}  // namespace ratspline::cuda
