#include "formats/text/refill.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ratspline::formats {
namespace {

struct Change {
  Index line;
  std::size_t column;
  Index sample;
  const CodeBook* book;
};

/// A value as it replaces the text of a cell, which may be in quotes already.
template <class Y>
std::string spell(Y value, const Cell& cell, const Change& change, const Origin& origin) {
  const CodeBook* book = change.book;
  std::string text = book != nullptr ? book->text_of(value) : fmt::format("{}", value);
  if (book == nullptr || book->holds_numbers()) {
    std::ranges::replace(text, '.', origin.decimals[change.column]);
  }
  // A cell that starts a line could otherwise turn it into a comment.
  const bool needs_quotes = text.find(origin.table.dialect.delimiter) != std::string::npos ||
                            text.find_first_of("\"\t\r\n") != std::string::npos ||
                            core::trim(text) != text || is_comment(text);
  if (!needs_quotes) return text;
  std::string escaped;
  for (const char c : text) escaped.append(c == '"' ? 2 : 1, c);
  return cell.quoted ? escaped : '"' + escaped + '"';
}

template <class Y>
std::string put_values(const TextSource& source, const Origin& origin, const Batch& batch,
                       const std::vector<Y>& values) {
  const auto& samples = std::get<std::vector<Y>>(batch.y);
  std::vector<Change> changes;
  for (Index series = 0; series < batch.size(); ++series) {
    for (Index i = batch.offsets[series]; i < batch.offsets[series + 1]; ++i) {
      if (!std::isnan(samples[i]) || std::isnan(values[i])) continue;
      changes.push_back({batch.lines[batch.x_start(series) + i - batch.offsets[series]],
                         origin.selection.y[series % batch.columns()], i,
                         batch.code_book(series % batch.columns())});
    }
  }
  std::sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) {
    return std::tie(a.line, a.column) < std::tie(b.line, b.column);
  });

  std::string text;
  text.reserve(source.text.size() + 24 * changes.size());
  const char* copied = source.text.data();
  const Index first_line = origin.table.line_at(origin.table.begin);
  Records record = origin.table.records();
  for (const Change& change : changes) {
    while (first_line + record.lines_read() <= change.line) record.next();
    const Cell& cell = record.cells()[change.column];
    text.append(copied, cell.text.data())
        .append(spell(values[change.sample], cell, change, origin));
    copied = cell.text.data() + cell.text.size();
  }
  text.append(copied, source.text.data() + source.text.size());
  return encode(std::move(text), source.encoding);
}

}  // namespace

std::string refill(const TextSource& source, const Origin& origin, const Batch& batch,
                   const Reals& values) {
  return std::visit([&](const auto& numbers) { return put_values(source, origin, batch, numbers); },
                    values);
}

}  // namespace ratspline::formats
