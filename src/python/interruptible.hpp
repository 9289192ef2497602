// Runs a call of the library without the GIL, so that Ctrl-C can end it.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <ratspline/ratspline.hpp>

namespace ratspline::python {

/// A smaller call ends before anyone could want to stop it, and would notice a thread's start.
inline constexpr Index least_watched_size = Index{1} << 20;

/// `size` counts the elements that the call touches. Raises what a signal's handler raises.
void run_interruptible(Index size, Execution execution,
                       const std::function<void(const Execution&)>& call);

template <class Call>
auto interruptible(Index size, const Execution& execution, const Call& call) {
  std::optional<decltype(call(execution))> result;
  run_interruptible(size, execution, [&](const Execution& own) { result.emplace(call(own)); });
  return std::move(*result);
}

}  // namespace ratspline::python
