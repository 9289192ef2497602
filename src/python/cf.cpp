#include "python/bindings.hpp"

namespace ratspline::python {

void bind_cf(nanobind::module_ module) { module.doc() = "The rules of src/cf."; }

}  // namespace ratspline::python
