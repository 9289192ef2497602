#include "stages/totals/edges.hpp"

#include "core/message.hpp"

namespace ratspline::stages::totals {

Edges::Edges(const View& targets, Index series, Index results, Stamp stamp)
    : row_(targets, series), type_(targets.type()), size_(results) {
  if (results == 0) return;
  const auto whose = [&] {
    return targets.layout().count() == 1 ? std::string() : core::message("series ", series, ": ");
  };
  if (row_.size() == results) {
    size_ = stamped_.emplace(Samples{targets}, series, axis::Spacing{stamp}).stamps().size();
    narrowest_ = stamped_->narrowest();
    if (size_ != 1) return;
    core::refuse(whose(),
                 "one target alone does not tell how long the interval of its total or mean is; ",
                 "give a step, more targets, or the interval's two edges");
  }
  falling_ = row_[results] < row_[0];
  for (Index j = 0; j < results; ++j) {
    const axis::Exact length = (*this)[j + 1] - (*this)[j];
    narrowest_ = std::min(narrowest_, length);
    if (length > 0 && length < math::infinity<axis::Exact>) continue;
    core::refuse(whose(),
                 "the edges of the targets must be finite and rise or fall throughout, but edges ",
                 position(j, 0), " and ", position(j, 0) + 1, " do not");
  }
}

}  // namespace ratspline::stages::totals
