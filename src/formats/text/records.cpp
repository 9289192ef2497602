#include "formats/text/records.hpp"

#include "core/text.hpp"
#include "formats/text/limits.hpp"

namespace ratspline::formats {

std::string Cell::unescaped() const {
  std::string result;
  for (std::size_t i = 0; i < text.size(); i += quoted && text[i] == '"' ? 2 : 1) result += text[i];
  return result;
}

Records::Records(std::string_view text, std::size_t begin, std::size_t end, const Dialect& dialect)
    : text_(text), at_(begin), end_(end), dialect_(dialect) {
  ends_cell_['\n'] = ends_cell_['\r'] = true;
  ends_cell_['\t'] = dialect.delimiter == ' ';
  ends_cell_[static_cast<unsigned char>(dialect.delimiter)] = true;
}

inline std::size_t Records::skip_padding(std::size_t at) const {
  while (at < text_.size() &&
         (text_[at] == ' ' || (text_[at] == '\t' && dialect_.delimiter != '\t'))) {
    ++at;
  }
  return at;
}

inline std::size_t Records::cell_end(std::size_t at) const {
  while (at < text_.size() && !ends_cell_[static_cast<unsigned char>(text_[at])]) ++at;
  return at;
}

inline bool Records::ends_line(std::size_t at) const {
  return at == text_.size() || text_[at] == '\n' || text_[at] == '\r';
}

std::optional<Cell> Records::read_quoted() {
  std::size_t close = text_.find('"', at_ + 1);
  while (close != std::string_view::npos && text_.substr(close).starts_with("\"\"")) {
    close = text_.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    open_quote_ = true;
    return {};
  }
  const std::string_view inside = text_.substr(at_ + 1, close - at_ - 1);
  const Index line_ends = count_line_ends(inside);
  const std::size_t after = dialect_.delimiter == ' ' ? close + 1 : skip_padding(close + 1);
  if (cell_end(after) != after) {  // Quotes around only a part of a cell are ordinary characters.
    open_quote_ = open_quote_ || line_ends > 0;
    return {};
  }
  lines_read_ += line_ends;
  at_ = after;
  return Cell{core::trim(inside), true};
}

inline Cell Records::read_plain() {
  const std::size_t start = at_;
  at_ = cell_end(at_);
  if (dialect_.two_word_column == cells_.size()) at_ = cell_end(skip_padding(at_));
  return {core::trim({text_.data() + start, at_ - start})};
}

bool Records::next() {
  if (at_ >= end_) return false;
  const std::size_t start = at_;
  cells_.clear();
  lines_before_ = lines_read_++;
  open_quote_ = false;
  while (true) {
    at_ = skip_padding(at_);
    const auto in_quotes = at_ < text_.size() && text_[at_] == '"' ? read_quoted() : std::nullopt;
    const Cell cell = in_quotes ? *in_quotes : read_plain();
    if (cells_.size() <= max_columns) cells_.push_back(cell);
    if (dialect_.delimiter == ' ') at_ = skip_padding(at_);
    if (ends_line(at_)) break;
    if (dialect_.delimiter != ' ') ++at_;
  }
  raw_ = {text_.data() + start, at_ - start};
  at_ = next_line(text_, at_);
  return true;
}

bool Records::blank() const {
  return std::all_of(cells_.begin(), cells_.end(),
                     [](const Cell& cell) { return cell.text.empty(); });
}

std::size_t next_line(std::string_view text, std::size_t position) {
  for (; position < text.size(); ++position) {
    if (text[position] == '\n') return position + 1;
    if (text[position] == '\r') return position + (text.substr(position, 2) == "\r\n" ? 2 : 1);
  }
  return text.size();
}

Index count_line_ends(std::string_view text) {
  Index count = 0;
  char previous = '\0';
  for (const char c : text) {
    count += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    previous = c;
  }
  return count;
}

}  // namespace ratspline::formats
