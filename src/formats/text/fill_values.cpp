#include "formats/text/fill_values.hpp"

#include <cmath>
#include <map>

#include "axis/number.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/text/cells.hpp"

namespace ratspline::formats {
namespace {

struct Range {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
};

/// The range of a column, without NaN and `left_out`.
template <class Y>
Range range_of(const Batch& batch, const std::vector<Y>& y, Index column, double left_out) {
  Range range;
  for (Index series = column; series < batch.size(); series += batch.columns()) {
    for (Index i = batch.offsets[series]; i < batch.offsets[series + 1]; ++i) {
      if (y[i] == left_out) continue;
      range.least = y[i] < range.least ? y[i] : range.least;
      range.most = y[i] > range.most ? y[i] : range.most;
    }
  }
  return range;
}

/// 999.9 among pressures is data. It has to lie further from the rest than they do from each other.
bool stands_apart(double value, const Range& rest) {
  if (value <= -999) return true;
  if (rest.least > rest.most) return false;
  const double spread = std::max(rest.most - rest.least, std::abs(value) / 4);
  return value < rest.least - spread || value > rest.most + spread;
}

}  // namespace

void warn_of_fill_values(const Batch& batch, std::vector<std::string>& notes) {
  std::map<std::string, std::vector<Index>> columns_by_value;
  const auto search = [&]<class Y>(const std::vector<Y>& y) {
    for (Index column = 0; column < batch.columns(); ++column) {
      if (batch.code_book(column) != nullptr) continue;
      const Range all = range_of(batch, y, column, NAN);
      for (const double edge : {all.least, all.most}) {
        if (!std::isfinite(edge)) continue;
        const std::string written = fmt::format("{}", static_cast<Y>(edge));
        if (is_usual_fill_value(*axis::parse_number(written)) &&
            stands_apart(edge, range_of(batch, y, column, edge))) {
          columns_by_value[written].push_back(column);
        }
        if (all.least == all.most) break;
      }
    }
  };
  std::visit(search, batch.y);
  for (const auto& [value, columns] : columns_by_value) {
    notes.push_back(fmt::format(
        "warning: {}: {} in {}{} looks like a fill value but is read as data; if it is one, give "
        "--missing {}",
        batch.source, value, core::quoted(batch.value_names[columns.front()]),
        columns.size() > 1 ? fmt::format(" and {} more columns", columns.size() - 1) : "", value));
  }
}

}  // namespace ratspline::formats
