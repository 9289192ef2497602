// What a NetCDF file holds, apart from its data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ratspline/views.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::formats::netcdf {

/// The type of a stored value, numbered as netCDF-C does. All user-defined types are `other`.
enum class Stored : std::uint8_t {
  other,
  i8,
  text,
  i16,
  i32,
  f32,
  f64,
  u8,
  u16,
  u32,
  i64,
  u64,
  string
};

[[nodiscard]] bool is_numeric(Stored type);
[[nodiscard]] bool is_real(Stored type);
[[nodiscard]] Index size_of(Stored type);

/// Calls `visit` with a zero of the numeric type.
template <class Visit>
decltype(auto) with_type(Stored type, Visit&& visit) {
  // clang-format off
  switch (type) {
    case Stored::i8: return visit(std::int8_t{});
    case Stored::i16: return visit(std::int16_t{});
    case Stored::i32: return visit(std::int32_t{});
    case Stored::i64: return visit(std::int64_t{});
    case Stored::u8: return visit(std::uint8_t{});
    case Stored::u16: return visit(std::uint16_t{});
    case Stored::u32: return visit(std::uint32_t{});
    case Stored::u64: return visit(std::uint64_t{});
    case Stored::f32: return visit(float{});
    case Stored::f64: return visit(double{});
    default: throw std::logic_error("the NetCDF type is not numeric");
  }
  // clang-format on
}

/// Whether the type has this value: exactly for an integer type, after rounding for a real one.
[[nodiscard]] bool fits(long double value, Stored type);

struct Attribute {
  std::string name{};
  Stored type = Stored::text;
  std::string bytes{};                 ///< The values of every type but `string`.
  std::vector<std::string> strings{};  ///< The values of type `string`.

  /// Its numbers, also where they are spelled as text.
  [[nodiscard]] std::vector<long double> numbers() const;
};

struct Attributes {
  std::vector<Attribute> list{};

  [[nodiscard]] const Attribute* find(std::string_view name) const;
  /// Empty if there is no such text.
  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] std::vector<long double> numbers(std::string_view name) const;

  void set_text(std::string_view name, std::string text);
  void set_number(std::string_view name, Stored type, long double value);
  void erase(std::string_view name);
};

struct Group {
  std::string name{};
  std::size_t parent = 0;
  Attributes attributes{};
};

struct Dimension {
  std::string name{};
  std::size_t group = 0;
  Index length = 0;
  bool unlimited = false;
};

/// An HDF5 filter: compression, shuffling or a checksum.
struct Filter {
  unsigned id = 0;
  std::vector<unsigned> parameters{};
};

using Extents = std::vector<Index>;

[[nodiscard]] Index product(const Extents& extents);

struct Variable {
  std::string name{};
  std::size_t group = 0;
  Stored type = Stored::other;
  std::vector<std::size_t> dimensions{};
  Attributes attributes{};
  Extents chunks{};  ///< Empty where the storage is contiguous.
  std::vector<Filter> filters{};

  /// The place of a dimension among this variable's.
  [[nodiscard]] std::optional<std::size_t> axis_of(std::size_t dimension) const;
};

enum class Format : std::uint8_t { classic, offset64, data64, netcdf4, netcdf4_classic };

/// Groups, dimensions and variables refer to each other by their place in these lists.
struct Schema {
  Format format = Format::netcdf4;
  std::vector<Group> groups{Group{}};  ///< The root first, and parents before their children.
  std::vector<Dimension> dimensions{};
  std::vector<Variable> variables{};

  [[nodiscard]] bool is_hdf5() const { return format >= Format::netcdf4; }
  [[nodiscard]] Extents shape(const Variable& variable) const;
  /// The size of a variable's data, uncompressed.
  [[nodiscard]] double bytes(const Variable& variable) const;
  /// A name with its groups, such as "forecast/wind".
  [[nodiscard]] std::string path(std::size_t group, const std::string& name) const;
  /// The variable that a name means in a group: its own, or the nearest ancestor's.
  [[nodiscard]] std::optional<std::size_t> resolve(std::size_t group, std::string_view name) const;
  /// The numeric variable with the dimension's name and no other dimension.
  [[nodiscard]] std::optional<std::size_t> coordinate_of(std::size_t dimension) const;
};

}  // namespace ratspline::formats::netcdf
