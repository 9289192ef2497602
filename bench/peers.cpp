#include "bench/peers.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <stdexcept>

#include "core/rows.hpp"
#include "core/threads.hpp"

#ifdef RATSPLINE_HAS_GSL
#include <gsl/gsl_interp.h>
#endif
#ifdef RATSPLINE_HAS_BOOST
#include <cmath>
using std::isnan;  // Boost 1.74's pchip.hpp calls it unqualified.
#include <boost/math/interpolators/pchip.hpp>
#endif
#ifdef RATSPLINE_HAS_MKL
#include <mkl_df.h>
#endif

namespace ratspline::bench {
namespace {

/// `count` series, one after the other in y and out, on one x and one row of rising targets.
struct Tile {
  Index count, samples, targets;
  const double *x, *y, *q;
  double* out;
};

/// Sorts the targets into bins of a few hundred knots each, which is quicker than sorting them all.
template <class Run>
void run_sorted(const Workload& w, double* out, Run& run) {
  struct Target {
    double q;
    Index position;
  };
  static Array<Target> targets;
  static Array<double> q, results;
  const Index count = w.points();
  const Index bins = count / 512 + 1;
  const auto bin_of = [&, scale = static_cast<double>(bins) / w.x.back()](double at) {
    return std::min(static_cast<Index>(at * scale), bins - 1);
  };
  targets.resize(count), q.resize(count), results.resize(count);
  std::vector<Index> next(bins + 1);
  for (const double at : w.q) ++next[bin_of(at) + 1];
  for (Index bin = 0; bin < bins; ++bin) next[bin + 1] += next[bin];
  for (Index j = 0; j < count; ++j) targets[next[bin_of(w.q[j])]++] = {w.q[j], j};
  for (Index bin = 0; bin < bins; ++bin) {
    std::sort(targets.begin() + (bin > 0 ? next[bin - 1] : 0), targets.begin() + next[bin],
              [](const Target& a, const Target& b) { return a.q < b.q; });
  }
  for (Index j = 0; j < count; ++j) q[j] = targets[j].q;
  run(Tile{1, std::ssize(w.x), count, w.x.data(), w.y.data(), q.data(), results.data()});
  for (Index j = 0; j < count; ++j) out[targets[j].position] = results[j];
}

/// Strided series are copied to and from tiles of two cache lines' width.
template <class Run>
void run_tiles(const Workload& w, double* out, Run run) {
  if (!w.sorted) return run_sorted(w, out, run);
  const Index width = w.x_layout.count() == 1 ? 16 : 1;
  std::vector<double> y, results;
  for (Index first = 0; first < w.count(); first += width) {
    Tile tile{std::min(width, w.count() - first),
              w.y_layout.length(first),
              w.out_layout.length(first),
              w.x.data() + w.x_layout.start(core::row_of(w.x_layout, first)),
              w.y.data() + w.y_layout.start(first),
              w.q.data() + w.q_layout.start(core::row_of(w.q_layout, first)),
              out + w.out_layout.start(first)};
    const Index stride = w.y_layout.stride();
    if (stride == 1) {
      run(tile);
      continue;
    }
    y.resize(tile.count * tile.samples), results.resize(tile.count * tile.targets);
    for (Index i = 0; i < tile.samples; ++i) {
      for (Index s = 0; s < tile.count; ++s) y[s * tile.samples + i] = tile.y[i * stride + s];
    }
    run(Tile{tile.count, tile.samples, tile.targets, tile.x, y.data(), tile.q, results.data()});
    for (Index j = 0; j < tile.targets; ++j) {
      for (Index s = 0; s < tile.count; ++s)
        tile.out[j * stride + s] = results[s * tile.targets + j];
    }
  }
}

#ifdef RATSPLINE_HAS_GSL
void run_gsl(const Workload& w, double* out) {
  std::unique_ptr<gsl_interp, void (*)(gsl_interp*)> spline(nullptr, gsl_interp_free);
  run_tiles(w, out, [&](const Tile& t) {
    if (!spline || spline->size != static_cast<std::size_t>(t.samples)) {
      spline.reset(gsl_interp_alloc(gsl_interp_steffen, t.samples));
    }
    for (Index s = 0; s < t.count; ++s) {
      const double* y = t.y + s * t.samples;
      gsl_interp_init(spline.get(), t.x, y, t.samples);
      // Left to itself the accelerator would search the whole rest of x at each new interval.
      gsl_interp_accel at{};
      for (Index j = 0; j < t.targets; ++j) {
        while (at.cache + 2 < spline->size && t.x[at.cache + 1] <= t.q[j]) ++at.cache;
        t.out[s * t.targets + j] = gsl_interp_eval(spline.get(), t.x, y, t.q[j], &at);
      }
    }
  });
}
#endif

#ifdef RATSPLINE_HAS_BOOST
/// Boost takes its containers by move, and makes one for the slopes. This one copies no input.
class Borrowed {
 public:
  using value_type = double;
  Borrowed(const double* data, Index size) : view_(const_cast<double*>(data), size) {}
  Borrowed(std::size_t size, double value) : own_(size, value), view_(own_) {}
  std::size_t size() const { return view_.size(); }
  double& operator[](std::size_t i) const { return view_[i]; }
  double back() const { return view_.back(); }
  double* begin() const { return view_.data(); }
  double* end() const { return view_.data() + view_.size(); }

 private:
  std::vector<double> own_;
  std::span<double> view_;
};

void run_boost(const Workload& w, double* out) {
  run_tiles(w, out, [](const Tile& t) {
    for (Index s = 0; s < t.count; ++s) {
      const boost::math::interpolators::pchip<Borrowed> spline({t.x, t.samples},
                                                               {t.y + s * t.samples, t.samples});
      for (Index j = 0; j < t.targets; ++j) t.out[s * t.targets + j] = spline(t.q[j]);
    }
  });
}
#endif

#ifdef RATSPLINE_HAS_MKL
void run_mkl(const Workload& w, double* out) {
  const auto check = [](int status) {
    if (status != DF_STATUS_OK)
      throw std::runtime_error("oneMKL: status " + std::to_string(status));
  };
  static Array<double> coefficients;
  run_tiles(w, out, [&](const Tile& t) {
    const auto size = [](Index count) { return static_cast<MKL_INT>(count); };
    coefficients.resize(std::max<Index>(4 * t.count * t.samples, std::ssize(coefficients)));
    const MKL_INT value = 1;
    DFTaskPtr task = nullptr;
    check(dfdNewTask1D(&task, size(t.samples), t.x, DF_NON_UNIFORM_PARTITION, size(t.count), t.y,
                       DF_MATRIX_STORAGE_ROWS));
    check(dfdEditPPSpline1D(task, DF_PP_CUBIC, DF_PP_HYMAN, DF_BC_FREE_END, nullptr, DF_NO_IC,
                            nullptr, coefficients.data(), DF_NO_HINT));
    check(dfdConstruct1D(task, DF_PP_SPLINE, DF_METHOD_STD));
    check(dfdInterpolate1D(task, DF_INTERP, DF_METHOD_PP, size(t.targets), t.q, DF_SORTED_DATA, 1,
                           &value, nullptr, t.out, DF_MATRIX_STORAGE_FUNCS_SITES_DERS, nullptr));
    check(dfDeleteTask(&task));
  });
}
#endif

}  // namespace

std::vector<Peer> peers() {
  std::vector<Peer> all{{"GSL", {}}, {"Boost", {}}, {"oneMKL", {}}};
#ifdef RATSPLINE_HAS_GSL
  all[0].run = run_gsl;
#endif
#ifdef RATSPLINE_HAS_BOOST
  all[1].run = run_boost;
#endif
#ifdef RATSPLINE_HAS_MKL
  all[2].run = run_mkl;
#endif
  return all;
}

void move_memory(const Workload& w, Array<double>& out, int threads, bool non_temporal) {
  const cpu::Kernels<double>& kernels = cpu::kernels<double>();
  // Each slice reads its share of the inputs and writes its share of the output.
  const Index slices = std::ssize(out) / 2048 + 1;
  core::Threads(threads).for_parts(slices, 64, [&](Index begin, Index end) {
    for (Index slice = begin; slice < end; ++slice) {
      const auto share = [&](const Array<double>& array, Index k) {
        return k == slices ? std::ssize(array) : std::ssize(array) * k / slices / 8 * 8;
      };
      std::uint64_t bits = 0;
      for (const Array<double>* input : {&w.x, &w.y, &w.q}) {
        // One element brings its whole cache line in.
        for (Index i = share(*input, slice), stop = share(*input, slice + 1); i < stop; i += 8) {
          bits ^= std::bit_cast<std::uint64_t>((*input)[i]);
        }
      }
      const Index first = share(out, slice);
      kernels.fill(static_cast<double>(bits),
                   {out.data() + first, share(out, slice + 1) - first, non_temporal});
    }
    kernels.fence_stores();
  });
}

}  // namespace ratspline::bench
