#include "formats/text/chunks.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <cmath>
#include <exception>
#include <unordered_map>

#include "axis/number.hpp"
#include "axis/target_time.hpp"
#include "core/text.hpp"
#include "formats/option_names.hpp"
#include "formats/progress.hpp"

namespace ratspline::formats {
namespace {

// Large enough to hide a task's cost, and small enough to share out evenly.
constexpr std::size_t chunk_bytes = 1 << 19;

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// The digits of a whole number that is written plainly; empty for any other cell.
std::string_view digits_of(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  return std::ranges::all_of(cell, core::is_digit) ? cell : "";
}

class ChunkParser {
 public:
  ChunkParser(const Table& table, const Selection& selection, const Conventions& conventions,
              std::size_t begin, std::size_t end)
      : table_(table),
        selection_(selection),
        conventions_(conventions),
        record_(table.text, begin, end, table.dialect) {
    const std::vector<std::size_t> columns = selection.all();
    needed_ = 1 + *std::max_element(columns.begin(), columns.end());
    const std::size_t line_bytes = next_line(table.text, begin) - begin;
    const std::size_t rows = (end - begin) / std::max(line_bytes, 2 * needed_) * 9 / 8;
    chunk_.rows.reserve(rows);
    chunk_.values.reserve(rows * (selection.y.size() + selection.slopes.size()));
    if (conventions.carrying == Carrying::none) return;
    chunk_.code_books.resize(selection.y.size());
    chunk_.needs = selection.read_as;
  }

  Chunk parse() {
    while (record_.next()) {
      if (table_.skips(record_)) continue;
      try {
        parse_row();
      } catch (const BadRow& bad) {
        if (!table_.is_divider(record_)) throw report(bad);
      }
    }
    chunk_.lines = record_.lines_read();
    return std::move(chunk_);
  }

 private:
  struct BadRow {
    std::optional<std::size_t> column;
    std::string cause;
  };

  [[nodiscard]] Error report(const BadRow& bad) const {
    if (!bad.column) {
      return Error("{}: line {} {}", table_.source, table_.line_at(record_.start()), bad.cause);
    }
    return table_.error(record_, *bad.column, core::quoted(cell(*bad.column)) + " " + bad.cause);
  }

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return record_.cells()[column].text;
  }

  void check_width() const {
    const auto cells = record_.cells();
    const std::size_t width = table_.names.size();
    if (record_.open_quote()) throw BadRow{{}, "opens a quote that is not closed"};
    if (cells.size() == width) return;
    const bool unfinished = record_.start() + record_.raw().size() == table_.text.size();
    if (cells.size() > width) {
      const auto is_empty = [](const Cell& extra) { return extra.text.empty(); };
      if (std::all_of(cells.begin() + static_cast<Index>(width), cells.end(), is_empty)) return;
    } else if (cells.size() >= needed_ && table_.dialect.delimiter != ' ' &&
               (!unfinished || !is_value(table_.kinds[cells.size()]))) {
      return;
    }
    throw BadRow{
        {},
        fmt::format("has {} where the table has {}: {}{}", core::counted(std::ssize(cells), "cell"),
                    width, core::quoted(record_.raw()),
                    unfinished && cells.size() < width ? "; is the file truncated?" : "")};
  }

  [[nodiscard]] double read_value(std::size_t column) const {
    const auto number = axis::parse_number(cell(column), conventions_.decimals[column]);
    if (number ? table_.missing.has(*number) : table_.missing.has(cell(column))) return no_value;
    if (!number) throw BadRow{column, "is not a number" + advice(column)};
    if (conventions_.precision == Type::f32 &&
        std::abs(*number) > std::numeric_limits<float>::max()) {
      throw BadRow{column, "is too large for --precision f32"};
    }
    return *number;
  }

  /// The value or the code of the nth y column's cell.
  double carry_value(std::size_t n) {
    const std::size_t column = selection_.y[n];
    const std::string_view text = cell(column);
    const auto number = axis::parse_number(text, conventions_.decimals[column]);
    const std::string_view digits = digits_of(text);
    const bool too_long = number && !digits.empty() && std::abs(*number) >= 0x1p53;
    const ReadAs read_as = selection_.read_as[n];
    const MissingValues& missing = table_.missing;
    if (number && !too_long       ? missing.has(*number)
        : read_as == ReadAs::text ? missing.has_among_text(text)
                                  : missing.has(text)) {
      return no_value;
    }
    CodeBook& book = chunk_.code_books[n];
    if (read_as == ReadAs::text) return book.code_of(record_.cells()[column].unescaped());

    const bool all = conventions_.carrying == Carrying::all;
    const bool padded = all && digits.size() > 1 && digits.front() == '0';
    const bool spelled = (too_long || padded) && conventions_.precision == Type::f64;
    const ReadAs needed = !number && all ? ReadAs::text
                          : spelled      ? ReadAs::digits
                                         : ReadAs::numbers;
    chunk_.needs[n] = std::max(chunk_.needs[n], needed);
    if (chunk_.needs[n] > read_as) return no_value;
    if (read_as == ReadAs::numbers || !number) return read_value(column);
    return book.code_of(spelled ? std::string(text) : fmt::format("{}", *number));
  }

  [[nodiscard]] std::string advice(std::size_t column) const {
    if (kind_of(cell(column), table_.missing) == Kind::number) {
      return fmt::format(" with the decimal mark '{}'; see --decimal",
                         conventions_.decimals[column]);
    }
    if (column != selection_.x) return "; --missing names a missing value";
    return " or a time; --x chooses the column, and --lines the rows";
  }

  /// False if x is missing.
  bool read_number_x(Chunk::Row& row) const {
    const std::string_view text = cell(selection_.x);
    const auto number = axis::parse_number(text, conventions_.decimals[selection_.x]);
    if (!number && table_.missing.has(text)) return false;
    if (!number) {
      throw BadRow{
          selection_.x,
          axis::why_no_time(text, option_names).value_or("is not a number" + advice(selection_.x))};
    }
    row.number = *number;
    return !table_.missing.has(*number) || !also_marks_x(*number);
  }

  bool read_time_x(Chunk::Row& row) {
    const std::string_view text = cell(selection_.x);
    auto time = selection_.x_kind == Kind::clock ? axis::parse_clock(text)
                                                 : axis::parse_date_time(text, conventions_.dates);
    if (!time && table_.missing.has(text)) return false;
    if (time && selection_.clock && !add_clock(*time)) return false;
    if (time && !time->utc_offset) time->utc_offset = conventions_.utc_offset;
    const auto instant = time ? axis::to_instant(*time) : std::nullopt;
    if (!instant) {
      const bool reorder = !time && kind_of(text, table_.missing) == Kind::date;
      throw BadRow{
          selection_.x,
          reorder ? "is not a date like the others; see --date-order"
                  : axis::why_no_time(text, option_names).value_or("is not a valid date or time")};
    }
    auto& first = time->utc_offset ? chunk_.first_zoned : chunk_.first_local;
    if (!first) first = record_.start();
    row.time = *instant;
    return true;
  }

  bool add_clock(axis::DateTime& time) const {
    const std::size_t column = *selection_.clock;
    const auto clock = axis::parse_clock(cell(column));
    if (!clock && table_.missing.has(cell(column))) return false;
    if (!clock)
      throw BadRow{column,
                   axis::why_no_time(cell(column), option_names).value_or("is not a time of day")};
    if (time.nanosecond != 0) throw BadRow{selection_.x, "already has a time of day"};
    time.nanosecond = clock->nanosecond;
    if (clock->utc_offset) time.utc_offset = clock->utc_offset;
    return true;
  }

  std::int32_t read_group() {
    key_.clear();
    for (const std::size_t column : selection_.by) {
      const Cell& key = record_.cells()[column];
      const bool escaped = key.quoted && key.text.find('"') != std::string_view::npos;
      (escaped ? key_.append(key.unescaped()) : key_.append(key.text)).push_back('\0');
    }
    if (!chunk_.rows.empty() && chunk_.keys[chunk_.rows.back().group] == key_) {
      return chunk_.rows.back().group;
    }
    const auto [entry, added] =
        groups_.try_emplace(key_, static_cast<std::int32_t>(groups_.size()));
    if (added) {
      chunk_.keys.push_back(key_);
      chunk_.sizes.push_back(0);
    }
    return entry->second;
  }

  void parse_row() {
    check_width();
    Chunk::Row row;
    if (!(selection_.x_kind == Kind::number ? read_number_x(row) : read_time_x(row))) {
      const auto has_value = [&](std::size_t column) { return !table_.missing.has(cell(column)); };
      const bool loses = std::any_of(selection_.y.begin(), selection_.y.end(), has_value);
      chunk_.rows_without_x += loses && !table_.is_divider(record_) ? 1 : 0;
      return;
    }
    chunk_.values.resize(chunk_.rows.size() * (selection_.y.size() + selection_.slopes.size()));
    if (conventions_.carrying == Carrying::none) {
      for (const std::size_t column : selection_.y) chunk_.values.push_back(read_value(column));
    } else {
      for (std::size_t n = 0; n < selection_.y.size(); ++n) chunk_.values.push_back(carry_value(n));
    }
    for (const std::size_t column : selection_.slopes) chunk_.values.push_back(read_value(column));
    row.line = static_cast<std::int32_t>(record_.lines_before());
    row.group = read_group();
    ++chunk_.sizes[row.group];
    chunk_.rows.push_back(row);
  }

  const Table& table_;
  const Selection& selection_;
  const Conventions& conventions_;
  Records record_;
  std::size_t needed_ = 0;  // The cells that a row must have.
  Chunk chunk_;
  std::string key_;
  std::unordered_map<std::string, std::int32_t> groups_;
};

/// Where each chunk starts, and the last one ends. Only quotes can hide the end of a record.
std::vector<std::size_t> chunk_bounds(const Table& table) {
  std::vector<std::size_t> bounds{table.begin};
  while (bounds.back() < table.end) {
    const std::size_t begin = bounds.back();
    std::size_t end = std::min(next_line(table.text, begin + chunk_bytes), table.end);
    if (end < table.end &&
        table.text.substr(begin, end - begin).find('"') != std::string_view::npos) {
      Records record(table.text, begin, end, table.dialect);
      while (record.next()) end = record.position();
    }
    bounds.push_back(end);
  }
  return bounds;
}

}  // namespace

std::vector<Chunk> parse_chunks(const Table& table, const Selection& selection,
                                const Conventions& conventions) {
  const std::vector<std::size_t> bounds = chunk_bounds(table);
  std::vector<Chunk> chunks(bounds.size() - 1);
  std::vector<std::exception_ptr> errors(chunks.size());
  std::atomic<std::size_t> a_failed_chunk = chunks.size();
  Progress progress("reading", static_cast<Index>(table.end - table.begin));
  tbb::parallel_for(std::size_t{0}, chunks.size(), [&](std::size_t i) {
    if (i > a_failed_chunk) return;
    try {
      chunks[i] = ChunkParser(table, selection, conventions, bounds[i], bounds[i + 1]).parse();
    } catch (const Error&) {
      errors[i] = std::current_exception();
      a_failed_chunk = i;
    }
    progress.advance(static_cast<Index>(bounds[i + 1] - bounds[i]));
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
  return chunks;
}

}  // namespace ratspline::formats
