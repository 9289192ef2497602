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

Arrays lay_out(Lane& lane, Index count, Index knots, std::size_t budget) {
  const std::size_t scratch = kernels::scratch_bytes(count, knots);
  const auto most = static_cast<Index>(budget / 2 / sizeof(math::Finding) / math::condition_count);
  const Index round = std::min(knots, most);
  return lane.data.lay_out([&](Arena& arena) {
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
                       const Lane& lane, std::vector<math::Witness>& witnesses) {
  const Index violated = *lane.data.host(a.violated_count);
  lane.data.download(a.violated, violated, lane.stream);
  for (Index first = 0; first < violated; first += a.round) {
    const Index count = std::min(a.round, violated - first);
    kernels::find_witnesses(proof, a.violated + first, count, a.findings, lane.stream);
    lane.data.download(a.findings, count * math::condition_count, lane.stream);
    lane.stream.wait();
    const math::Finding* finding = lane.data.host(a.findings);
    for (Index k = first; k < first + count; ++k) {
      const kernels::Element place = kernels::element_among(
          lane.curves.host(proof.offsets), proof.curves.count, lane.data.host(a.violated)[k]);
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
  const Part<X, T> all{model.batch, 0, std::ssize(model.batch.extents)};
  const auto bytes_of = [&](Index s) {
    return curve_bytes<T>(model.recipe.scheme, all.knots_before(s + 1) - all.knots_before(s));
  };
  const Type axis = type_of<X>;
  cpu::Verdicts found{std::vector<Verdict>(all.end), {}};
  Chunks chunks(execution.device);
  for (Index begin = 0, end = 0; begin < all.end; begin = end) {
    core::Threads(execution).throw_if_stopped();
    end = chunks.end_of(begin, all.end, bytes_of);
    Lane& lane = chunks.next(bytes_of(begin));
    const Parcel<T> parcel =
        upload<X, T>({model.batch, begin, end}, model.recipe, {&axis, 1}, lane.curves, lane.stream);
    const kernels::Proof<T> proof{parcel.curves(axis), shapes, parcel.offsets, parcel.knots};
    const Index count = end - begin;
    const Arrays a = lay_out(lane, count, proof.knots, chunks.budget());
    kernels::verify_intervals(proof, a.intervals, lane.stream);
    kernels::worst_of_each(a.intervals, proof.offsets, count, a.series, a.scratch, lane.stream);
    kernels::select_violated(a.intervals, proof.knots, a.violated, a.violated_count, a.scratch,
                             lane.stream);
    lane.data.download(a.series, count, lane.stream);
    lane.data.download(a.violated_count, 1, lane.stream);
    lane.deliver = [&found, &lane, proof, a, begin, count] {
      std::copy_n(lane.data.host(a.series), count, found.series.begin() + begin);
      collect_witnesses(proof, a, begin, lane, found.witnesses);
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
