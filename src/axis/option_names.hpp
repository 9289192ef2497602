// How a front end spells the options that the rules of this folder name in their messages.
#pragma once

#include <string_view>

namespace ratspline::axis {

struct OptionNames {
  std::string_view step;
  std::string_view points;
  std::string_view from;
  std::string_view to;
  std::string_view date_order{};  ///< Empty where there is no such option.
  std::string_view utc_offset{};
};

}  // namespace ratspline::axis
