#include <algorithm>
#include <ratspline/views.hpp>

#include "core/message.hpp"

namespace ratspline {
namespace {

/// No machine holds more, and sums and products of such sizes with an element's stay in range.
constexpr Index most_elements = Index{1} << 56;

Index product(Index a, Index b) {
  if (a < 0 || b < 0) core::refuse("a layout's sizes cannot be negative");
  Index result = 0;
  if (__builtin_mul_overflow(a, b, &result) || result > most_elements) {
    core::refuse("a layout cannot have more than 2^56 elements");
  }
  return result;
}

/// Refuses an axis whose last element no index could reach.
void check_reach(Index length, Index stride) {
  product(stride < -most_elements ? -1 : std::max(stride, -stride), length);
}

}  // namespace

Layout Layout::row(Index length, Index stride) {
  check_reach(product(1, length), stride);
  Layout layout;
  layout.count_ = 1;
  layout.length_ = length;
  layout.stride_ = length > 1 ? stride : 1;
  return layout;
}

Layout Layout::rows(Index count, Index length) {
  const Index shape[] = {count, length};
  return along(shape, 1);
}

Layout Layout::along(std::span<const Index> shape, int axis, std::span<const Index> strides) {
  const auto rank = static_cast<int>(shape.size());
  if (axis < -rank || axis >= rank) {
    core::refuse("axis ", axis, " is out of range for an array of rank ", rank);
  }
  if (!strides.empty() && strides.size() != shape.size()) {
    core::refuse("an array of rank ", rank, " cannot have ", strides.size(), " strides");
  }
  Layout layout;
  layout.count_ = 1;
  Index elements = 1;
  for (int k = rank - 1; k >= 0; --k) {
    const Index stride = strides.empty() ? elements : strides[k];
    elements = product(elements, shape[k]);
    check_reach(shape[k], stride);
    if (k == (axis + rank) % rank) {
      layout.length_ = shape[k];
      layout.stride_ = shape[k] > 1 || strides.empty() ? stride : 1;
      continue;
    }
    layout.count_ = product(layout.count_, shape[k]);
    if (shape[k] <= 1) continue;
    Axis* const inner = layout.rank_ > 0 ? &layout.axes_[layout.rank_ - 1] : nullptr;
    if (inner != nullptr && inner->extent * inner->stride == stride) {
      inner->extent *= shape[k];
    } else if (layout.rank_ < layout.axes_.size()) {
      layout.axes_[layout.rank_++] = {shape[k], stride};
    } else {
      core::refuse("an array cannot have more than ", layout.axes_.size(),
                   " other axes that are not contiguous with each other; copy it first");
    }
  }
  return layout;
}

Layout Layout::ragged(std::span<const Index> offsets) {
  if (offsets.empty()) core::refuse("offsets need one entry more than there are series");
  if (offsets[0] < 0) core::refuse("offsets cannot be negative");
  for (std::size_t i = 1; i < offsets.size(); ++i) {
    if (offsets[i] >= offsets[i - 1]) continue;
    core::refuse("offsets fall from ", offsets[i - 1], " to ", offsets[i], " at entry ", i);
  }
  product(offsets.back(), 1);
  Layout layout;
  layout.count_ = std::ssize(offsets) - 1;
  layout.offsets_ = offsets.data();
  return layout;
}

std::pair<Index, Index> Layout::span() const {
  if (offsets_ != nullptr) return {offsets_[0], offsets_[count_]};
  if (count_ == 0 || length_ == 0) return {0, 0};
  std::pair<Index, Index> ends{0, 1};
  const auto stretch = [&](Index reach) { (reach < 0 ? ends.first : ends.second) += reach; };
  stretch((length_ - 1) * stride_);
  for (std::size_t k = 0; k < rank_; ++k) stretch((axes_[k].extent - 1) * axes_[k].stride);
  return ends;
}

}  // namespace ratspline
