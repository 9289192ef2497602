// Resamples series that a kernel has just written, on the same stream and with no copy between.
#include <cuda_runtime.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <ratspline/cuda.hpp>
#include <stdexcept>
#include <vector>

namespace rs = ratspline;

constexpr int sensors = 64, samples = 32, targets = 4 * (samples - 1) + 1;

void check(cudaError_t error) {
  if (error != cudaSuccess) throw std::runtime_error(cudaGetErrorString(error));
}

template <class T>
auto on_gpu(std::size_t count) {
  T* memory = nullptr;
  check(cudaMalloc(&memory, count * sizeof(T)));
  return std::unique_ptr<T, decltype(&cudaFree)>(memory, cudaFree);
}

template <class T>
std::vector<T> to_host(const T* memory, std::size_t count, cudaStream_t stream) {
  std::vector<T> host(count);
  check(cudaMemcpyAsync(host.data(), memory, count * sizeof(T), cudaMemcpyDeviceToHost, stream));
  check(cudaStreamSynchronize(stream));
  return host;
}

__global__ void make_clock(float* times, float step) { times[threadIdx.x] = step * threadIdx.x; }

// Humidity that often stays at 100 %. A block is a sensor.
__global__ void make_humidity(float* y) {
  y[blockIdx.x * samples + threadIdx.x] = fminf(100, 85 + 25 * sinf(threadIdx.x + blockIdx.x));
}

int main() try {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreate(&stream));
  const auto x = on_gpu<float>(samples), y = on_gpu<float>(sensors * samples);
  const auto q = on_gpu<float>(targets), out = on_gpu<float>(sensors * targets);
  const auto status = on_gpu<rs::Status>(sensors);

  const rs::Samples batch{{x.get(), rs::Layout::row(samples)},
                          {y.get(), rs::Layout::rows(sensors, samples)}};
  const rs::View at(q.get(), rs::Layout::row(targets));
  const rs::MutableView results(out.get(), rs::Layout::rows(sensors, targets));
  const rs::FitOptions options{.constraints = {.min = 0, .max = 100}};
  const std::size_t bytes = rs::device::workspace_bytes(batch, at, results, options);
  const auto workspace = on_gpu<char>(bytes);

  // Nothing here allocates or waits.
  make_clock<<<1, samples, 0, stream>>>(x.get(), 1);
  make_clock<<<1, targets, 0, stream>>>(q.get(), 0.25f);
  make_humidity<<<sensors, samples, 0, stream>>>(y.get());
  check(cudaGetLastError());
  rs::device::resample(batch, at, results, status.get(), {workspace.get(), bytes, stream}, options);

  const std::vector<float> humidity = to_host(out.get(), sensors * targets, stream);
  const std::vector<rs::Status> outcomes = to_host(status.get(), sensors, stream);
  const auto ok = std::count(outcomes.begin(), outcomes.end(), rs::Status::ok);
  std::printf("%td of %d sensors are ok, and the highest humidity is %.9g %%\n", ok, sensors,
              *std::max_element(humidity.begin(), humidity.end()));
  check(cudaStreamDestroy(stream));
  return ok == sensors ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
