#include "formats/text/selection.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "formats/columns.hpp"

namespace ratspline::formats {
namespace {

std::vector<std::size_t> find_all(Table& table, const std::vector<std::string>& wanted,
                                  std::string_view option) {
  const auto find = [&](const std::string& name) {
    if (match_columns(table.names, name).empty()) {
      for (const Names& row : table.headers) {
        const std::vector<std::size_t> found = match_columns(row, name);
        if (found.size() != 1 || found.front() >= table.names.size()) continue;
        table.names[found.front()] = row[found.front()];
        return found.front();
      }
    }
    return find_column(table.names, name, option, table.source);
  };
  std::vector<std::size_t> columns(wanted.size());
  std::transform(wanted.begin(), wanted.end(), columns.begin(), find);
  return columns;
}

/// Looks through the whole file for what the columns hold that are empty in its first rows.
void settle_empty_columns(Table& table, std::vector<std::size_t> columns) {
  const auto settled = [&](std::size_t column) { return table.kinds[column] != Kind::missing; };
  std::erase_if(columns, settled);
  for (Records record = table.records(); !columns.empty() && record.next();) {
    if (table.skips(record) || table.is_divider(record)) continue;
    for (const std::size_t column : columns) {
      if (column >= record.cells().size()) continue;
      table.kinds[column] = kind_of(record.cells()[column].text, table.missing);
    }
    std::erase_if(columns, settled);
  }
}

/// The first few cells of a column that are not missing.
std::vector<std::string_view> first_cells(const Table& table, std::size_t column) {
  std::vector<std::string_view> cells;
  Records record = table.records();
  for (int rows = 0; rows < 100 && record.next(); ++rows) {
    if (table.skips(record) || column >= record.cells().size()) continue;
    const std::string_view cell = record.cells()[column].text;
    if (!table.missing.has(cell)) cells.push_back(cell);
  }
  return cells;
}

/// A time of day beside the first column belongs to it where its dates repeat.
bool clock_follows(const Table& table, std::size_t date) {
  if (date + 1 >= table.kinds.size() || table.kinds[date + 1] != Kind::clock) return false;
  const std::vector<std::string_view> dates = first_cells(table, date);
  if (std::adjacent_find(dates.begin(), dates.end()) == dates.end()) return false;
  return table.kinds[date] == Kind::date || axis::parse_date_time(dates.front());
}

Kind kind_of_x(const Table& table, const Selection& selection, const Wanted& wanted,
               std::vector<std::string>& notes) {
  const Kind kind = table.kinds[selection.x];
  if (selection.clock || kind == Kind::date) return Kind::date;
  if (kind == Kind::clock) return kind;
  const std::vector<std::string_view> cells = first_cells(table, selection.x);
  if (cells.empty()) return Kind::number;
  if (wanted.times && axis::parse_date_time(cells.front())) return Kind::date;
  const auto dates = std::ranges::count_if(cells, [](std::string_view cell) {
    const auto time = axis::parse_date_time(cell);
    return time && axis::to_instant(*time);
  });
  if (wanted.prefers_times && dates == std::ssize(cells)) return Kind::date;
  if (2 * dates > std::ssize(cells)) {
    notes.push_back(fmt::format(
        "{}: {} looks like dates, but is read as numbers; --date-order ymd reads it as times",
        table.source, core::quoted(table.names[selection.x])));
  }
  return Kind::number;
}

std::vector<std::size_t> default_values(Table& table, const Selection& selection, bool all_kinds,
                                        std::vector<std::string>& notes) {
  std::vector<bool> taken(table.names.size());
  for (const std::size_t column : selection.all()) taken[column] = true;
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < taken.size(); ++column) {
    if (!taken[column]) columns.push_back(column);
  }
  settle_empty_columns(table, columns);

  std::vector<std::size_t> values;
  std::vector<std::size_t> others;
  for (const std::size_t column : columns) {
    // An empty column is a series without samples, unless a separator at each row's end made it.
    const bool named = !table.headers.empty() && column < table.headers.front().size();
    const Kind kind = table.kinds[column];
    if (kind == Kind::missing ? named : kind == Kind::number || all_kinds) {
      values.push_back(column);
    } else if (kind == Kind::text) {
      others.push_back(column);
    }
  }
  if (values.empty() && others.empty()) {
    throw Error(
        "{}: there is no column of numbers beside x, which is the first column unless --x names "
        "another",
        table.source);
  }
  if (values.empty()) return {others.back()};  // Reading it names the first cell that is no number.
  if (!others.empty()) {
    notes.push_back(fmt::format(
        "{}: left out {}{}: not numbers; --y and --by choose columns", table.source,
        core::quoted(table.names[others.front()]),
        others.size() > 1 ? fmt::format(" and {} more columns", others.size() - 1) : ""));
  }
  return values;
}

void check_distinct(const Table& table, Selection selection) {
  selection.slopes.clear();
  std::vector<std::size_t> columns = selection.all();
  std::sort(columns.begin(), columns.end());
  const auto twice = std::adjacent_find(columns.begin(), columns.end());
  if (twice == columns.end()) return;
  throw Error("{}: column {} is used twice among --x (by default the first column), --y and --by",
              table.source, core::quoted(table.names[*twice]));
}

}  // namespace

std::vector<std::size_t> Selection::all() const {
  std::vector<std::size_t> columns{x};
  if (clock) columns.push_back(*clock);
  for (const auto* part : {&y, &by, &slopes}) {
    columns.insert(columns.end(), part->begin(), part->end());
  }
  return columns;
}

Selection select_columns(Table& table, const Wanted& wanted, std::vector<std::string>& notes) {
  Selection selection;
  const std::vector<std::size_t> x = find_all(table, wanted.x, "--x");
  selection.y = find_all(table, wanted.y, "--y");
  selection.by = find_all(table, wanted.by, "--by");
  selection.slopes = find_all(table, wanted.slopes, "--slopes-from");
  if (x.empty()) {
    const auto& by = selection.by;
    while (selection.x + 1 < table.names.size() &&
           std::find(by.begin(), by.end(), selection.x) != by.end()) {
      ++selection.x;
    }
    if (clock_follows(table, selection.x)) selection.clock = selection.x + 1;
  } else {
    selection.x = x.front();
    if (x.size() > 1) selection.clock = x[1];
    if (x.size() > 1 && table.kinds[x[0]] == Kind::clock) std::swap(selection.x, *selection.clock);
  }
  settle_empty_columns(table, {selection.x});
  selection.x_kind = kind_of_x(table, selection, wanted, notes);
  if (selection.y.empty()) {
    selection.y = default_values(table, selection, wanted.carrying == Carrying::all, notes);
  }
  if (wanted.carrying != Carrying::none) settle_empty_columns(table, selection.y);
  for (const std::size_t column : selection.y) {
    const bool numbers =
        table.kinds[column] == Kind::number || table.kinds[column] == Kind::missing;
    selection.read_as.push_back(numbers || wanted.carrying == Carrying::none ? ReadAs::numbers
                                                                             : ReadAs::text);
  }
  check_distinct(table, selection);
  if (!selection.slopes.empty() && selection.slopes.size() != selection.y.size()) {
    throw Error("{}: --slopes-from needs one column for each of the {} columns of values",
                table.source, selection.y.size());
  }
  return selection;
}

}  // namespace ratspline::formats
