#include "formats/text/writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>

#include "axis/number.hpp"

namespace ratspline::formats {
namespace {

// A piece stays in the cache between being formatted and being written.
constexpr Index piece_bytes = 1 << 19;
constexpr Index longest_number = 25;

template <class Number>
char* write_number(char* out, Number number) {
  return std::isnan(number) ? out : fmt::format_to(out, FMT_COMPILE("{}"), number);
}

char* write_coded(char* out, const CodeBook& book, double code) {
  if (std::isnan(code)) return out;
  const std::string cell = text_cell(book.text_of(code));
  return std::copy(cell.begin(), cell.end(), out);
}

template <class X, class Y>
class RowWriter {
 public:
  RowWriter(const Batch& batch, const std::vector<X>& x, const std::vector<Y>& y, int decimals)
      : batch_(batch), x_(x), y_(y), decimals_(decimals) {
    Index longest_keys = 0;
    for (Index group = 0; group < batch.groups(); ++group) {
      std::string& keys = keys_.emplace_back();
      for (const std::string& key : batch.keys[group]) keys += text_cell(key) + ',';
      longest_keys = std::max(longest_keys, std::ssize(keys));
      first_rows_.push_back(batch.offsets[(group + 1) * batch.columns()] / batch.columns());
    }
    longest_row_ =
        longest_keys + axis::TimeWriter::longest + batch.columns() * (longest_number + 1) + 1;
    for (const auto& book : batch.code_books) {
      if (book) longest_row_ += 2 * static_cast<Index>(book->longest());  // Quotes are doubled.
    }
  }

  [[nodiscard]] Index rows() const { return first_rows_.back(); }
  [[nodiscard]] Index longest_row() const { return longest_row_; }

  /// Writes the rows [first, last) of all groups, and returns their end.
  char* write(char* out, Index first, Index last) const {
    Index group =
        std::upper_bound(first_rows_.begin(), first_rows_.end(), first) - first_rows_.begin() - 1;
    for (; first < last; first = first_rows_[++group]) {
      const Index start = first_rows_[group];
      out = write_group(out, group, first - start, std::min(last, first_rows_[group + 1]) - start);
    }
    return out;
  }

 private:
  char* write_group(char* out, Index group, Index first, Index last) const {
    const std::string& keys = keys_[group];
    const Index columns = batch_.columns();
    const Index length = first_rows_[group + 1] - first_rows_[group];
    const X* x = x_.data() + batch_.x_start(group * columns);
    const Y* y = y_.data() + batch_.offsets[group * columns];
    const bool coded = !batch_.code_books.empty();
    [[maybe_unused]] axis::TimeWriter times(batch_.time.value_or(axis::TimeAxis()), decimals_);
    for (Index row = first; row < last; ++row) {
      out = std::copy(keys.begin(), keys.end(), out);
      if constexpr (std::is_same_v<X, double>) {
        out = write_number(out, x[row]);
      } else {
        out = times.write(out, x[row]);
      }
      for (Index column = 0; column < columns; ++column) {
        *out++ = ',';
        const Y value = y[column * length + row];
        const CodeBook* book = coded ? batch_.code_book(column) : nullptr;
        out = book != nullptr ? write_coded(out, *book, value) : write_number(out, value);
      }
      *out++ = '\n';
    }
    return out;
  }

  const Batch& batch_;
  const std::vector<X>& x_;
  const std::vector<Y>& y_;
  int decimals_;
  std::vector<std::string> keys_;
  std::vector<Index> first_rows_{0};
  Index longest_row_ = 0;
};

}  // namespace

std::string text_cell(std::string_view name) {
  const bool formula = name.find_first_of("=+-@\t\r") == 0 && !axis::parse_number(name);
  const bool needs_quotes = name.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string cell = needs_quotes ? "\"" : "";
  if (formula) cell += '\'';
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return needs_quotes ? cell + '"' : cell;
}

void write_header(TextOutput& output, const Batch& batch) {
  std::string line;
  for (const std::string& name : batch.key_names) line += text_cell(name) + ',';
  line += text_cell(batch.x_name);
  for (const std::string& name : batch.value_names) line += ',' + text_cell(name);
  output.write(line + '\n');
}

void write_rows(TextOutput& output, const Batch& batch, int decimals, Progress& progress) {
  const auto write = [&](const auto& x, const auto& y) {
    const RowWriter writer(batch, x, y, decimals);
    const Index rows = std::max<Index>(piece_bytes / writer.longest_row(), 1);
    output.write((writer.rows() + rows - 1) / rows, [&](Index piece, std::string& buffer) {
      const Index first = piece * rows;
      const Index last = std::min(first + rows, writer.rows());
      buffer.resize((last - first) * writer.longest_row());
      const char* end = writer.write(buffer.data(), first, last);
      progress.advance(last - first);
      return std::string_view(buffer.data(), end - buffer.data());
    });
  };
  std::visit(write, batch.x, batch.y);
}

}  // namespace ratspline::formats
