// A spline that stays on the GPU.
#include <algorithm>

#include "api/arguments.hpp"
#include "api/fitted.hpp"
#include "core/scopes.hpp"
#include "core/shapes.hpp"
#include "cuda/device_stages.hpp"
#include "cuda/upload.hpp"
#include "kernels/primitives.hpp"

namespace ratspline {

struct detail::Uploaded {
  explicit Uploaded(core::Job fitted) : job(std::move(fitted)) {}

  core::Job job;
  int device = 0;
  Index count = 0;
  Type knot_type = Type::f64;  ///< That of x, as the fit got it.
  std::variant<cuda::Parcel<double>, cuda::Parcel<float>> parcel;
  kernels::DeviceMemory curves;
  kernels::DeviceMemory status;
  std::size_t scratch_bytes = 0;
  std::size_t workspace_bytes = 0;
};

namespace {

/// The verifier's type of x.
Type wide(Type x_type) { return x_type == Type::i64 ? x_type : Type::f64; }

struct ProofArrays {
  ProofArrays(cuda::Arena& arena, Index knots, std::size_t scratch_bytes)
      : intervals(arena.take<Verdict>(knots)),
        scratch{arena.take_bytes(scratch_bytes), scratch_bytes} {}

  Verdict* intervals;
  kernels::Scratch scratch;
};

template <class X, class T>
void upload_model(const cpu::Model<X, T>& model, const Report& report, detail::Uploaded& to) {
  to.knot_type = model.x_type;
  const Type axes[] = {
      wide(to.knot_type),
      kernels::axis_type(to.knot_type, to.job.y_type, Type::f32, model.recipe.rules.x_unit)};
  cuda::Mirror mirror;
  const kernels::Stream stream;
  const cuda::Parcel<T> parcel =
      cuda::upload<X, T>({model.batch, 0, to.count}, model.recipe,
                         {axes, axes[0] == axes[1] ? 1U : 2U}, mirror, stream);
  to.status = kernels::allocate_device(to.count + 1);
  kernels::copy(reinterpret_cast<Status*>(to.status.get()), report.status.data(), to.count, stream);
  stream.wait();
  to.parcel = parcel;
  to.curves = mirror.release();
  to.scratch_bytes = kernels::scratch_bytes(to.count, parcel.knots);
  // An evaluation needs only the offsets of ragged targets and results.
  to.workspace_bytes = std::max(
      cuda::Arena::measure(
          [&](cuda::Arena& a) { return ProofArrays(a, parcel.knots, to.scratch_bytes); }),
      2 * cuda::Arena::measure([&](cuda::Arena& a) { return a.take<Index>(to.count + 2); }));
}

void check_device(const detail::Uploaded& spline, const device::Launch& launch) {
  if (launch.device == spline.device) return;
  core::refuse("the spline is on GPU ", spline.device, ", but the launch is on GPU ",
               launch.device);
}

}  // namespace

device::Spline::Spline(const ratspline::Spline& fitted, int device) {
  cuda::require_gpu(device);
  const kernels::DeviceScope scope(device);
  const detail::Fitted& from = detail::Access::of(fitted);
  core::check_stages_on_device({from.job.options});
  auto to = std::make_shared<detail::Uploaded>(from.job);
  to->device = device;
  to->count = fitted.size();
  std::visit([&](const auto& model) { upload_model(model, fitted.report(), *to); },
             *from.curves->model());
  uploaded_ = std::move(to);
}

std::size_t device::Spline::workspace_bytes() const { return uploaded_->workspace_bytes; }

void device::Spline::evaluate(const View& targets, const MutableView& out, Status* status,
                              const Launch& launch, const EvaluateOptions& options) const {
  const detail::Uploaded& spline = *uploaded_;
  api::check_targets(targets, api::readable(out), "out", spline.count, spline.job.x_type,
                     spline.job.y_type);
  api::check_apart(out, {&targets});
  api::check_options(options);
  check_device(spline, launch);
  if (spline.count == 0) return;
  const cuda::DeviceCall call(launch);
  call.check_memory(targets, "targets");
  call.check_memory(out, "out");
  call.check_memory(status, "status");
  cuda::Workspace workspace = call.workspace(spline.workspace_bytes);
  kernels::copy(status, reinterpret_cast<const Status*>(spline.status.get()), spline.count,
                call.stream());
  const auto run = [&]<class T>(const cuda::Parcel<T>& parcel) {
    const Type axis = kernels::axis_type(spline.knot_type, spline.job.y_type, targets.type(),
                                         parcel.without_x.rules.x_unit);
    cuda::DeviceStages<T>(spline.job.options)
        .evaluate(
            {parcel.curves(axis), workspace.input(targets), workspace.output<T>(out), options},
            status, call.stream());
  };
  std::visit(run, spline.parcel);
}

void device::Spline::verify(Verdict* verdicts, const Launch& launch) const {
  check(uploaded_->job.options.constraints, verdicts, launch);
}

void device::Spline::check(const Constraints& constraints, Verdict* verdicts,
                           const Launch& launch) const {
  const detail::Uploaded& spline = *uploaded_;
  check_device(spline, launch);
  spline.job.check(constraints);
  const auto run = [&]<class T>(const cuda::Parcel<T>& parcel) {
    const kernels::Proof<T> proof{parcel.curves(wide(spline.knot_type)),
                                  core::shapes_of<T>(constraints), parcel.offsets, parcel.knots};
    if (spline.count == 0) return;
    const cuda::DeviceCall call(launch);
    call.check_memory(verdicts, "verdicts");
    cuda::Workspace workspace = call.workspace(spline.workspace_bytes);
    const ProofArrays a(workspace, parcel.knots, spline.scratch_bytes);
    kernels::verify_intervals(proof, a.intervals, call.stream());
    kernels::worst_of_each(a.intervals, proof.offsets, spline.count, verdicts, a.scratch,
                           call.stream());
    kernels::doubt_failed(reinterpret_cast<const Status*>(spline.status.get()), spline.count,
                          verdicts, call.stream());
  };
  std::visit(run, spline.parcel);
}

}  // namespace ratspline
