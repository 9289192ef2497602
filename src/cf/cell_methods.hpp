// The `cell_methods` attribute, which says whether values are sums or means along an axis.
#pragma once

#include <cstdint>
#include <optional>
#include <ratspline/options.hpp>

#include "cf/attributes.hpp"

namespace ratspline::cf {

/// Whose spelling of an option a warning uses.
enum class FrontEnd : std::uint8_t { command, python };

/// Such as "sum" in "time: sum"; empty if the attribute does not name the axis.
[[nodiscard]] std::string method_along(const Attributes& attributes, const std::string& axis);

/// Says what the values are along the axis, unless the attribute says so already.
[[nodiscard]] Attributes with_method(Attributes attributes, const std::string& axis, Values values);

/// A warning, if the attribute contradicts how the values are read. It starts with `subject`.
[[nodiscard]] std::optional<std::string> method_warning(const std::string& subject,
                                                        const Attributes& attributes,
                                                        const std::string& axis, Values values,
                                                        FrontEnd front_end);

}  // namespace ratspline::cf
