#include "stages/owned_rows.hpp"

#include <algorithm>
#include <cstring>

#include "core/rows.hpp"

namespace ratspline::stages {
namespace {

/// Calls move(place in `own`, place in `other`, count) until all of a region's elements are paired.
template <class Move>
void pair_elements(const Layout& own, const Layout& other, const Region& region, const Move& move) {
  const Index stride = other.stride();
  const auto start = [&](Index k) {
    return other.start(core::row_of(other, region.first + k)) + region.begin * stride;
  };
  if (stride == 1) {
    for (Index k = 0; k < own.count(); ++k) {
      if (own.length(k) > 0) move(own.start(k), start(k), own.length(k));
    }
    return;
  }
  // The series of a cube lie side by side, so this many take whole cache lines between them.
  constexpr Index together = 16;
  const Index length = own.length(0);
  for (Index first = 0; first < own.count(); first += together) {
    const Index count = std::min(together, own.count() - first);
    Index starts[together];
    for (Index k = 0; k < count; ++k) starts[k] = start(first + k);
    for (Index j = 0; j < length; ++j) {
      for (Index k = 0; k < count; ++k) move((first + k) * length + j, starts[k] + j * stride, 1);
    }
  }
}

/// Calls copy.operator()<bytes>() with the size of an element.
template <class Copy>
void with_size(Type type, const Copy& copy) {
  type == Type::f32 ? copy.template operator()<4>() : copy.template operator()<8>();
}

}  // namespace

OwnedRows::OwnedRows(Type type, const Layout& like, const Region& region) : type_(type) {
  const Index count = like.count() <= 1 ? like.count() : region.count;
  const auto length = [&](Index k) {
    return std::clamp(core::length_of(like, region.first + k), region.begin, region.end) -
           region.begin;
  };
  if (like.offsets() == nullptr) {
    layout_ = Layout::rows(count, length(0));
  } else {
    offsets_.assign(1, 0);
    for (Index k = 0; k < count; ++k) offsets_.push_back(offsets_.back() + length(k));
    layout_ = Layout::ragged(offsets_);
  }
  data_ =
      std::make_unique_for_overwrite<std::byte[]>(core::total_of(layout_) * core::size_of(type));
}

OwnedRows::OwnedRows(const View& from, const Region& region)
    : OwnedRows(from.type(), from.layout(), region) {
  const auto* const source = static_cast<const std::byte*>(from.data());
  std::byte* const data = data_.get();
  with_size(type_, [&]<Index bytes>() {
    pair_elements(layout_, from.layout(), region, [=](Index own, Index other, Index count) {
      std::memcpy(data + own * bytes, source + other * bytes, count * bytes);
    });
  });
}

void OwnedRows::copy_to(const MutableView& to, const Region& region) const {
  auto* const target = static_cast<std::byte*>(to.data());
  const std::byte* const data = data_.get();
  with_size(type_, [&]<Index bytes>() {
    pair_elements(layout_, to.layout(), region, [=](Index own, Index other, Index count) {
      std::memcpy(target + other * bytes, data + own * bytes, count * bytes);
    });
  });
}

}  // namespace ratspline::stages
