// Rows that a stage holds itself.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <ratspline/views.hpp>
#include <span>
#include <vector>

namespace ratspline::stages {

/// Some consecutive series, and the same stretch of each one's row.
struct Region {
  Index first = 0;
  Index count = 0;
  Index begin = 0;
  Index end = std::numeric_limits<Index>::max();
};

/// Rows one after the other. A row that all series share stays one row.
class OwnedRows {
 public:
  /// No rows.
  OwnedRows() = default;

  /// Room for rows as long as those of `like` are in the region. It holds no values yet.
  OwnedRows(Type type, const Layout& like, const Region& region);
  OwnedRows(Type type, const Layout& like) : OwnedRows(type, like, {0, like.count()}) {}

  /// A copy.
  OwnedRows(const View& from, const Region& region);
  explicit OwnedRows(const View& from) : OwnedRows(from, {0, from.layout().count()}) {}

  /// Writes the rows back to the region that they were made for.
  void copy_to(const MutableView& to, const Region& region) const;

  View view() const { return {data_.get(), type_, layout_}; }
  MutableView writable() const { return {data_.get(), type_, layout_}; }
  Index count() const { return layout_.count(); }

  /// The row of a series. E is the rows' type.
  template <class E>
  std::span<E> row(Index series) const {
    const Index own = count() == 1 ? 0 : series;
    return {reinterpret_cast<E*>(data_.get()) + layout_.start(own),
            static_cast<std::size_t>(layout_.length(own))};
  }

 private:
  Type type_ = Type::f64;
  std::vector<Index> offsets_;  ///< Moving it keeps the address that the layout has.
  Layout layout_;
  std::unique_ptr<std::byte[]> data_;
};

/// A copy of some samples.
class OwnedSamples {
 public:
  OwnedSamples(const Samples& from, const Region& region)
      : x_(from.x, region),
        y_(from.y, region),
        slopes_(from.slopes, region),
        starts_(from.starts, region),
        ends_(from.ends, region) {}

  Samples samples() const {
    return {x_.view(), y_.view(), slopes_.view(), starts_.view(), ends_.view()};
  }

 private:
  OwnedRows x_, y_, slopes_, starts_, ends_;
};

}  // namespace ratspline::stages
