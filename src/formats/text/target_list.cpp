#include "formats/text/target_list.hpp"

#include <algorithm>

#include "axis/number.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/records.hpp"

namespace ratspline::formats {
namespace {

/// Looks at one line. A line end for a delimiter makes each line one cell.
char find_delimiter(std::string_view line, const TextSource& source, const TextFormat& format,
                    const MissingValues& missing) {
  if (const std::size_t at = line.find_first_of("\t;"); at < line.size()) return line[at];
  if (line.find(',') == std::string_view::npos) return '\n';
  const Kind kind = kind_of(line, missing);
  if (kind == Kind::text || (kind == Kind::number && format.decimal == '.')) return ',';
  if (kind != Kind::number || format.decimal) return '\n';
  throw Error("{}: {} may be one target or two; give --decimal , or --decimal .", source.name,
              core::quoted(line));
}

struct Start {
  std::size_t position = 0;  // Of the first target's line.
  char delimiter = '\n';
  std::optional<std::size_t> column{};  // Where there is a header.
  Index more_headings = 0;              // Beyond the first.
};

/// Passes over a title, names and units. Below the first line only words count as such, so that a
/// misspelt target is never taken for one. The names are on the line that has x, or else the last.
Start find_start(const TextSource& source, const TextFormat& format, std::string_view x_name,
                 const MissingValues& missing) {
  Start start;
  bool named = false;
  for (Records record(source.text, 0, source.text.size(), {'\n'}); record.next();
       start.position = record.position()) {
    if (record.blank() || is_comment(record.raw())) continue;
    const std::string_view line = core::trim(record.raw());
    const bool words = line == "-" || (std::ranges::none_of(line, core::is_digit) &&
                                       !missing.has(line) && !core::same_letters(line, "inf"));
    if (line.starts_with('#') || (start.column && !words)) break;
    if (start.column) ++start.more_headings;
    if (named) continue;
    start.delimiter = find_delimiter(line, source, format, missing);
    Records names(line, 0, line.size(), {start.delimiter});
    names.next();
    const auto cells = names.cells();
    if (!words && kind_of(cells.front().text, missing) != Kind::text) break;
    const auto is_x = [&](const Cell& cell) { return core::same_letters(cell.text, x_name); };
    const auto found = x_name.empty() ? cells.end() : std::ranges::find_if(cells, is_x);
    named = found != cells.end();
    start.column = named ? found - cells.begin() : 0;
  }
  return start;
}

}  // namespace

std::vector<std::string> read_target_list(TextSource& source, const TextFormat& format,
                                          std::string_view x_name) {
  const MissingValues missing({});
  std::vector<std::string> targets;
  const auto add = [&](const Records& record, std::size_t column) {
    const std::string_view cell = column < record.cells().size() ? record.cells()[column].text : "";
    const Kind kind = kind_of(cell, missing);
    const auto number = axis::parse_number(cell, format.decimal.value_or('.'));
    if (!is_value(kind) || (kind == Kind::number && !number)) {
      throw Error("{}: line {}: {} is not a number or a time{}", source.name,
                  record.lines_before() + 1, core::quoted(cell),
                  kind == Kind::number ? "; see --decimal" : "");
    }
    targets.push_back(number ? fmt::format("{}", *number) : std::string(cell));
  };

  const Start start = find_start(source, format, x_name, missing);
  for (Records record(source.text, 0, source.text.size(), {start.delimiter}); record.next();) {
    if (record.start() < start.position || record.blank() || is_comment(record.raw())) continue;
    if (targets.empty() && start.more_headings > 0) {
      source.notes.push_back(
          fmt::format("{}: the targets start in line {}", source.name, record.lines_before() + 1));
    }
    const bool only_line =
        !start.column && targets.empty() &&
        source.text.find_first_not_of(" \t\r\n", record.position()) == std::string::npos;
    add(record, start.column.value_or(0));
    for (std::size_t i = 1; only_line && i < record.cells().size(); ++i) add(record, i);
  }
  if (targets.empty()) throw Error("{}: there are no targets in it", source.name);
  return targets;
}

}  // namespace ratspline::formats
