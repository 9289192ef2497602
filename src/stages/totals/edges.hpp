// The intervals that a row of targets stands for. They rise, and each starts where the last ended.
#pragma once

#include <span>

#include "axis/cells.hpp"

namespace ratspline::stages::totals {

class Edges {
 public:
  /// The row lists edges if it is longer than its `results`, and stamps otherwise. Throws
  /// InvalidArgument.
  Edges(const View& targets, Index series, Index results, Stamp stamp);

  /// The number of intervals.
  Index size() const { return size_; }

  /// Where interval j starts; j may be size().
  axis::Exact operator[](Index j) const {
    if (stamped_) return stamped_->edge(j == 0 ? 1 : 2 * j);
    return row_[falling_ ? size_ - j : j];
  }

  /// How many results interval j has, and where they go.
  Index copies(Index j) const { return stamped_ ? stamped_->stamps().copies(j) : 1; }
  Index position(Index j, Index copy) const {
    if (stamped_) return stamped_->stamps().position(j, copy);
    return falling_ ? size_ - 1 - j : j;
  }

  /// The positions of the results that have no interval.
  std::span<const Index> left_out() const {
    return stamped_ ? stamped_->stamps().left_out() : std::span<const Index>();
  }

  Type type() const { return type_; }

  /// How far from an edge of the cells an edge at q may lie, and still be on it.
  axis::Exact tolerance(const axis::Cells& cells, axis::Exact q) const {
    return std::min(cells.tolerance(std::abs(q), axis::slack_of(type_)), narrowest_ / 16);
  }

 private:
  axis::ExactRow row_;
  Type type_;
  Index size_;
  bool falling_ = false;
  axis::Exact narrowest_ = math::infinity<axis::Exact>;
  std::optional<axis::Cells> stamped_;
};

}  // namespace ratspline::stages::totals
