// ratspline._core: the public C++ interface, name for name. The package beside it converts
// arguments and results, and _core.pyi gives the types.
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "core/traits.hpp"
#include "python/arrays.hpp"
#include "python/bindings.hpp"
#include "python/interruptible.hpp"

namespace ratspline::python {
namespace {

using namespace nb::literals;

void bind_results(nb::module_& m) {
  nb::class_<Report>(m, "Report")
      .def("status", [](const Report& r) { return to_numpy(r.status); })
      .def("smoothing_spans", [](const Report& r) { return to_numpy(r.smoothing_spans); })
      .def("counts",
           [](const Report& r) {
             return std::tuple(r.repaired, r.largest_repair, r.less_smooth_knots);
           })
      .def("failures", [](const Report& r) { return r.problems.size(); })
      .def("problem", [](const Report& r, std::size_t index) {
        const Problem& p = r.problems.at(index);
        return std::tuple(p.series, p.status, p.cause, p.x, p.value);
      });
}

nb::tuple to_python(Verification verification) {
  nb::list violations;
  for (const Violation& v : verification.violations) {
    violations.append(nb::make_tuple(v.series, v.interval, v.shape, v.x, v.value));
  }
  return nb::make_tuple(to_numpy(std::move(verification.verdicts)), violations);
}

template <class X>
void append(std::vector<X>& to, const std::vector<Coordinate>& coordinates) {
  for (const Coordinate& x : coordinates) to.push_back(std::get<X>(x));
}

nb::dict to_python(SeriesFit fit) {
  nb::dict parameters;
  for (auto& [name, values] : fit.parameters) parameters[name.c_str()] = to_numpy(values);
  nb::dict result;
  result["x"] = fit.x;
  result["y"] = to_numpy(std::move(fit.y));
  result["slopes"] = to_numpy(std::move(fit.slopes));
  result["parameters"] = parameters;
  if (!fit.second_derivatives.empty()) {
    result["second_derivatives"] = to_numpy(std::move(fit.second_derivatives));
  }
  if (!fit.slope_rule.empty()) result["slope_rule"] = fit.slope_rule;
  if (const auto& first = fit.first_slope) {
    result["first_slope"] = std::map<std::string, double>{
        {"min", first->min}, {"max", first->max}, {"free", first->free}};
  }
  return result;
}

/// The cleaned samples of all series: x, y and offsets.
template <class X>
nb::tuple cleaned_samples(const Spline& spline) {
  std::vector<X> x;
  std::vector<double> y;
  std::vector<Index> offsets{0};
  for (Index series = 0; series < spline.size(); ++series) {
    const SeriesFit fit = spline.series(series);
    append(x, fit.x);
    y.insert(y.end(), fit.y.begin(), fit.y.end());
    offsets.push_back(std::ssize(y));
  }
  return nb::make_tuple(to_numpy(std::move(x)), to_numpy(std::move(y)),
                        to_numpy(std::move(offsets)));
}

void bind_spline(nb::module_& m) {
  // A proof, an integral or a root costs as much as this many results.
  static constexpr Index slow = 64;
  nb::class_<SizedSpline>(m, "Spline")
      .def("report", [](const SizedSpline& f) { return f.spline.report(); })
      .def("series", [](const SizedSpline& f, Index i) { return to_python(f.spline.series(i)); })
      .def("samples",
           [](const SizedSpline& f, bool ticks) {
             return ticks ? cleaned_samples<Index>(f.spline) : cleaned_samples<double>(f.spline);
           })
      .def("evaluate",
           [](const SizedSpline& f, const Input& q, const Output& out,
              const EvaluateOptions& options, const Execution& execution) {
             Views view;
             const View targets = view(q);
             const MutableView results = view(out);
             return interruptible(view.elements(), execution, [&](const Execution& e) {
               return f.spline.evaluate(targets, results, options, e);
             });
           })
      .def("validate",
           [](const SizedSpline& f, const Input& q, const Input& out,
              const EvaluateOptions& options, const Execution& execution) {
             Views view;
             const View targets = view(q);
             const View results = view(out);
             const Validation v =
                 interruptible(slow * view.elements(), execution, [&](const Execution& e) {
                   return f.spline.validate(targets, results, options, e);
                 });
             return std::tuple(v.largest, v.tolerance, v.series, v.target);
           })
      .def(
          "verify",
          [](const SizedSpline& f, const std::optional<Constraints>& other,
             const Execution& execution) {
            return to_python(interruptible(slow * f.size, execution, [&](const Execution& e) {
              return other ? f.spline.check(*other, e) : f.spline.verify(e);
            }));
          },
          "constraints"_a.none(), "execution"_a)
      .def("integrate",
           [](const SizedSpline& f, Coordinate a, Coordinate b, const Execution& execution) {
             return to_numpy(interruptible(slow * f.size, execution, [&](const Execution& e) {
               return f.spline.integrate(a, b, e);
             }));
           })
      .def("solve", [](const SizedSpline& f, double level, const Execution& execution) {
        nb::list result;
        const auto solve = [&](const Execution& e) { return f.spline.solve(level, e); };
        for (const auto& crossings : interruptible(slow * f.size, execution, solve)) {
          nb::list pairs;
          for (const Crossing& c : crossings) pairs.append(nb::make_tuple(c.from, c.to));
          result.append(pairs);
        }
        return result;
      });
}

using Given = SamplesOf<Input>;

/// A quick fit counts for less. It would notice the 0.4 ms that a watched call's thread takes to
/// start and to get its scratch space.
Index work_of(const Views& view, const FitOptions& options, const Execution& execution) {
  if (view.elements() < least_watched_size) return view.elements();
  return view.elements() /
         (core::traits_of(core::Choices{options, {}, execution}).is_quick ? 8 : 1);
}

void bind_calls(nb::module_& m) {
  m.def("fit", [](const Given& given, const FitOptions& options, const Execution& execution) {
    Views view;
    const Samples samples = view.samples(given);
    return interruptible(work_of(view, options, execution), execution, [&](const Execution& e) {
      return SizedSpline{fit(samples, options, e), view.elements()};
    });
  });
  m.def("resample", [](const Given& given, const Input& q, const Output& out,
                       const FitOptions& options, const EvaluateOptions& evaluation,
                       const Execution& execution) {
    Views view;
    const Samples samples = view.samples(given);
    const View targets = view(q);
    const MutableView results = view(out);
    return interruptible(work_of(view, options, execution), execution, [&](const Execution& e) {
      return resample(samples, targets, results, options, evaluation, e);
    });
  });
  m.def("fill", [](const Given& given, const Output& out, const FitOptions& options,
                   Outside outside, const Execution& execution) {
    Views view;
    const Samples samples = view.samples(given);
    const MutableView results = view(out);
    return interruptible(work_of(view, options, execution), execution, [&](const Execution& e) {
      return fill(samples, results, options, outside, e);
    });
  });
}

nb::dict info() {
  const SystemInfo system = system_info();
  nb::list gpus;
  for (const Gpu& gpu : system.gpus) gpus.append(gpu.name);
  nb::dict result;
  result["version"] = version();
  result["schemes"] = schemes();
  result["vector_instructions"] = system.vector_instructions;
  result["threads"] = system.threads;
  result["gpus"] = gpus;
  result["cuda_unavailable"] = system.cuda_unavailable;
  return result;
}

}  // namespace
}  // namespace ratspline::python

NB_MODULE(_core, m) {
  using namespace ratspline::python;
  // A daemon thread may hold a spline when the interpreter exits.
  nb::set_leak_warnings(false);
  const nb::exception<ratspline::CudaError> cuda_error(m, "CudaError", PyExc_RuntimeError);
  bind_options(m);
  bind_results(m);
  bind_spline(m);
  bind_calls(m);
  bind_device(m);
  bind_axis(m.def_submodule("axis"));
  bind_cf(m.def_submodule("cf"));
  m.def("version", &ratspline::version);
  m.def("schemes", &ratspline::schemes);
  m.def("info", &info, "The version, schemes, vector instructions, threads and GPUs.");
}
