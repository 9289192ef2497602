#include "core/options.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "core/scopes.hpp"
#include "core/traits.hpp"
#include "core/words.hpp"
#include "python/bindings.hpp"

namespace ratspline::python {
namespace {

namespace nb = nanobind;

template <class Enum, std::size_t size>
void bind_enum(nb::module_& m, const char* name, const core::Words<Enum, size>& words) {
  nb::enum_<Enum> bound(m, name);
  for (const auto& [word, value] : words) bound.value(std::string(word).c_str(), value);
}

void bind_table(nb::module_& m) {
  using core::Kind;
  using core::Option;
  using core::Use;
  static constexpr core::Words<Kind, 10> kinds{{{"flag", Kind::flag},
                                                {"number", Kind::number},
                                                {"count", Kind::count},
                                                {"word", Kind::word},
                                                {"words", Kind::words},
                                                {"length", Kind::length},
                                                {"line", Kind::line},
                                                {"parameters", Kind::parameters},
                                                {"numbers", Kind::numbers},
                                                {"samples", Kind::samples}}};
  nb::enum_<Use>(m, "Use", nb::is_arithmetic())
      .value("run", Use::run)
      .value("check", Use::check)
      .value("outside", Use::outside)
      .value("fit", Use::fit)
      .value("results", Use::results)
      .value("resample", Use::resample);
  nb::enum_<core::Scope>(m, "Scope")
      .value("on_device", core::on_device)
      .value("on_labels", core::on_labels)
      .value("in_chunks", core::in_chunks);
  nb::class_<Option>(m, "Option")
      .def_ro("name", &Option::name)
      .def_ro("use", &Option::use)
      .def_ro("is_of_axis", &Option::is_of_axis)
      .def_ro("most", &Option::most)
      .def_prop_ro("kind", [](const Option& o) { return core::word_for(o.kind, kinds); })
      .def_prop_ro("words", [](const Option& o) { return o.field.words; })
      .def_prop_ro("help", &Option::description)
      .def_prop_ro("in_command", [](const Option& o) { return !o.group.empty(); })
      .def_prop_ro("in_library", [](const Option& o) { return static_cast<bool>(o.field.set); })
      .def("is_allowed", &core::is_allowed);
  m.def("options", [] { return std::vector(core::options().begin(), core::options().end()); });
}

void bind_choices(nb::module_& m) {
  using core::Choices;
  using core::Traits;
  nb::class_<Line>(m, "Line").def(nb::init<double, double>());
  const nb::class_<Constraints> constraints(m, "Constraints");
  nb::class_<FitOptions>(m, "FitOptions")
      .def_ro("constraints", &FitOptions::constraints)
      .def_ro("values", &FitOptions::values)
      .def_ro("stamp", &FitOptions::stamp)
      .def_rw("x_unit", &FitOptions::x_unit);
  nb::class_<EvaluateOptions>(m, "EvaluateOptions").def_ro("outside", &EvaluateOptions::outside);
  nb::class_<Execution>(m, "Execution").def_ro("threads", &Execution::threads);
  nb::class_<Traits>(m, "Traits")
      .def_ro("values", &Traits::values)
      .def_ro("neighbours", &Traits::neighbours)
      .def_ro("keeps_samples", &Traits::keeps_samples)
      .def_ro("stays_between_samples", &Traits::stays_between_samples)
      .def_ro("picks_samples", &Traits::picks_samples);
  // The getters copy: a call reads its options without the GIL.
  nb::class_<Choices>(m, "Choices")
      .def(nb::init<>())
      .def("set", [](Choices& c, const core::Option& option,
                     const core::Value& value) { option.field.set(c, value); })
      .def("fit", [](const Choices& c) { return c.fit; })
      .def("evaluation", [](const Choices& c) { return c.evaluate; })
      .def("execution", [](const Choices& c) { return c.execution; })
      .def_rw("slopes_given", &Choices::slopes_given)
      .def("traits", [](const Choices& c) { return core::traits_of(c); })
      .def("check", [](const Choices& c, core::Scope scope) { core::check_scopes(scope, c); });
}

}  // namespace

void bind_options(nb::module_& module) {
  bind_enum(module, "Values", core::value_words);
  bind_enum(module, "Stamp", core::stamp_words);
  bind_enum(module, "Outside", core::outside_words);
  bind_enum(module, "Status", core::status_words);
  bind_enum(module, "Verdict", core::verdict_words);
  bind_table(module);
  bind_choices(module);
}

}  // namespace ratspline::python
