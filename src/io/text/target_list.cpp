#include "io/text/target_list.hpp"

#include "io/ascii.hpp"
#include "io/error.hpp"
#include "io/number.hpp"
#include "io/text/cells.hpp"
#include "io/text/records.hpp"

namespace ratspline::io {
namespace {

/// Looks at the first line. A line end for a delimiter makes each line one cell.
char find_delimiter(const Source& source, const TextFormat& format, const MissingValues& missing) {
  Records record(source.text, 0, source.text.size(), {'\n'});
  while (record.next() && (record.blank() || is_comment(record.raw()))) {
  }
  const std::string_view line = trim(record.raw());
  if (const std::size_t at = line.find_first_of("\t;"); at < line.size()) return line[at];
  if (line.find(',') == std::string_view::npos) return '\n';
  const Kind kind = kind_of(line, missing);
  if (kind == Kind::text || (kind == Kind::number && format.decimal == '.')) return ',';
  if (kind != Kind::number || format.decimal) return '\n';
  throw Error("{}: {} may be one target or two; give --decimal , or --decimal .", source.name,
              io::quoted(line));
}

}  // namespace

std::vector<std::string> read_target_list(const Source& source, const TextFormat& format,
                                          std::string_view x_name) {
  const MissingValues missing({});
  std::vector<std::string> targets;
  const auto add = [&](const Records& record, std::size_t column) {
    const std::string_view cell = column < record.cells().size() ? record.cells()[column].text : "";
    const Kind kind = kind_of(cell, missing);
    const auto number = parse_number(cell, format.decimal.value_or('.'));
    if (!is_value(kind) || (kind == Kind::number && !number)) {
      throw Error("{}: line {}: {} is not a number or a time{}", source.name,
                  record.lines_before() + 1, io::quoted(cell),
                  kind == Kind::number ? "; see --decimal" : "");
    }
    targets.push_back(number ? fmt::format("{}", *number) : std::string(cell));
  };

  std::optional<std::size_t> column;
  Records record(source.text, 0, source.text.size(), {find_delimiter(source, format, missing)});
  while (record.next()) {
    if (record.blank() || is_comment(record.raw())) continue;
    const auto cells = record.cells();
    if (column) {
      add(record, *column);
    } else if (kind_of(cells.front().text, missing) == Kind::text) {
      const auto is_x = [&](const Cell& cell) { return same_letters(cell.text, x_name); };
      column = (std::find_if(cells.begin(), cells.end(), is_x) - cells.begin()) % cells.size();
    } else {
      column = 0;
      const bool only_line =
          source.text.find_first_not_of(" \t\r\n", record.position()) == std::string::npos;
      for (std::size_t i = 0; i < (only_line ? cells.size() : 1); ++i) add(record, i);
    }
  }
  if (targets.empty()) throw Error("{}: there are no targets in it", source.name);
  return targets;
}

}  // namespace ratspline::io
