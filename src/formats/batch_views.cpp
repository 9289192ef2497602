#include "formats/batch.hpp"

namespace ratspline::formats {

View view_of(const Positions& positions) {
  return std::visit([](const auto& numbers) { return View(numbers); }, positions);
}

View optional_view_of(const Positions& positions) {
  const View view = view_of(positions);
  return view.layout().length(0) > 0 ? view : View();
}

MutableView view_of(Reals& values, const Layout& layout) {
  return std::visit([&](auto& numbers) { return MutableView(numbers.data(), layout); }, values);
}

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
          has_slopes ? std::visit(part, slopes) : View(), optional_view_of(starts),
          optional_view_of(ends)};
}

}  // namespace ratspline::formats
