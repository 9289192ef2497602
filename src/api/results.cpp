#include <algorithm>
#include <cmath>
#include <ratspline/results.hpp>

#include "core/message.hpp"

namespace ratspline {

std::string Problem::message() const {
  const std::string at = std::visit([](auto number) { return core::message(number); }, x);
  return core::message("series ", series, " at x = ", at,
                       std::isnan(value) ? "" : core::message(", value ", value), ": ", cause);
}

bool Verification::ok() const {
  return std::all_of(verdicts.begin(), verdicts.end(),
                     [](Verdict verdict) { return verdict == Verdict::proved; });
}

}  // namespace ratspline
