// What stays true of a variable once it has new values: its packing, ranges, units and names.
#pragma once

#include <optional>
#include <ratspline/views.hpp>

#include "cf/attributes.hpp"
#include "core/traits.hpp"

namespace ratspline::cf {

/// How a variable's values are stored.
struct Storage {
  int integer_bits = 0;  ///< 0 for reals.
  bool packed = false;
  double scale = 1;
  double offset = 0;
  Type precision = Type::f64;  ///< Of the unpacked values.
  /// For integers: whether the writer has a number for a missing value, and stores no result as it.
  bool stores_holes = false;
};

/// What is done to a variable.
struct Treatment {
  core::Traits traits{};
  bool fills = false;  ///< Whether the samples stay, and only their holes get values.
  int derivative = 0;
  std::optional<Type> precision{};  ///< If one is asked for.
  std::string axis{};
  std::string axis_units{};  ///< What a derivative is per; empty if that is not known.
};

/// Whether each stored number comes back from its value, and a missing one can be stored.
[[nodiscard]] bool round_trips(const Storage& storage);

/// Whether the results can be stored as the samples are. Otherwise they are plain reals.
[[nodiscard]] bool keeps_storage(const Storage& storage, const Treatment& treatment);

/// Whether every result is within the valid range, which readers would otherwise hide.
[[nodiscard]] bool keeps_valid_range(bool storage_kept, const Treatment& treatment);

/// The results' attributes. Those of the packing are left to unpacked().
[[nodiscard]] Attributes result_attributes(Attributes attributes, bool storage_kept,
                                           const Treatment& treatment);

/// Those of plain reals. The writer sets `_FillValue`.
[[nodiscard]] Attributes unpacked(Attributes attributes);

[[nodiscard]] Attributes without_valid_range(Attributes attributes);

/// Without what describes the old numbers: their actual range, chunks and significant digits.
[[nodiscard]] Attributes without_statistics(Attributes attributes);

}  // namespace ratspline::cf
