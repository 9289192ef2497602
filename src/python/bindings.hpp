// The parts of ratspline._core.
#pragma once

#include <nanobind/nanobind.h>

namespace ratspline::python {

/// ratspline._core.axis: the rules of src/axis.
void bind_axis(nanobind::module_ module);

/// ratspline._core.cf: the rules of src/cf.
void bind_cf(nanobind::module_ module);

/// The option table, and the options of a call.
void bind_options(nanobind::module_& module);

/// Calls on arrays in a GPU's memory.
void bind_device(nanobind::module_& module);

}  // namespace ratspline::python
