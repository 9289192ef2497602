#include "formats/text/table.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "core/text.hpp"
#include "formats/text/limits.hpp"

namespace ratspline::formats {
namespace {

constexpr std::string_view byte_order_mark = "\ufeff";

/// How a row compares with the columns that hold values.
struct Likeness {
  int matches = 0;
  int conflicts = 0;
  Kind lead = Kind::missing;  // What the row has in the first such column.
  bool lead_conflicts = false;
};

Likeness compare(const SampleRow& row, const std::vector<Kind>& columns) {
  Likeness result;
  bool first = true;
  for (std::size_t i = 0; i < std::min(row.kinds.size(), columns.size()); ++i) {
    if (!is_value(columns[i])) continue;
    const bool conflict = row.kinds[i] != columns[i] && row.kinds[i] != Kind::missing;
    result.matches += row.kinds[i] == columns[i] ? 1 : 0;
    result.conflicts += conflict ? 1 : 0;
    if (!std::exchange(first, false)) continue;
    result.lead = row.kinds[i];
    result.lead_conflicts = conflict;
  }
  return result;
}

/// The first row that is clearly data, or an earlier one that is partly so: a row with a bad cell
/// has to be reported, not passed over as a title.
std::size_t first_data_row(const Sample& sample) {
  const auto clear = std::find_if(sample.rows.begin(), sample.rows.end(), [&](const auto& row) {
    const Likeness likeness = compare(row, sample.columns);
    return row.cells.size() == sample.width && is_value(likeness.lead) &&
           !likeness.lead_conflicts && likeness.matches >= likeness.conflicts;
  });
  std::size_t first = std::min<std::size_t>(clear - sample.rows.begin(), sample.rows.size() - 1);
  while (first > 0 && compare(sample.rows[first - 1], sample.columns).matches > 0) --first;
  return first;
}

/// Rows of data further up belong to a table of another width, and must not pass for a preamble.
/// A single one, under names of its own, may well be a station's position.
void check_preamble(const Table& table, const Sample& sample, std::size_t first,
                    TextSource& source) {
  const auto rows = std::span(sample.rows).first(first);
  const auto is_data = [&](const SampleRow& row) {
    const Likeness likeness = compare(row, sample.columns);
    return is_value(likeness.lead) && !likeness.lead_conflicts &&
           likeness.matches > likeness.conflicts && std::ranges::count_if(row.kinds, is_value) > 1;
  };
  const auto stray = std::ranges::find_if(rows, is_data);
  if (stray == rows.end()) return;
  const auto label = [](const SampleRow& row) { return row.cells.front().text; };
  const auto comes_again = [&](const SampleRow& above) {
    return std::ranges::find(stray, rows.end(), label(above), label) != rows.end();
  };
  const std::string message = fmt::format(
      "{}: line {} looks like data, but has {} where the table from line {} has {}", table.source,
      table.line_at(stray->start), core::counted(std::ssize(stray->cells), "cell"),
      table.line_at(sample.rows[first].start), sample.width);
  if (std::any_of(stray + 1, rows.end(), is_data) ||
      std::any_of(rows.begin(), stray, comes_again)) {
    throw Error("{}; --header and --lines choose one table", message);
  }
  source.notes.push_back(message + ", so it is left out; --lines chooses the rows");
}

std::size_t start_of_line(const TextSource& source, Index line, std::string_view option) {
  std::size_t position = 0;
  for (Index at = 1; at < line && position < source.text.size(); ++at) {
    position = next_line(source.text, position);
  }
  if (position < source.text.size() || option.empty()) return position;
  throw Error("{}: {} names line {}, which is past the end", source.name, option, line);
}

/// From the option, or from the "sep=;" line that Excel reads.
std::optional<Dialect> stated_dialect(std::string_view text, const TextFormat& format) {
  if (format.delimiter) return Dialect{*format.delimiter};
  if (text.starts_with("sep=") && text.find_first_of("\r\n") == 5) return Dialect{text[4]};
  return {};
}

/// Names that do not fit the data may mean that its cells were split wrongly.
void check_unnamed(const Table& table, const Sample& sample, std::size_t first,
                   TextSource& source) {
  if (first == 0) return;
  const SampleRow& above = sample.rows[first - 1];
  const auto is_text = [](Kind kind) { return kind == Kind::text; };
  if (std::count_if(above.kinds.begin(), above.kinds.end(), is_text) < 2) return;
  const std::string message = fmt::format(
      "{}: line {} has {} names but line {} has {} cells", table.source, table.line_at(above.start),
      above.cells.size(), table.line_at(sample.rows[first].start), sample.width);
  if (sample.dialect.delimiter != ' ') {
    throw Error("{}; see --delimiter and --header (0 if there is none)", message);
  }
  source.notes.push_back(message + ", so the columns go by number");
}

/// Sets where the data begin, and returns the header above them.
Header find_start(Table& table, const Sample& sample, const TextFormat& format,
                  TextSource& source) {
  std::size_t first = format.first_line ? 0 : first_data_row(sample);
  check_preamble(table, sample, first, source);
  table.begin = sample.rows[first].start;
  if (format.header_line == 0) return {};
  if (format.header_line) {
    const std::size_t start = start_of_line(source, *format.header_line, "--header");
    Header header = find_header(table.text, start, start + 1, sample);
    if (!header.rows.empty()) return header;
    throw Error("{}: --header {} does not name the {} columns of the data", table.source,
                *format.header_line, sample.width);
  }
  Header header = find_header(table.text, 0, table.begin, sample);
  if (!header.rows.empty() || format.first_line) return header;

  // Some names may be numbers, as in "depth,1990,2000".
  const Likeness likeness = compare(sample.rows[first], sample.columns);
  const bool unnamed_index = sample.rows[first].cells.front().text.empty();
  if (first + 1 < sample.rows.size() && (likeness.lead == Kind::text || unnamed_index)) {
    header = find_header(table.text, table.begin, table.begin + 1, sample);
    if (!header.rows.empty()) table.begin = sample.rows[++first].start;
  }
  if (header.rows.empty()) check_unnamed(table, sample, first, source);
  return header;
}

bool is_summary_label(std::string_view cell) {
  constexpr std::array<std::string_view, 19> words{
      "total",   "totals", "sum",  "summe",   "gesamt",  "grand total", "mean",
      "average", "avg",    "min",  "max",     "minimum", "maximum",     "median",
      "std",     "count",  "rows", "records", "end"};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return core::is_one_of(cell, words);
}

std::size_t previous_line(std::string_view text, std::size_t position) {
  if (position > 0 && text[position - 1] == '\n') --position;
  if (position > 0 && text[position - 1] == '\r') --position;
  return position == 0 ? 0 : text.find_last_of("\r\n", position - 1) + 1;
}

/// Whether a first cell such as "Max" also starts a row further up.
bool names_a_series(const Table& table, const Records& record) {
  if (is_value(table.kinds.front())) return false;
  for (Records above(table.text, table.begin, record.start(), table.dialect); above.next();) {
    if (above.cells().front().text == record.cells().front().text) return true;
  }
  return false;
}

bool is_footer(const Table& table, const Records& record) {
  const std::string_view label = record.cells().front().text;
  if (is_summary_label(label) && !names_a_series(table, record)) return true;
  const Likeness likeness = compare(classify(record, table.missing), table.kinds);
  const std::string_view raw = record.raw();
  const bool same_width = record.cells().size() == table.kinds.size();
  if (likeness.matches > 0 && (same_width || !likeness.lead_conflicts)) return false;
  // A last line that stops short of its line end, and has no words, is a truncated row.
  const bool unfinished = record.start() + raw.size() == table.text.size();
  const bool has_words = std::count_if(raw.begin(), raw.end(), core::is_letter) > 1;
  if (!label.empty() && core::is_digit(label.front())) return has_words && !same_width;
  return !unfinished || same_width || record.cells().size() == 1 || is_value(table.kinds.front());
}

void cut_footer(Table& table, TextSource& source) {
  std::string_view first_cut;
  while (true) {
    const std::size_t start = previous_line(table.text, table.end);
    if (start <= table.begin) break;
    Records record(table.text.substr(0, table.end), start, table.end, table.dialect);
    record.next();
    if (!table.skips(record) && !table.is_divider(record)) {
      if (!is_footer(table, record)) break;
      // The last line of a cell that spans several has just the closing quote.
      const std::string_view raw = record.raw();
      if (std::count(raw.begin(), raw.end(), '"') % 2 != 0) break;
      first_cut = raw;
    }
    table.end = start;
  }
  if (first_cut.empty()) return;
  source.notes.push_back(
      fmt::format("{}: line {}, {}, starts a footer; --lines sets the data's end", table.source,
                  table.line_at(first_cut.data() - table.text.data()), core::quoted(first_cut)));
}

void name_columns(Table& table, Header header) {
  if (header.two_word_column) {
    table.dialect.two_word_column = header.two_word_column;
    table.kinds.erase(table.kinds.begin() + static_cast<Index>(*header.two_word_column) + 1);
  }
  table.headers = std::move(header.rows);
  if (!table.headers.empty()) table.names = table.headers.front();
  const std::size_t width = std::max(table.names.size(), table.kinds.size());
  table.kinds.resize(width, Kind::text);
  table.names.resize(width);
  for (std::size_t i = 0; i < width; ++i) {
    if (table.names[i].empty()) table.names[i] = fmt::format("column{}", i + 1);
  }
}

}  // namespace

bool Table::skips(const Records& record) const {
  const std::string_view raw = record.raw();
  if (!raw.empty() && (core::is_digit(raw.front()) || core::is_letter(raw.front()))) return false;
  if (record.blank()) return true;
  if (!is_comment(raw)) return false;
  // "#2" may be a station's name.
  if (kinds.front() != Kind::text || uncommented(raw).starts_with(' ')) return true;
  const Likeness likeness = compare(classify(record, missing), kinds);
  return likeness.matches == 0 || likeness.conflicts > 0;
}

bool Table::is_divider(const Records& record) const {
  std::string_view raw = record.raw();
  if (raw.starts_with(byte_order_mark)) raw.remove_prefix(byte_order_mark.size());
  return raw.find_first_not_of("-=_*+|,; \t\f\x1a") == std::string_view::npos ||
         preamble.contains(raw);
}

Error Table::error(const Records& record, std::size_t column, std::string_view cause) const {
  return Error("{}: line {}, column {} ({}): {}", source, line_at(record.start()), column + 1,
               core::quoted(names[column]), cause);
}

Table find_table(TextSource& source, const TextFormat& format) {
  Table table{source.name, source.text, MissingValues(format.missing)};
  const Index first_line = format.first_line.value_or(format.header_line.value_or(0) + 1);
  const std::size_t from = start_of_line(source, first_line, format.first_line ? "--lines" : "");
  table.end =
      format.last_line ? start_of_line(source, *format.last_line + 1, "") : table.text.size();
  const Sample sample =
      take_sample(table.text, from, table.end, stated_dialect(table.text, format), table.missing);
  if (sample.width == 0) {
    throw Error("{}: {}", source.name,
                table.text.empty() ? "the file is empty"
                                   : "found no rows of data, with x and a value in two columns; "
                                     "see --delimiter and --lines");
  }
  table.dialect = sample.dialect;
  table.kinds = sample.columns;
  Header header = find_start(table, sample, format, source);
  // Now without the rows above, whose words would make an empty column look like text.
  const Sample data = take_sample(table.text, table.begin, table.end, table.dialect, table.missing);
  if (data.width == sample.width) table.kinds = data.columns;
  name_columns(table, std::move(header));
  if (table.names.size() > max_columns) {
    throw Error("{}: more columns than the limit of {}", source.name, max_columns);
  }
  for (Records record(table.text, 0, table.begin, table.dialect); record.next();) {
    table.preamble.insert(record.raw());
  }
  if (!format.last_line) cut_footer(table, source);
  return table;
}

}  // namespace ratspline::formats
