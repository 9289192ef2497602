// Times the CUDA back end on the five workloads, or makes one call for a profiler to count.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <ratspline/cuda.hpp>
#include <ratspline/ratspline.hpp>
#include <string>

#include "bench/workloads.hpp"
#include "kernels/runtime.hpp"

namespace ratspline::bench {
namespace {

constexpr const char* usage =
    "usage: ratspline_cuda_bench [--small] [--f32] [--save FOLDER] [--once CALL] [WORKLOAD...]\n"
    "  --save  also writes each workload's arrays and device time there, for a peer\n"
    "  --once  makes one checked call: device (resample), spline (evaluate and verify) or host\n";

constexpr std::array<std::string_view, 5> workload_names{"upsample", "cube", "columns", "scattered",
                                                         "ragged"};

/// Fewer series, or one shorter series, for a simulator.
Growth shrinking(std::string_view name) {
  if (name == "scattered") return {.samples = 0.01, .targets = 0.01};
  return {.series = name == "columns" ? 0.01 : name == "ragged" ? 0.01 : 0.0512};
}

struct Request {
  bool small = false;
  bool f32 = false;
  std::string save;
  std::string once;
  std::vector<std::string_view> names;
};

using kernels::check;

class Event {
 public:
  Event() { check(cudaEventCreate(&event_), "create an event"); }
  Event(const Event&) = delete;
  Event& operator=(const Event&) = delete;
  ~Event() { static_cast<void>(cudaEventDestroy(event_)); }

  void reach() const {
    check(cudaEventRecord(event_), "record an event");
    check(cudaEventSynchronize(event_), "wait for an event");
  }

  double seconds_since(const Event& start) const {
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, start.event_, event_), "read the GPU's clock");
    return milliseconds / 1e3;
  }

 private:
  cudaEvent_t event_ = nullptr;
};

/// The GPU's time for what `call` queues on the default stream, with the time to queue it.
template <class Call>
double gpu_seconds(const Call& call) {
  const Event start;
  const Event stop;
  start.reach();
  call();
  stop.reach();
  return stop.seconds_since(start);
}

template <class Call>
double wall_seconds(const Call& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The median of seven runs, after one that loads the kernels.
template <class Run>
double median(const Run& run) {
  std::array<double, 7> seconds{};
  run();
  std::generate(seconds.begin(), seconds.end(), run);
  std::sort(seconds.begin(), seconds.end());
  return seconds[3];
}

double peak_bytes_per_second() {
  int kilohertz = 0;
  int bits = 0;
  check(cudaDeviceGetAttribute(&kilohertz, cudaDevAttrMemoryClockRate, 0), "describe the GPU");
  check(cudaDeviceGetAttribute(&bits, cudaDevAttrGlobalMemoryBusWidth, 0), "describe the GPU");
  return 2 * 1e3 * kilohertz * bits / 8;
}

template <class T>
class Job {
 public:
  Job(std::string_view name, bool small)
      : w_(std::string(name), Data::walk, small ? shrinking(name) : Growth{}),
        x_(w_.x.begin(), w_.x.end()),
        y_(w_.y.begin(), w_.y.end()),
        targets_(w_.q.begin(), w_.q.end()),
        out_(w_.points()) {}

  double points() const { return static_cast<double>(out_.size()); }

  /// Every input read once, and the output written once.
  double bytes() const {
    return static_cast<double>((x_.size() + y_.size() + targets_.size() + out_.size()) * sizeof(T));
  }

  /// Each of these gives `time` its call, checks the results, and returns what `time` returned.
  template <class Time>
  double from_host(const Time& time) {
    return checked(time([&] {
      resample(samples(), targets(), {out_.data(), w_.out_layout}, {}, {}, {Backend::cuda});
    }));
  }

  template <class Time>
  double on_device(const Time& time) {
    const Samples there{{put(x_), w_.x_layout}, {put(y_), w_.y_layout}};
    const View at(put(targets_), w_.q_layout);
    const MutableView out(take<T>(out_.size()), w_.out_layout);
    auto* const status = take<Status>(w_.count());
    const device::Launch launch = launch_with(device::workspace_bytes(there, at, out));
    return fetched(out, time([&] { device::resample(there, at, out, status, launch); }));
  }

  template <class Time>
  double with_spline(const Time& time) {
    const device::Spline spline(fit(samples()));
    const View at(put(targets_), w_.q_layout);
    const MutableView out(take<T>(out_.size()), w_.out_layout);
    auto* const status = take<Status>(w_.count());
    auto* const verdicts = take<Verdict>(w_.count());
    const device::Launch launch = launch_with(spline.workspace_bytes());
    return fetched(out, time([&] {
                     spline.evaluate(at, out, status, launch);
                     spline.verify(verdicts, launch);
                   }));
  }

  void save(const std::string& stem, double seconds) const {
    const auto write = [&](const char* part, const auto& values) {
      std::ofstream file(stem + part, std::ios::binary);
      file.write(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0]));
      if (!file.flush()) throw std::runtime_error("cannot write " + stem + part);
    };
    write(".x", x_);
    write(".y", y_);
    write(".targets", targets_);
    write(".seconds", std::array{seconds});
  }

 private:
  Samples samples() const { return {{x_.data(), w_.x_layout}, {y_.data(), w_.y_layout}}; }
  View targets() const { return {targets_.data(), w_.q_layout}; }

  template <class E>
  E* take(std::size_t count) {
    return reinterpret_cast<E*>(
        memory_.emplace_back(kernels::allocate_device(count * sizeof(E))).get());
  }

  const T* put(const std::vector<T>& values) {
    T* const device = take<T>(values.size());
    kernels::copy(device, values.data(), values.size(), nullptr);
    return device;
  }

  device::Launch launch_with(std::size_t bytes) { return {take<std::byte>(bytes), bytes}; }

  double fetched(const MutableView& out, double seconds) {
    kernels::copy(out_.data(), static_cast<const T*>(out.data()), out_.size(), nullptr);
    check(cudaDeviceSynchronize(), "finish the GPU's work");
    memory_.clear();
    return checked(seconds);
  }

  double checked(double seconds) {
    if (!fit(samples()).validate(targets(), {out_.data(), w_.out_layout}).ok()) {
      throw std::runtime_error("the results differ from the reference");
    }
    std::fill(out_.begin(), out_.end(), T(0));
    return seconds;
  }

  const Workload w_;
  const std::vector<T> x_, y_, targets_;
  std::vector<T> out_;
  std::vector<kernels::DeviceMemory> memory_;
};

template <class T>
void run(std::string_view name, const Request& request) {
  Job<T> job(name, request.small);
  if (!request.once.empty()) {
    const auto once = [](const auto& call) { return gpu_seconds(call); };
    if (request.once == "device") job.on_device(once);
    if (request.once == "spline") job.with_spline(once);
    if (request.once == "host") job.from_host(once);
    std::printf("{\"points\": %.0f, \"bytes\": %.0f}\n", job.points(), job.bytes());
    return;
  }
  const double alone =
      job.on_device([](const auto& call) { return median([&] { return gpu_seconds(call); }); });
  const double moved =
      job.from_host([](const auto& call) { return median([&] { return wall_seconds(call); }); });
  std::printf("| %s | %.0f | %.0f | %.0f | %.0f %% | %.0f |\n", std::string(name).c_str(),
              job.bytes() / 1e6, job.points() / alone / 1e6, job.bytes() / alone / 1e9,
              100 * job.bytes() / alone / peak_bytes_per_second(), job.points() / moved / 1e6);
  if (!request.save.empty()) job.save(request.save + "/" + std::string(name), alone);
}

Request parse(const std::vector<std::string_view>& words) {
  Request request;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string_view word = words[k];
    const std::string_view next = k + 1 < words.size() ? words[k + 1] : "";
    if (word == "--small" || word == "--f32") {
      (word == "--small" ? request.small : request.f32) = true;
    } else if (word == "--save" && !next.empty()) {
      request.save = words[++k];
    } else if (word == "--once" && (next == "device" || next == "spline" || next == "host")) {
      request.once = words[++k];
    } else if (std::count(workload_names.begin(), workload_names.end(), word) > 0) {
      request.names.push_back(word);
    } else {
      throw std::runtime_error("cannot use '" + std::string(word) + "'\n" + usage);
    }
  }
  if (request.names.empty()) request.names.assign(workload_names.begin(), workload_names.end());
  return request;
}

/// False, with the reason, where nothing can be timed.
bool start_table() {
  const SystemInfo info = system_info();
  if (info.gpus.empty() || !std::isfinite(gpu_seconds([] {}))) {
    std::printf("CUDA benchmarks skipped: %s\n",
                info.gpus.empty() ? info.cuda_unavailable.c_str() : "the device keeps no time");
    return false;
  }
  std::printf(
      "%s, %.0f GB/s at its peak\n\n"
      "| Workload | MB moved | M points/s | GB/s | Of the peak | M points/s with transfers |\n"
      "|---|---|---|---|---|---|\n",
      info.gpus[0].name.c_str(), peak_bytes_per_second() / 1e9);
  return true;
}

}  // namespace
}  // namespace ratspline::bench

int main(int argc, char** argv) try {
  using namespace ratspline::bench;
  const Request request = parse({argv + 1, argv + argc});
  if (request.once.empty() && !start_table()) return 0;
  for (const std::string_view name : request.names) {
    (request.f32 ? run<float> : run<double>)(name, request);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "ratspline_cuda_bench: %s\n", error.what());
  return 1;
}
