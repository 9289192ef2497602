// How stored numbers stand for values, by the CF conventions: fill values, valid ranges, packing
// and _Unsigned.
#pragma once

#include <limits>
#include <span>

#include "cf/results.hpp"
#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {

[[nodiscard]] Stored stored_as(Type type);

class Encoding {
 public:
  /// `also_missing` are more stored numbers that mean a missing value.
  explicit Encoding(const Variable& variable, std::span<const double> also_missing = {});

  /// The stored type, unsigned where _Unsigned says so.
  [[nodiscard]] Stored stored() const { return stored_; }

  [[nodiscard]] bool packed() const { return packed_; }

  /// The type that holds the values: f32 or f64.
  [[nodiscard]] Type precision() const { return precision_; }

  [[nodiscard]] cf::Storage storage() const;

  /// What encode() stores for a missing value, if there is such a number.
  [[nodiscard]] std::optional<long double> fill_number() const {
    return missing_.empty() ? std::nullopt : std::optional(missing_[0]);
  }

  /// The same for strings, which are neither decoded nor encoded here.
  [[nodiscard]] const std::string& missing_text() const { return missing_text_; }

  /// Missing values become NaN, or `missing_tick` in i64, which is for unpacked integers only.
  /// The arrays may be the same one if their types are.
  void decode(const void* stored, Index count, Type type, void* values) const;

  /// Rounds to the nearest stored number that does not mean a missing value, and throws if there
  /// is none near. The arrays may be the same one if their types are.
  void encode(const void* values, Index count, Type type, void* stored) const;

 private:
  struct Range {
    long double min = -std::numeric_limits<long double>::infinity();
    long double max = std::numeric_limits<long double>::infinity();
  };

  void read_missing(const Variable& variable, std::span<const double> also_missing);
  void read_range(const Variable& variable);
  [[nodiscard]] long double as_stored(long double number) const;

  template <class S, class T>
  void decode_as(const S* stored, Index count, T* values) const;
  template <class T>
  void encode_real(T* values, Index count) const;
  template <class T, class S>
  void encode_integer(const T* values, Index count, S* stored) const;

  Stored stored_;
  bool made_unsigned_ = false;
  bool packed_ = false;
  double scale_ = 1;
  double offset_ = 0;
  Type precision_ = Type::f64;
  std::vector<long double> missing_;  // Stored numbers; encode() writes the first.
  std::string missing_text_;
  bool declares_missing_ = false;
  Range stored_range_;
  Range value_range_;
};

}  // namespace ratspline::formats::netcdf
