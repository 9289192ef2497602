// Verifies with a thread per interval: a light kernel proves what it can, and a heavy one takes the
// rest. Both work in double, so one of each serves a scheme in either precision.
#include "kernels/launch.cuh"
#include "math/schemes.hpp"
#include "math/verify.hpp"

namespace ratspline::kernels {
namespace {

/// The full test needs most of a thread's registers.
constexpr int full_test_threads = 64;

struct AnyProof {
  template <class T>
  explicit AnyProof(const Proof<T>& job)
      : is_f32(std::is_same_v<T, float>), knots(job.knots), noise(math::stored_noise<T>) {
    if constexpr (std::is_same_v<T, float>) {
      f32 = job;
    } else {
      f64 = job;
    }
    shapes.monotone = job.shapes.monotone;
    shapes.direction = job.shapes.direction;
    shapes.curvature = job.shapes.curvature;
    shapes.bound_count = job.shapes.bound_count;
    for (int k = 0; k < shapes.bound_count; ++k) {
      shapes.bounds[k] = math::condition_of({}, job.shapes, k);
    }
  }

  /// Reads the interval after a knot. False where there is none.
  __device__ __forceinline__ bool read(Index knot, math::Subject<double>& subject) const {
    return is_f32 ? read(f32, knot, subject) : read(f64, knot, subject);
  }

  template <class T>
  __device__ __forceinline__ static bool read(const Proof<T>& job, Index knot,
                                              math::Subject<double>& subject) {
    const Element element = element_among(job.offsets, job.curves.count, knot);
    return with_axis<double>(job.curves.x_type, [&]<class X>(X) {
      const math::Stored<X, T> s = job.curves.template series<X>(element.series);
      if (!s.joined(element.index)) return false;
      subject = math::subject_of(s, element.index, job.curves.rules, job.shapes);
      return true;
    });
  }

  /// The verdict on the curvature at the end of the interval after a knot.
  __device__ math::Finding test_corner(Index knot) const {
    return is_f32 ? test_corner(f32, knot) : test_corner(f64, knot);
  }

  template <class T>
  __device__ static math::Finding test_corner(const Proof<T>& job, Index knot) {
    const Element element = element_among(job.offsets, job.curves.count, knot);
    return with_axis<double>(job.curves.x_type, [&]<class X>(X) {
      return math::test_corner(job.curves.template series<X>(element.series), element.index,
                               job.curves.rules, job.shapes.curvature);
    });
  }

  bool is_f32;
  Proof<float> f32;
  Proof<double> f64;
  Index knots;
  math::Shapes<double> shapes;  ///< The conditions alone, widened.
  double noise;
};

template <class Scheme>
__global__ void __launch_bounds__(block_size)
    test_quickly(RS_ARGUMENT AnyProof job, Verdict* verdicts) {
  for_each(job.knots, [&](Index knot) {
    math::Subject<double> subject;
    const bool open = job.read(knot, subject) && !math::quickly_proved<Scheme>(subject, job.shapes);
    verdicts[knot] = open ? Verdict::undecided : Verdict::proved;
  });
}

/// Settles the undecided `verdicts`; or, given a list of knots, writes their `findings`.
template <class Scheme>
__global__ void __launch_bounds__(full_test_threads)
    test_fully(RS_ARGUMENT AnyProof job, Index count, Verdict* verdicts, const Index* knots,
               math::Finding* findings) {
  for_each(count, [&](Index k) {
    if (knots == nullptr && verdicts[k] == Verdict::proved) return;
    math::Subject<double> subject;
    const Index knot = knots != nullptr ? knots[k] : k;
    job.read(knot, subject);
    Verdict worst = Verdict::proved;
#pragma unroll 1
    for (int condition = 0; condition < math::condition_count; ++condition) {
      math::Finding finding;
      if (math::has_condition(job.shapes, condition)) {
        finding = math::HasCorners<Scheme> && condition == math::curvature_condition
                      ? job.test_corner(knot)
                      : math::test_condition<Scheme>(subject, job.shapes, condition, job.noise);
      }
      if (finding.verdict > worst) worst = finding.verdict;
      if (knots != nullptr) findings[k * math::condition_count + condition] = finding;
    }
    if (knots == nullptr) verdicts[k] = worst;
  });
}

__global__ void doubt(const Status* status, Index count, Verdict* verdicts) {
  for_each(count, [&](Index series) {
    if (status[series] > Status::empty) verdicts[series] = Verdict::undecided;
  });
}

void launch_full_test(std::size_t scheme, const AnyProof& job, Index count, Verdict* verdicts,
                      const Index* knots, math::Finding* findings, cudaStream_t stream) {
  math::with_scheme(scheme, [&]<class Scheme>(Scheme) {
    launch(test_fully<Scheme>, resident_blocks(parts_of(count, full_test_threads)),
           full_test_threads, stream, job, count, verdicts, knots, findings);
  });
}

}  // namespace

template <class T>
void verify_intervals(const Proof<T>& job, Verdict* verdicts, cudaStream_t stream) {
  const AnyProof any(job);
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    launch_each(test_quickly<Scheme>, job.knots, stream, any, verdicts);
  });
  launch_full_test(job.curves.scheme, any, job.knots, verdicts, nullptr, nullptr, stream);
}

void doubt_failed(const Status* status, Index count, Verdict* verdicts, cudaStream_t stream) {
  launch_each(doubt, count, stream, status, count, verdicts);
}

template <class T>
void find_witnesses(const Proof<T>& job, const Index* knots, Index count, math::Finding* findings,
                    cudaStream_t stream) {
  launch_full_test(job.curves.scheme, AnyProof(job), count, nullptr, knots, findings, stream);
}

template void verify_intervals(const Proof<float>&, Verdict*, cudaStream_t);
template void verify_intervals(const Proof<double>&, Verdict*, cudaStream_t);
template void find_witnesses(const Proof<float>&, const Index*, Index, math::Finding*,
                             cudaStream_t);
template void find_witnesses(const Proof<double>&, const Index*, Index, math::Finding*,
                             cudaStream_t);

}  // namespace ratspline::kernels
