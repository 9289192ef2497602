#include "axis/number.hpp"

#include <fast_float/fast_float.h>

#include <cmath>
#include <string>

#include "axis/scanner.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

std::optional<double> parse_plain(std::string_view text, char decimal) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto result = fast_float::from_chars_advanced(
      text.data(), end, value, fast_float::parse_options(fast_float::general, decimal));
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return {};
  return value;
}

bool skip_thousands_mark(Scanner& in, char decimal) {
  return in.skip_one(decimal == '.' ? ", '" : ". '") || in.skip("\u00a0") || in.skip("\u202f") ||
         in.skip("\u2009") || in.skip("\u2019");
}

/// Takes a plus or a typographic minus, thousands marks, and Fortran's D for E.
std::optional<double> parse_decorated(std::string_view text, char decimal) {
  Scanner in(text);
  std::string plain = in.skip_one("-") || in.skip("\u2212") ? "-" : "";
  if (plain.empty()) in.skip_one("+");
  const std::string_view lead = in.digits();
  plain += lead;
  while (skip_thousands_mark(in, decimal)) {
    const std::string_view group = in.digits();
    if (lead.empty() || lead.size() > 3 || lead.front() == '0' || group.size() != 3) return {};
    plain += group;
  }
  if (in.skip_one({&decimal, 1})) plain.append(".").append(in.digits());
  if (in.skip_one("eEdD")) {
    plain += in.peek() == '-' || in.peek() == '+' ? std::string{'e', in.peek()} : "e";
    in.skip_one("+-");
    plain += in.digits();
  }
  return in.done() ? parse_plain(plain, '.') : std::nullopt;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char decimal) {
  if (text.empty()) return {};
  if (const auto value = parse_plain(text, decimal)) return value;
  return core::is_letter(text.front()) ? std::nullopt : parse_decorated(text, decimal);
}

}  // namespace ratspline::axis
