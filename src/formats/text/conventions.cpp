#include "formats/text/conventions.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "axis/number.hpp"
#include "core/text.hpp"

namespace ratspline::formats {
namespace {

struct MarkVotes {
  int point = 0;
  int comma = 0;

  [[nodiscard]] int total() const { return point + comma; }
  [[nodiscard]] char winner() const { return comma > point ? ',' : '.'; }
};

/// A number such as 1,234, which both marks read.
struct Doubt {
  std::size_t start;  // Of its record.
  std::string_view cell;
  char mark;
  std::size_t column;
};

struct Poll {
  std::vector<MarkVotes> columns;
  MarkVotes all{};
  std::vector<Doubt> doubts{};  // The first of each column that is in use, as they were met.
};

/// Reads at least the first rows, and then on until a number shows its mark.
Poll poll_marks(const Table& table, const Selection& selection) {
  constexpr Index least_lines = 1000;
  std::vector<bool> used(table.kinds.size());
  for (const std::size_t column : selection.all()) used[column] = true;
  for (const std::size_t column : selection.by) used[column] = false;
  for (std::size_t i = 0; i < selection.y.size(); ++i) {
    if (selection.read_as[i] == ReadAs::text) used[selection.y[i]] = false;
  }
  Poll poll{std::vector<MarkVotes>(used.size())};
  std::vector<bool> doubted(used.size());
  Records record = table.records();
  // Outside semicolons, a decimal comma says little about a column that has shown no mark yet.
  const auto is_open = [&](std::size_t column) {
    return table.dialect.delimiter != ';' && poll.all.winner() == ',' &&
           table.kinds[column] == Kind::number && poll.columns[column].total() == 0 &&
           !doubted[column];
  };
  const std::vector<std::size_t> columns = selection.all();
  const auto goes_on = [&] {
    return record.lines_read() < least_lines || poll.all.total() == 0 ||
           std::ranges::any_of(columns, [&](std::size_t i) { return used[i] && is_open(i); });
  };
  while (goes_on() && record.next()) {
    if (table.skips(record)) continue;
    for (std::size_t i = 0; i < std::min(record.cells().size(), used.size()); ++i) {
      if (!used[i] && table.kinds[i] != Kind::number) continue;
      const std::string_view cell = record.cells()[i].text;
      const std::size_t mark = cell.find_first_of(".,");
      if (mark == std::string_view::npos) continue;
      const bool point = axis::parse_number(cell, '.').has_value();
      const bool comma = axis::parse_number(cell, ',').has_value();
      if (point != comma) {
        for (MarkVotes* votes : {&poll.columns[i], &poll.all})
          ++(point ? votes->point : votes->comma);
      } else if (point && used[i] && !doubted[i]) {
        doubted[i] = true;

        poll.doubts.push_back({record.start(), cell, cell[mark], i});
      }
    }
  }
  return poll;
}

/// Whether a column has 987 beside 1.013: then the mark may well be for thousands.
bool has_three_digit_integers(const Table& table, std::size_t column) {
  for (Records record = table.records(); record.next();) {
    if (table.skips(record) || column >= record.cells().size()) continue;
    const std::string_view cell = record.cells()[column].text;
    if (cell.size() == 3 && std::all_of(cell.begin(), cell.end(), core::is_digit)) return true;
  }
  return false;
}

char settle(const Table& table, const Doubt& doubt, std::vector<std::string>& notes) {
  const char delimiter = table.dialect.delimiter;
  if (doubt.mark == '.' && delimiter != ';') return '.';
  if (delimiter != ';' || has_three_digit_integers(table, doubt.column)) {
    Records record(table.text, doubt.start, table.end, table.dialect);
    record.next();
    throw table.error(
        record, doubt.column,
        fmt::format(
            "the mark in {} may be for decimals or for thousands; give --decimal . or --decimal ,",
            core::quoted(doubt.cell)));
  }
  notes.push_back(fmt::format("{}: took '{}' for the decimal mark; --decimal names the other",
                              table.source, doubt.mark));
  return doubt.mark;
}

/// What one order makes of the dates so far.
struct Reading {
  axis::DateOrder order;
  std::int64_t latest = 0;
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = std::numeric_limits<std::int64_t>::min();
  bool failed = false;
  bool differs = false;  // From the first reading that is left.

  void read(std::string_view cell) {
    const auto time = axis::parse_date_time(cell, {order});
    const auto instant = time ? axis::to_instant(*time) : std::nullopt;
    failed = !instant;
    if (failed) return;
    latest = instant->second;
    least = std::min(least, latest);
    most = std::max(most, latest);
  }
};

/// From a name such as "Date (MM/DD/YYYY)".
std::optional<axis::DateOrder> order_in_name(const Table& table, std::size_t column) {
  for (const Names& row : table.headers) {
    const std::string name = column < row.size() ? core::lower(row[column]) : "";
    const std::size_t day = name.find("dd");
    const std::size_t month = name.find("mm");
    const std::size_t year = name.find("yy");
    if (std::max({day, month, year}) == std::string::npos) continue;
    return year < month  ? axis::DateOrder::ymd
           : day < month ? axis::DateOrder::dmy
                         : axis::DateOrder::mdy;
  }
  return {};
}

/// As in 04.03.2024, where the day comes first wherever it is written.
bool is_dotted(std::string_view date) {
  const std::size_t mark = date.find_first_not_of("0123456789");
  return mark <= 2 && date[mark] == '.';
}

}  // namespace

std::string find_decimal_marks(const Table& table, const Selection& selection,
                               std::vector<std::string>& notes) {
  const char delimiter = table.dialect.delimiter;
  const std::string_view body = table.text.substr(table.begin);
  const bool may_hold_commas = body.find(delimiter == ',' ? '"' : ',') != std::string_view::npos;
  std::string marks(table.kinds.size(), '.');
  if (!may_hold_commas && delimiter != ';') return marks;

  const Poll poll = poll_marks(table, selection);
  const char usual = poll.all.total() == 0 && !poll.doubts.empty()
                         ? settle(table, poll.doubts.front(), notes)
                         : poll.all.winner();
  for (std::size_t i = 0; i < marks.size(); ++i) {
    marks[i] = poll.columns[i].total() > 0 ? poll.columns[i].winner() : usual;
  }
  bool noted = false;
  for (const Doubt& doubt : poll.doubts) {
    if (poll.columns[doubt.column].total() > 0 || doubt.mark == usual) continue;
    if (delimiter == ',' && doubt.mark == '.') {
      marks[doubt.column] = '.';
    } else if (!std::exchange(noted, true)) {
      notes.push_back(fmt::format(
          "{}: took the mark in {} of column {} for thousands, as other columns have '{}' for "
          "decimals; --decimal {} reads it as a decimal mark",
          table.source, core::quoted(doubt.cell), core::quoted(table.names[doubt.column]), usual,
          doubt.mark));
    }
  }
  return marks;
}

std::optional<axis::DateOrder> find_date_order(const Table& table, std::size_t column) {
  std::vector<Reading> readings{
      {axis::DateOrder::dmy}, {axis::DateOrder::mdy}, {axis::DateOrder::ymd}};
  const auto failed = [](const Reading& reading) { return reading.failed; };
  std::optional<Records> first;
  for (Records record = table.records(); readings.size() > 1 && record.next();) {
    if (table.skips(record) || column >= record.cells().size()) continue;
    const std::string_view cell = record.cells()[column].text;
    for (Reading& reading : readings) reading.read(cell);
    if (std::all_of(readings.begin(), readings.end(), failed)) continue;
    if (!first) {
      if (!is_dotted(cell) && axis::parse_date_time(cell)) return {};
      if (const auto order = order_in_name(table, column)) return order;
      first = record;
    }
    std::erase_if(readings, failed);
    for (Reading& reading : readings) reading.differs |= reading.latest != readings[0].latest;
  }
  if (!first) return {};
  const std::string_view example = first->cells()[column].text;
  const bool day_first = is_dotted(example) && readings.front().order == axis::DateOrder::dmy;
  const Reading best = readings.front();
  const auto is_rival = [&](const Reading& other) {
    // Two-digit years rarely come first. Where they do, the other readings take days for years,
    // and so spread the dates wider.
    if (other.order == axis::DateOrder::ymd)
      return other.most - other.least < best.most - best.least;
    return other.differs && !day_first;
  };
  if (std::none_of(readings.begin() + 1, readings.end(), is_rival)) return best.order;
  throw table.error(*first, column,
                    fmt::format("dates such as {} are ambiguous, and no row settles it; give "
                                "--date-order dmy, mdy or ymd",
                                core::quoted(example)));
}

}  // namespace ratspline::formats
