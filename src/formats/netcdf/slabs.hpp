// Cutting an array into boxes that fit in memory and suit its chunks.
#pragma once

#include <optional>

#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {

/// HDF5 takes some kilobytes for each chunk that one call touches.
inline constexpr Index chunks_per_call = 4096;

/// A rectangular part of an array.
struct Box {
  Extents start{};
  Extents count{};
};

/// An array cut into slabs of one size; those at the far edges may be smaller.
struct Slabs {
  Extents shape{};
  Extents slab{};

  [[nodiscard]] Index size() const;
  /// Slabs are numbered in C order.
  [[nodiscard]] Box operator[](Index index) const;
};

/// Slabs of at most `budget` elements, made of whole chunks where one fits, and otherwise as long
/// as can be along the fastest axes. The `whole` axis is never cut, whatever the budget.
[[nodiscard]] Slabs plan_slabs(const Extents& shape, const Extents& chunks, Index budget,
                               std::optional<std::size_t> whole = {});

/// Whether reading the variable slab by slab would decompress or fetch its bytes many times over.
[[nodiscard]] bool rereads(const Variable& variable, const Slabs& slabs);

/// The storage for a NetCDF-4 variable that is written in these slabs: its present chunks as far
/// as they allow each chunk to be written once, whole. Empty for contiguous.
[[nodiscard]] Extents chunks_for(const Variable& variable, const Slabs& slabs, std::size_t axis,
                                 bool unlimited);

/// The position along each axis of an array's nth element, in C order.
[[nodiscard]] Extents unravel(Index index, const Extents& shape);

}  // namespace ratspline::formats::netcdf
