#include "io/batch.hpp"

namespace ratspline::io {

Samples Batch::samples(Index first, Index last) const {
  const auto view = [](const auto& array, const Layout& layout) {
    return std::visit([&](const auto& numbers) { return View(numbers.data(), layout); }, array);
  };
  const bool has_slopes = std::visit([](const auto& numbers) { return !numbers.empty(); }, slopes);
  if (!shared_x) {
    const Layout rows = Layout::ragged(std::span(offsets).subspan(first, last - first + 1));
    return {view(x, rows), view(y, rows), has_slopes ? view(slopes, rows) : View()};
  }
  const Index length = std::visit([](const auto& numbers) { return std::ssize(numbers); }, x);
  const auto part = [&](const auto& numbers) {
    return View(numbers.data() + first * length, Layout::rows(last - first, length));
  };
  return {view(x, Layout::row(length)), std::visit(part, y),
          has_slopes ? std::visit(part, slopes) : View()};
}

}  // namespace ratspline::io
