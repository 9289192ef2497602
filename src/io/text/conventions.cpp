#include "io/text/conventions.hpp"

#include <limits>

#include "io/ascii.hpp"
#include "io/number.hpp"

namespace ratspline::io {
namespace {

struct MarkVotes {
  int point = 0;
  int comma = 0;

  [[nodiscard]] int total() const { return point + comma; }
  [[nodiscard]] char winner() const { return comma > point ? ',' : '.'; }
};

/// A number such as 1,234, which both marks read.
struct Doubt {
  Error error;
  char mark;
  std::size_t column;
};

/// Whether a column has 987 beside 1.013: then the mark may well be for thousands.
bool has_three_digit_integers(const Table& table, std::size_t column) {
  for (Records record = table.records(); record.next();) {
    if (table.skips(record) || column >= record.cells().size()) continue;
    const std::string_view cell = record.cells()[column].text;
    if (cell.size() == 3 && std::all_of(cell.begin(), cell.end(), is_digit)) return true;
  }
  return false;
}

char settle(const Table& table, const Doubt& doubt, std::vector<std::string>& notes) {
  const char delimiter = table.dialect.delimiter;
  if (doubt.mark == '.' && delimiter != ';') return '.';
  if (delimiter != ';' || has_three_digit_integers(table, doubt.column)) throw Error(doubt.error);
  notes.push_back(fmt::format("{}: took '{}' for the decimal mark; --decimal names the other",
                              table.source, doubt.mark));
  return doubt.mark;
}

/// What one order makes of the dates so far.
struct Reading {
  DateOrder order;
  std::int64_t latest = 0;
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = std::numeric_limits<std::int64_t>::min();
  bool failed = false;
  bool differs = false;  // From the first reading that is left.

  void read(std::string_view cell) {
    const auto time = parse_date_time(cell, {order});
    const auto instant = time ? to_instant(*time) : std::nullopt;
    failed = !instant;
    if (failed) return;
    latest = instant->second;
    least = std::min(least, latest);
    most = std::max(most, latest);
  }
};

/// From a name such as "Date (MM/DD/YYYY)".
std::optional<DateOrder> order_in_name(const Table& table, std::size_t column) {
  for (const Names& row : table.headers) {
    const std::string name = column < row.size() ? lower(row[column]) : "";
    const std::size_t day = name.find("dd");
    const std::size_t month = name.find("mm");
    const std::size_t year = name.find("yy");
    if (std::max({day, month, year}) == std::string::npos) continue;
    return year < month ? DateOrder::ymd : day < month ? DateOrder::dmy : DateOrder::mdy;
  }
  return {};
}

/// As in 04.03.2024, where the day comes first wherever it is written.
bool is_dotted(std::string_view date) {
  const std::size_t mark = date.find_first_not_of("0123456789");
  return mark <= 2 && date[mark] == '.';
}

}  // namespace

char find_decimal_mark(const Table& table, const Selection& selection,
                       std::vector<std::string>& notes) {
  const char delimiter = table.dialect.delimiter;
  const std::string_view body = table.text.substr(table.begin);
  const bool may_hold_commas = body.find(delimiter == ',' ? '"' : ',') != std::string_view::npos;
  if (!may_hold_commas && delimiter != ';') return '.';

  std::vector<bool> used(table.kinds.size());
  for (const std::size_t column : selection.all()) used[column] = true;
  for (const std::size_t column : selection.by) used[column] = false;
  constexpr int enough = 100;
  MarkVotes own;
  MarkVotes others;
  std::optional<Doubt> doubt;
  for (Records record = table.records(); own.total() < enough && record.next();) {
    if (table.skips(record)) continue;
    for (std::size_t i = 0; i < std::min(record.cells().size(), used.size()); ++i) {
      const std::string_view cell = record.cells()[i].text;
      const std::size_t mark = cell.find_first_of(".,");
      if (mark == std::string_view::npos || (!used[i] && table.kinds[i] != Kind::number)) continue;
      const bool point = parse_number(cell, '.').has_value();
      const bool comma = parse_number(cell, ',').has_value();
      MarkVotes& votes = used[i] ? own : others;
      if (point != comma) ++(point ? votes.point : votes.comma);
      if (!point || !comma || !used[i] || doubt) continue;
      const std::string cause = fmt::format(
          "the mark in {} may be for decimals or for thousands; give --decimal . or --decimal ,",
          io::quoted(cell));
      doubt.emplace(Doubt{table.error(record, i, cause), cell[mark], i});
    }
  }
  if (own.total() > 0) return own.winner();
  if (others.total() > 0) return others.winner();
  return doubt ? settle(table, *doubt, notes) : '.';
}

std::optional<DateOrder> find_date_order(const Table& table, std::size_t column) {
  std::vector<Reading> readings{{DateOrder::dmy}, {DateOrder::mdy}, {DateOrder::ymd}};
  const auto failed = [](const Reading& reading) { return reading.failed; };
  std::optional<Records> first;
  for (Records record = table.records(); readings.size() > 1 && record.next();) {
    if (table.skips(record) || column >= record.cells().size()) continue;
    const std::string_view cell = record.cells()[column].text;
    for (Reading& reading : readings) reading.read(cell);
    if (std::all_of(readings.begin(), readings.end(), failed)) continue;
    if (!first) {
      if (!is_dotted(cell) && parse_date_time(cell)) return {};
      if (const auto order = order_in_name(table, column)) return order;
      first = record;
    }
    std::erase_if(readings, failed);
    for (Reading& reading : readings) reading.differs |= reading.latest != readings[0].latest;
  }
  if (!first) return {};
  const std::string_view example = first->cells()[column].text;
  const bool day_first = is_dotted(example) && readings.front().order == DateOrder::dmy;
  const Reading best = readings.front();
  const auto is_rival = [&](const Reading& other) {
    // Two-digit years rarely come first. Where they do, the other readings take days for years,
    // and so spread the dates wider.
    if (other.order == DateOrder::ymd) return other.most - other.least < best.most - best.least;
    return other.differs && !day_first;
  };
  if (std::none_of(readings.begin() + 1, readings.end(), is_rival)) return best.order;
  throw table.error(*first, column,
                    fmt::format("dates such as {} are ambiguous, and no row settles it; give "
                                "--date-order dmy, mdy or ymd",
                                io::quoted(example)));
}

}  // namespace ratspline::io
