#include "formats/netcdf/slabs.hpp"

#include <algorithm>

namespace ratspline::formats::netcdf {
namespace {

/// HDF5 moves contiguous data through a buffer of this size, however few bytes are asked for.
constexpr Index transfer_bytes = Index{64} << 10;

/// A smaller chunk costs more in bookkeeping than in data.
constexpr Index tiny_chunk_bytes = Index{4} << 10;

Index divide_up(Index a, Index b) { return (a + b - 1) / b; }

Extents slabs_per_axis(const Slabs& slabs) {
  Extents counts(slabs.shape.size());
  std::ranges::transform(slabs.shape, slabs.slab, counts.begin(), divide_up);
  return counts;
}

/// How many bytes of a slab lie side by side in contiguous storage, and how far apart such runs
/// are.
struct Runs {
  Index bytes = 0;
  Index pitch = 0;
};

Runs runs_of(const Variable& variable, const Slabs& slabs) {
  Runs runs{size_of(variable.type), size_of(variable.type)};
  for (std::size_t axis = slabs.shape.size(); axis-- > 0 && runs.bytes == runs.pitch;) {
    runs.bytes *= std::min(slabs.slab[axis], slabs.shape[axis]);
    runs.pitch *= slabs.shape[axis];
  }
  return runs;
}

}  // namespace

Index Slabs::size() const { return product(slabs_per_axis(*this)); }

Box Slabs::operator[](Index index) const {
  Box box{unravel(index, slabs_per_axis(*this)), slab};
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    box.start[axis] *= slab[axis];
    box.count[axis] = std::min(slab[axis], shape[axis] - box.start[axis]);
  }
  return box;
}

Slabs plan_slabs(const Extents& shape, const Extents& chunks, Index budget,
                 std::optional<std::size_t> whole) {
  Extents slab(shape.size(), 1);
  if (whole) slab[*whole] = std::max<Index>(shape[*whole], 1);
  if (!chunks.empty()) {
    const Index along = whole ? divide_up(slab[*whole], chunks[*whole]) : 1;
    const Index chunk = std::min(product(chunks), budget);
    if (budget / chunk / along > chunks_per_call) budget = chunks_per_call * along * chunk;
  }
  const auto grow = [&](const Extents& limits) {
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      const Index limit = std::min(limits[axis], shape[axis]);
      if (axis == whole || limit <= slab[axis]) continue;
      const Index step = slab[axis];
      const Index steps = std::max<Index>(budget / product(slab), 1);
      // Equal parts, so that the last slab is no sliver.
      const Index parts = divide_up(divide_up(limit, step), steps);
      slab[axis] = std::min(limit, step * divide_up(divide_up(limit, step), parts));
      if (parts > 1) return false;
    }
    return true;
  };
  if (chunks.empty() || grow(chunks)) grow(shape);
  return {shape, slab};
}

bool rereads(const Variable& variable, const Slabs& slabs) {
  if (slabs.size() <= 1) return false;
  if (variable.chunks.empty()) {
    const Runs runs = runs_of(variable, slabs);
    return std::min(runs.pitch, transfer_bytes) > 8 * runs.bytes;
  }
  if (variable.filters.empty()) return false;
  double visits = 1;  // How many slabs touch a chunk.
  for (std::size_t axis = 0; axis < slabs.shape.size(); ++axis) {
    const Index slab = slabs.slab[axis];
    const Index chunk = std::min(variable.chunks[axis], slabs.shape[axis]);
    if (slab >= slabs.shape[axis] || slab % chunk == 0) continue;
    visits *= 1 + static_cast<double>(chunk - 1) / static_cast<double>(slab);
  }
  return visits > 1.5;
}

Extents chunks_for(const Variable& variable, const Slabs& slabs, std::size_t axis, bool unlimited) {
  Extents chunks = variable.chunks;
  if (chunks.empty()) {
    const Runs runs = runs_of(variable, slabs);
    if (!unlimited && runs.bytes >= std::min(runs.pitch, transfer_bytes)) return {};
    chunks = slabs.slab;
    chunks[axis] = 1;
  }
  bool reshaped = variable.chunks.empty();
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    chunks[i] = std::clamp<Index>(slabs.shape[i], 1, chunks[i]);
    if (slabs.slab[i] >= slabs.shape[i] || slabs.slab[i] % chunks[i] == 0) continue;
    chunks[i] = slabs.slab[i];
    reshaped = true;
  }
  const Index bytes = product(chunks) * size_of(variable.type);
  const Index least = reshaped ? 4 * transfer_bytes : tiny_chunk_bytes;
  const Index longest = std::min(chunks[axis] * divide_up(least, bytes), slabs.slab[axis]);
  // An edge chunk takes the room of a whole one, so the axis is cut into equal parts.
  if (bytes < least)
    chunks[axis] = divide_up(slabs.slab[axis], divide_up(slabs.slab[axis], longest));
  return chunks;
}

Extents unravel(Index index, const Extents& shape) {
  Extents position(shape.size());
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    position[axis] = index % shape[axis];
    index /= shape[axis];
  }
  return position;
}

}  // namespace ratspline::formats::netcdf
