#include "cuda/devices.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "cuda/backend.hpp"
#include "kernels/runtime.hpp"

namespace ratspline::cuda {
namespace {

/// The oldest compute capability that the kernels are built for, as major * 10 + minor.
constexpr int least_capability = 75;

/// Returns 0 and says why where there are none.
int count_gpus(std::string& why_none) {
  int count = 0;
  const cudaError_t result = cudaGetDeviceCount(&count);
  if (result == cudaSuccess && count > 0) return count;
  static_cast<void>(cudaGetLastError());
  int driver = 0;
  kernels::check(cudaDriverGetVersion(&driver), "find the driver's version");
  if (driver == 0) {
    why_none = "no NVIDIA driver is installed";
  } else if (result == cudaErrorInsufficientDriver) {
    why_none =
        core::message("the NVIDIA driver is for CUDA ", driver / 1000, ".", driver % 1000 / 10,
                      ", but this build needs CUDA ", CUDART_VERSION / 1000);
  } else {
    why_none = result == cudaSuccess ? "the driver finds no GPU" : cudaGetErrorString(result);
  }
  return 0;
}

int attribute(cudaDeviceAttr which, int device) {
  int value = 0;
  kernels::check(cudaDeviceGetAttribute(&value, which, device), "describe the GPU");
  return value;
}

/// Empty if the GPU can run the kernels.
std::string why_unusable(int device) {
  std::string why;
  const int count = count_gpus(why);
  if (count == 0) return "there is no GPU: " + why;
  if (device < 0 || device >= count) {
    return core::message("there is no GPU ", device, "; the last is ", count - 1);
  }
  const int major = attribute(cudaDevAttrComputeCapabilityMajor, device);
  const int minor = attribute(cudaDevAttrComputeCapabilityMinor, device);
  if (major * 10 + minor >= least_capability) return {};
  return core::message("GPU ", device, " has compute capability ", major, ".", minor,
                       ", but the kernels need 7.5");
}

/// Whether the first targets jump about, rather than rise or fall.
template <class X>
bool are_scattered(const View& targets) {
  const core::Row<X> row(targets, 0);
  const Index probed = std::min<Index>(row.size(), 1024);
  Index falls = 0;
  for (Index j = 1; j < probed; ++j) falls += row[j] < row[j - 1] ? 1 : 0;
  return probed > 64 && falls > probed / 4 && falls < probed - probed / 4;
}

/// A core evaluates sorted targets about as fast as it could copy their results out of a pinned
/// buffer. Only look-ups that miss its cache are slow enough to pay for the transfers.
bool pays(const Execution& execution, const Work& work) {
  // Knots of this many samples outgrow a core's own cache.
  constexpr Index least_samples = Index{1} << 18;
  // Half a second of such look-ups, which is about what starting CUDA takes.
  constexpr Index least_points_per_thread = Index{1} << 24;
  if (work.targets == nullptr) return false;
  const Index points = core::total_of(work.targets->out.layout());
  if (points < least_points_per_thread) return false;
  const int all = core::available_threads();
  const int threads = execution.threads > 0 ? std::min(execution.threads, all) : all;
  const View& targets = work.targets->at;
  return points / threads >= least_points_per_thread && points / 4 >= work.samples &&
         work.samples / work.targets->out.layout().count() >= least_samples &&
         (targets.type() == Type::i64 ? are_scattered<std::int64_t>(targets)
                                      : are_scattered<double>(targets));
}

/// Whether the GPU is usable and could hold every knot twice, so that no chunk can fail to fit.
bool has_room(int device, const Work& work) {
  constexpr std::size_t most_per_knot = 6 * sizeof(double);
  try {
    if (!why_unusable(device).empty()) return false;
    const kernels::DeviceScope scope(device);
    return kernels::free_bytes() / (4 * most_per_knot) >= static_cast<std::size_t>(work.samples);
  } catch (const CudaError&) {
    return false;  // Another process has it to itself, for one.
  }
}

}  // namespace

void require_gpu(int device) {
  const std::string why = why_unusable(device);
  if (!why.empty()) throw CudaError(why);
}

bool use_gpu(const Execution& execution, const Work& work) {
  if (execution.backend == Backend::automatic) {
    return pays(execution, work) && has_room(execution.device, work);
  }
  if (execution.backend != Backend::cuda) return false;
  require_gpu(execution.device);
  return true;
}

void describe_gpus(SystemInfo& info) {
  const int count = count_gpus(info.cuda_unavailable);
  for (int device = 0; device < count; ++device) {
    cudaDeviceProp gpu{};
    kernels::check(cudaGetDeviceProperties(&gpu, device), "describe the GPU");
    info.gpus.push_back(
        {gpu.name, gpu.major, gpu.minor, static_cast<std::int64_t>(gpu.totalGlobalMem)});
  }
}

}  // namespace ratspline::cuda
