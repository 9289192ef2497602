#include "bench/workloads.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include "core/rows.hpp"

namespace ratspline::bench {
namespace {

class Maker {
 public:
  explicit Maker(Data data) : data_(data) {}

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine_);
  }

  void knots(Index count, Array<double>& x) {
    double at = 0;
    for (Index i = 0; i < count; ++i, at += uniform(0.5, 1.5)) x.push_back(at);
  }

  /// The first and last samples are never holes, so that every target has a result.
  void values(Index count, double* y, Index stride) {
    double value = 0;
    for (Index i = 0; i < count; ++i) {
      const double step = normal_(engine_);
      value = data_ != Data::rain ? value + step : uniform(0, 1) < 0.7 ? 0 : std::exp(step);
      const bool hole = data_ == Data::holes && uniform(0, 1) < 0.01 && i > 0 && i + 1 < count;
      y[i * stride] = hole ? NAN : value;
    }
  }

 private:
  Data data_;
  std::mt19937_64 engine_{1};
  std::normal_distribution<double> normal_;
};

void evenly(Index count, double end, Array<double>& q) {
  for (Index j = 0; j < count; ++j) {
    q.push_back(end * (static_cast<double>(j) / static_cast<double>(count - 1)));
  }
}

Index times(Index count, double factor) { return std::lround(static_cast<double>(count) * factor); }

/// A batch whose series are equally long, with targets that they share.
void make_regular(Workload& w, Maker& make, Index count, Index samples, Index targets, bool own_x,
                  int axis) {
  double end = INFINITY;
  w.x.reserve(own_x ? count * samples : samples);
  for (Index series = 0; series < (own_x ? count : 1); ++series) {
    make.knots(samples, w.x);
    end = std::min(end, w.x.back());
  }
  evenly(targets, end, w.q);
  const auto layout = [&](Index length) {
    const Index shape[] = {axis == 0 ? length : count, axis == 0 ? count : length};
    return Layout::along(shape, axis);
  };
  w.x_layout = own_x ? layout(samples) : Layout::row(samples);
  w.y_layout = layout(samples);
  w.q_layout = Layout::row(targets);
  w.out_layout = layout(targets);
}

void make_scattered(Workload& w, Maker& make, Index samples, Index targets) {
  w.x.reserve(samples);
  make.knots(samples, w.x);
  w.q.resize(targets);
  for (double& q : w.q) q = make.uniform(0, w.x.back());
  w.x_layout = w.y_layout = Layout::row(samples);
  w.q_layout = w.out_layout = Layout::row(targets);
  w.sorted = false;
}

/// Each station's targets are evenly spaced, as a regular clock's are.
void make_ragged(Workload& w, Maker& make, const Growth& growth) {
  w.offsets = w.q_offsets = {0};
  for (Index series = 0; series < times(2000, growth.series); ++series) {
    const Index samples = times(10, std::pow(1000, make.uniform(0, 1)) * growth.samples);
    w.offsets.push_back(w.offsets.back() + samples);
    w.q_offsets.push_back(w.q_offsets.back() + times(4 * samples, growth.targets / growth.samples));
  }
  w.x_layout = w.y_layout = Layout::ragged(w.offsets);
  w.q_layout = w.out_layout = Layout::ragged(w.q_offsets);
  w.x.reserve(w.offsets.back());
  w.q.reserve(w.q_offsets.back());
  for (Index series = 0; series < w.count(); ++series) {
    make.knots(w.x_layout.length(series), w.x);
    evenly(w.q_layout.length(series), w.x.back(), w.q);
  }
}

}  // namespace

Workload::Workload(const std::string& name, Data data, const Growth& g) {
  Maker make(data);
  if (name == "upsample" || name == "cube") {
    make_regular(*this, make, times(20'000, g.series), times(128, g.samples),
                 times(2032, g.targets), false, name == "cube" ? 0 : 1);
  } else if (name == "columns") {
    make_regular(*this, make, times(100'000, g.series), times(137, g.samples), times(37, g.targets),
                 true, 1);
  } else if (name == "scattered") {
    make_scattered(*this, make, times(1'000'000, g.samples), times(4'000'000, g.targets));
  } else if (name == "ragged") {
    make_ragged(*this, make, g);
  } else {
    throw std::invalid_argument("unknown workload " + name);
  }
  y.resize(core::total_of(y_layout));
  for (Index series = 0; series < count(); ++series) {
    make.values(y_layout.length(series), y.data() + y_layout.start(series), y_layout.stride());
  }
}

Index Workload::points() const { return core::total_of(out_layout); }

}  // namespace ratspline::bench
