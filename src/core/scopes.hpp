// Holds a call's options against the scopes that the option table allows them in.
#pragma once

#include "core/options.hpp"

namespace ratspline::core {

/// Whether an option is allowed in a scope: with that word, or with any value if it is empty.
[[nodiscard]] bool is_allowed(const Option& option, std::string_view word, Scope scope);

/// Whether all that is chosen is allowed there.
[[nodiscard]] bool allows(Scope scope, const Choices& choices);

/// Throws InvalidArgument for an option that is not allowed in one of these scopes.
void check_scopes(Scopes scopes, const Choices& choices);

/// The scopes that the options put their call in.
[[nodiscard]] Scopes opened_by(const Choices& choices);

/// Throws InvalidArgument where a spline that the host fitted needs a stage that the device lacks.
/// The other options have done their work in the fit.
void check_stages_on_device(const Choices& choices);

}  // namespace ratspline::core
