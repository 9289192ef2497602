// Times ratspline and its peers. A benchmark is named WORKLOAD/CONTENDER; bench/cpu.py turns the
// times into ratios. `--dump WORKLOAD FOLDER` writes a workload's arrays for the Python peers.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <functional>
#include <memory>
#include <optional>

#include "bench/checks.hpp"
#include "bench/peers.hpp"

namespace ratspline::bench {
namespace {

struct Setup {
  Data data = Data::walk;
  Growth growth{};
  FitOptions options{};
  int threads = 1;
};

/// Only the last workload is kept, as the grown ones take gigabytes.
const Workload& workload(const std::string& name, const Setup& setup) {
  static std::unique_ptr<Workload> last;
  static std::tuple<std::string, Data, double, double, double> made;
  const Growth& g = setup.growth;
  if (const std::tuple key(name, setup.data, g.series, g.samples, g.targets); key != made) {
    last.reset();
    last = std::make_unique<Workload>(name, setup.data, g);
    made = key;
  }
  return *last;
}

/// A field of /proc/self/status, in megabytes.
double megabytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  double kilobytes = NAN;
  for (std::string word; status >> word;) {
    if (word == field) status >> kilobytes;
  }
  return kilobytes / 1024;
}

/// Runs the job once for its memory and its check, and then against the clock, twice and for half a
/// second at least. The fastest call counts: on a shared machine, noise only ever adds time.
void measure(benchmark::State& state, Index points, const std::function<void()>& job,
             const std::function<std::string()>& check) {
  malloc_trim(0);                                 // Or the job could reuse freed memory unseen.
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  const double before = megabytes("VmRSS:");
  job();
  state.counters["extra_mb"] = megabytes("VmHWM:") - before;
  state.counters["points"] = static_cast<double>(points);
  if (const std::string fault = check(); !fault.empty()) return state.SkipWithError(fault.c_str());
  for ([[maybe_unused]] auto round : state) {
    double best = INFINITY;
    double calls = 0;
    for (double total = 0; calls < 2 || total < 0.5; ++calls) {
      const auto start = std::chrono::steady_clock::now();
      job();
      const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
      best = std::min(best, time.count());
      total += time.count();
    }
    state.SetIterationTime(best);
    state.counters["calls"] = calls;
  }
}

enum class Stage { resample, fit, evaluate, verify };

template <class T>
void ours(benchmark::State& state, const std::string& name, const Setup& setup, Stage stage) {
  const Workload& w = workload(name, setup);
  const Array<T> y(w.y.begin(), w.y.end());
  Array<T> out(w.points(), NAN);
  const Samples samples{{w.x.data(), w.x_layout}, {y.data(), w.y_layout}};
  const View targets(w.q.data(), w.q_layout);
  const MutableView results(out.data(), w.out_layout);
  const Execution execution{Backend::cpu, setup.threads};
  std::optional<Spline> spline;
  if (stage == Stage::evaluate || stage == Stage::verify) spline = fit(samples, setup.options);
  bool proved = true;
  const auto job = [&] {
    if (stage == Stage::resample) resample(samples, targets, results, setup.options, {}, execution);
    if (stage == Stage::evaluate) spline->evaluate(targets, results, {}, execution);
    if (stage == Stage::verify) proved = spline->verify(execution).ok();
    if (stage != Stage::fit) return;
    spline.reset();
    spline = fit(samples, setup.options, execution);
  };
  state.counters["samples"] = static_cast<double>(y.size());
  measure(state, w.points(), job, [&] {
    if (stage == Stage::verify) return std::string(proved ? "" : "the shape is not proved");
    if (stage == Stage::fit) spline->evaluate(targets, results, {}, execution);
    return check_ours(w, y, setup.options, out);
  });
}

/// One series of 16 samples at 16 targets.
void small_call(benchmark::State& state) {
  const Workload w("scattered", Data::walk, {1, 16e-6, 4e-6});
  Array<double> out(w.points(), NAN);
  measure(
      state, w.points(),
      [&] {
        resample({w.x, w.y}, w.q, out);
      },
      [&] { return check_ours(w, w.y, {}, out); });
}

template <class Function>
void add(const std::string& name, const Function& function) {
  benchmark::RegisterBenchmark(name.c_str(), function)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond);
}

void add_ours(const std::string& name, const std::string& variant, const Setup& setup,
              Stage stage = Stage::resample) {
  add(name + "/" + variant,
      [=](benchmark::State& state) { ours<double>(state, name, setup, stage); });
}

void add_peers(const std::string& name) {
  for (const Peer& peer : peers()) {
    if (!peer.run) continue;
    add(name + "/" + peer.name, [=](benchmark::State& state) {
      const Workload& w = workload(name, {});
      Array<double> out(w.points(), NAN);
      measure(
          state, w.points(), [&] { peer.run(w, out.data()); }, [&] { return check_peer(w, out); });
    });
  }
  for (const int threads : {1, 2}) {
    add(name + "/limit" + std::to_string(threads), [=](benchmark::State& state) {
      const Workload& w = workload(name, {});
      Array<double> out(w.points(), NAN);
      const auto written = [&] {
        return std::isnan(out.front() + out.back()) ? "not written" : "";
      };
      // Processors differ in which kind of store is quicker, so the calls take turns.
      bool non_temporal = false;
      measure(
          state, w.points(), [&] { move_memory(w, out, threads, non_temporal = !non_temporal); },
          written);
    });
  }
}

void add_workload(const std::string& name) {
  add_ours(name, "ratspline", {});
  add_peers(name);
  add(name + "/f32",
      [=](benchmark::State& state) { ours<float>(state, name, {}, Stage::resample); });
  add_ours(name, "threads2", {.threads = 2});
  add_ours(name, "fit", {}, Stage::fit);
  add_ours(name, "evaluate", {}, Stage::evaluate);
  add_ours(name, "verify", {}, Stage::verify);
  add_ours(name, "quartic-linear", {.options = {"quartic-linear"}});
  add_ours(name, "quadratic-linear", {.options = {"quadratic-linear"}});
  add_ours(name, "holes", {Data::holes});
  add_ours(name, "rain-monotone", {Data::rain});
  add_ours(name, "rain-positive", {Data::rain, {}, {"cubic", {Shape::positive}}});
  add_ours(name, "quartic", {Data::rain, {}, {"quartic"}});
  add_ours(name, "quintic", {Data::rain, {}, {"quintic"}});
}

void add_growth() {
  for (const char* name : {"upsample", "cube", "columns", "ragged"}) {
    add_ours(name, "grown-series", {.growth = {10, 1, 1}});
  }
  add_ours("upsample", "grown-targets", {.growth = {1, 1, 10}});
  add_ours("columns", "grown-samples", {.growth = {1, 10, 1}});
  add_ours("scattered", "grown-targets", {.growth = {1, 1, 10}});
  add_ours("scattered", "grown-samples", {.growth = {1, 10, 1}});
  add_ours("scattered", "grown-samples, with holes", {Data::holes, {1, 10, 1}});
}

/// Fits and proves one uneven series of a million knots, and one of ten million.
void add_long_series() {
  for (const std::string_view scheme : schemes()) {
    for (const double millions : {1, 10}) {
      add("long/" + std::string(scheme) + (millions > 1 ? "/grown" : ""),
          [=](benchmark::State& state) {
            const Workload& w = workload("scattered", {.growth = {1, millions, 1e-6}});
            FitOptions options{std::string(scheme)};
            // The walk's least sample makes a bound that binds.
            if (scheme != "quartic-linear")
              options.constraints.min = *std::ranges::min_element(w.y) - 1e-3;
            const Execution execution{Backend::cpu, 1};
            bool proved = false;
            measure(
                state, std::ssize(w.y),
                [&] {
                  proved = fit({w.x, w.y}, options, execution).verify(execution).ok();
                },
                [&] { return proved ? "" : "the shape is not proved"; });
          });
    }
  }
}

void dump(const std::string& name, const std::string& folder) {
  const Workload w(name, Data::walk, {});
  const auto write = [&](const char* file, const auto& array) {
    std::ofstream(folder + "/" + file, std::ios::binary)
        .write(reinterpret_cast<const char*>(array.data()), std::ssize(array) * 8);
  };
  write("x", w.x), write("y", w.y), write("q", w.q);
  write("offsets", w.offsets), write("q_offsets", w.q_offsets);
}

}  // namespace
}  // namespace ratspline::bench

int main(int argc, char** argv) try {
  using namespace ratspline::bench;
  if (argc == 4 && std::string(argv[1]) == "--dump") return dump(argv[2], argv[3]), 0;
  for (const char* name : {"upsample", "cube", "columns", "scattered", "ragged"})
    add_workload(name);
  add("small/ratspline", small_call);
  add_growth();
  add_long_series();
  benchmark::Initialize(&argc, argv);
  benchmark::AddCustomContext("vectors", ratspline::system_info().vector_instructions);
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
