#include "python/bindings.hpp"

namespace ratspline::python {

void bind_axis(nanobind::module_ module) { module.doc() = "The rules of src/axis."; }

}  // namespace ratspline::python
