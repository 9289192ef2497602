// A NetCDF file, and which of its variables the request makes x and y.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "axis/calendar.hpp"
#include "formats/batch.hpp"
#include "formats/netcdf/file.hpp"
#include "formats/request.hpp"

namespace ratspline::formats::netcdf {

/// The most samples, and the most targets, in one series. A series is held in memory whole.
inline constexpr Index max_series_length = 100'000'000;

struct Axis {
  std::string name{};
  std::size_t dimension = 0;              ///< The one to run along.
  std::vector<std::size_t> terms{};       ///< x is their sum; without any it counts from 0.
  std::vector<std::size_t> dimensions{};  ///< Those of x.

  std::string units{};
  std::optional<axis::TimeUnits> time{};
  std::string why_no_time{};
  std::optional<long double> seconds{};  ///< In one unit, if x is a time or a duration.

  Type precision = Type::f64;  ///< Of x in the file.
  Positions positions{};       ///< A shared x. Integers only where a double is too short.

  std::optional<std::size_t> bounds{};  ///< The variable; only for totals and means.
  Positions starts{};                   ///< Its numbers, typed as the positions are.
  Positions ends{};

  [[nodiscard]] bool shared() const { return dimensions.size() == 1; }
  [[nodiscard]] bool has_ticks() const { return positions.index() == 1; }
};

/// A variable whose rows along the axis are series.
struct Column {
  std::size_t variable = 0;
  std::optional<std::size_t> slopes{};
  bool may_be_coded = false;  ///< Whether it is carried, and a double may not hold its values.
};

struct Source {
  const FileRequest& request;
  File file;
  Axis axis{};
  std::vector<Column> columns{};
  std::vector<double> missing{};  ///< From --missing.

  [[nodiscard]] const Schema& schema() const { return file.schema(); }
  [[nodiscard]] std::string name(std::size_t variable) const;

  /// Whether x gives a place to each of the variable's values.
  [[nodiscard]] bool covers(const Variable& variable) const;
};

[[nodiscard]] Source open_source(const FileRequest& request);

}  // namespace ratspline::formats::netcdf
