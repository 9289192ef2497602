// Calls on arrays in a GPU's memory.
#pragma once

#include <nanobind/nanobind.h>

namespace ratspline::python {

void bind_device(nanobind::module_& module);

}  // namespace ratspline::python
