#include "bench/cuda/workloads.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace ratspline::bench {
namespace {

using Random = std::mt19937_64;
using Uniform = std::uniform_real_distribution<double>;

void add_knots(std::vector<double>& x, Index count, Random& random) {
  double at = 0;
  for (Index i = 0; i < count; ++i, at += Uniform(0.5, 1.5)(random)) x.push_back(at);
}

void add_evenly(std::vector<double>& targets, Index count, double end) {
  for (Index j = 0; j < count; ++j) {
    targets.push_back(end * (static_cast<double>(j) / static_cast<double>(count - 1)));
  }
}

void lay_out_shared(Workload& w, Index series, bool time_first, Random& random) {
  const auto rows = [&](Index length) {
    return time_first ? Layout::along(std::array{length, series}, 0) : Layout::rows(series, length);
  };
  add_knots(w.x, 128, random);
  add_evenly(w.targets, 2032, w.x.back());
  w.x_rows = Layout::row(128);
  w.y_rows = rows(128);
  w.target_rows = Layout::row(2032);
  w.out_rows = rows(2032);
}

void lay_out_columns(Workload& w, Index series, Random& random) {
  double end = HUGE_VAL;
  for (Index s = 0; s < series; ++s) {
    add_knots(w.x, 137, random);
    end = std::min(end, w.x.back());
  }
  add_evenly(w.targets, 37, end);
  w.x_rows = w.y_rows = Layout::rows(series, 137);
  w.target_rows = Layout::row(37);
  w.out_rows = Layout::rows(series, 37);
}

void lay_out_scattered(Workload& w, Index samples, Random& random) {
  add_knots(w.x, samples, random);
  w.targets.resize(4 * samples);
  for (double& target : w.targets) target = Uniform(0, w.x.back())(random);
  w.x_rows = w.y_rows = Layout::row(samples);
  w.target_rows = w.out_rows = Layout::row(4 * samples);
}

void lay_out_ragged(Workload& w, Index series, Random& random) {
  for (Index s = 0; s < series; ++s) {
    const Index samples = std::lround(std::pow(10.0, Uniform(1, 4)(random)));
    add_knots(w.x, samples, random);
    add_evenly(w.targets, 4 * samples, w.x.back());
    w.offsets.push_back(std::ssize(w.x));
    w.target_offsets.push_back(std::ssize(w.targets));
  }
  w.x_rows = w.y_rows = Layout::ragged(w.offsets);
  w.target_rows = w.out_rows = Layout::ragged(w.target_offsets);
}

}  // namespace

Workload::Workload(std::string_view name, bool small) {
  Random random(1);
  if (name == "columns") {
    lay_out_columns(*this, small ? 250 : 100'000, random);
  } else if (name == "scattered") {
    lay_out_scattered(*this, small ? 10'000 : 1'000'000, random);
  } else if (name == "ragged") {
    lay_out_ragged(*this, small ? 20 : 2'000, random);
  } else {
    lay_out_shared(*this, small ? 256 : 20'000, name == "cube", random);
  }
  y.resize(y_rows.span().second);
  std::normal_distribution<double> step;
  for (Index s = 0; s < y_rows.count(); ++s) {
    double level = 0;
    for (Index i = 0; i < y_rows.length(s); ++i) {
      y[y_rows.start(s) + i * y_rows.stride()] = level += step(random);
    }
  }
}

}  // namespace ratspline::bench
