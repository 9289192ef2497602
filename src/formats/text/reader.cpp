#include "formats/text/reader.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/text.hpp"
#include "formats/text/chunks.hpp"
#include "formats/text/conventions.hpp"
#include "formats/text/fill_values.hpp"

namespace ratspline::formats {
namespace {

/// Where a chunk's rows of one group go: the group, and the rows that it has before them.
struct GroupRow {
  Index group = 0;
  Index row = 0;
};

std::vector<std::string> split_key(std::string_view key) {
  std::vector<std::string> cells;
  for (; !key.empty(); key.remove_prefix(cells.back().size() + 1)) cells.emplace_back(key.data());
  return cells;
}

/// Sets the batch's keys and offsets, and returns each chunk's places.
std::vector<std::vector<GroupRow>> merge_groups(const std::vector<Chunk>& chunks, Batch& batch) {
  std::unordered_map<std::string_view, Index> groups;
  std::vector<Index> sizes;
  std::vector<std::vector<GroupRow>> places;
  for (const Chunk& chunk : chunks) {
    places.emplace_back();
    for (std::size_t i = 0; i < chunk.keys.size(); ++i) {
      const auto [entry, added] = groups.try_emplace(chunk.keys[i], std::ssize(sizes));
      if (added) {
        batch.keys.push_back(split_key(chunk.keys[i]));
        sizes.push_back(0);
      }
      places.back().push_back({entry->second, sizes[entry->second]});
      sizes[entry->second] += chunk.sizes[i];
    }
  }
  for (const Index size : sizes) {
    for (Index i = 0; i < batch.columns(); ++i)
      batch.offsets.push_back(batch.offsets.back() + size);
  }
  batch.shared_x = sizes.size() == 1;
  return places;
}

bool is_utc(const Table& table, const std::vector<Chunk>& chunks) {
  std::optional<std::size_t> zoned;
  std::optional<std::size_t> local;
  for (const Chunk& chunk : chunks) {
    if (!zoned) zoned = chunk.first_zoned;
    if (!local) local = chunk.first_local;
  }
  if (!zoned || !local) return zoned.has_value();
  throw Error(
      "{}: the time in line {} has an offset from UTC, and that in line {} has none; "
      "give --utc-offset for those without",
      table.source, table.line_at(*zoned), table.line_at(*local));
}

/// Nanoseconds where all times and their differences fit 64 bits; otherwise microseconds.
std::int64_t ticks_per_second(const std::vector<Chunk>& chunks, const Wanted& wanted) {
  constexpr std::int64_t reach =
      std::numeric_limits<std::int64_t>::max() / axis::nanoseconds_per_second;
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = std::numeric_limits<std::int64_t>::min();
  const auto cover = [&](const axis::Instant& time) {
    least = std::min(least, time.second);
    most = std::max(most, time.second);
  };
  for (const Chunk& chunk : chunks) {
    for (const Chunk::Row& row : chunk.rows) cover(row.time);
  }
  std::for_each(wanted.targets.begin(), wanted.targets.end(), cover);
  return least > -reach && most < reach && most - least < reach ? axis::nanoseconds_per_second
                                                                : 1'000'000;
}

template <class X>
X position_of(const Chunk::Row& row, Index line, const Batch& batch) {
  if constexpr (std::is_same_v<X, double>) {
    return row.number;
  } else {
    if (const auto ticks = batch.time->ticks(row.time)) return *ticks;
    throw Error(
        "{}: line {} has nanoseconds, which are kept only for times within 292 years of "
        "each other and of 1970",
        batch.source, line);
  }
}

template <class X, class Y>
void scatter(const Chunk& chunk, std::vector<GroupRow>& places, Index first_line, Batch& batch,
             std::vector<X>& x, std::vector<Y>& y) {
  auto& slopes = std::get<std::vector<Y>>(batch.slopes);
  const Index columns = batch.columns();
  const double* values = chunk.values.data();
  for (const Chunk::Row& row : chunk.rows) {
    GroupRow& place = places[row.group];
    const Index line = first_line + row.line;
    const X position = position_of<X>(row, line, batch);
    for (Index column = 0; column < columns; ++column) {
      const Index at = batch.offsets[place.group * columns + column] + place.row;
      y[at] = static_cast<Y>(values[column]);
      if (!slopes.empty()) slopes[at] = static_cast<Y>(values[columns + column]);
      if (batch.shared_x && column > 0) continue;
      x[at] = position;
      batch.lines[at] = line;
    }
    values += slopes.empty() ? columns : 2 * columns;
    ++place.row;
  }
}

void gather(const std::vector<Chunk>& chunks, Index first_line, bool has_slopes, Batch& batch) {
  std::vector<std::vector<GroupRow>> places = merge_groups(chunks, batch);
  std::vector<Index> first_lines{first_line};
  for (const Chunk& chunk : chunks) first_lines.push_back(first_lines.back() + chunk.lines);
  const auto copy = [&]<class X, class Y>(std::vector<X>& x, std::vector<Y>& y) {
    y.resize(batch.offsets.back());
    x.resize(batch.shared_x ? batch.offsets[1] : batch.offsets.back());
    batch.lines.resize(x.size());
    batch.slopes = std::vector<Y>(has_slopes ? y.size() : 0);
    tbb::parallel_for(std::size_t{0}, chunks.size(), [&](std::size_t i) {
      scatter(chunks[i], places[i], first_lines[i], batch, x, y);
    });
  };
  std::visit(copy, batch.x, batch.y);
}

/// The first rows say how a column is read, but any row may need more. Returns whether one does.
bool widen_columns(const std::vector<Chunk>& chunks, const Table& table, Selection& selection,
                   std::vector<std::string>& notes) {
  const std::vector<ReadAs> before = selection.read_as;
  for (const Chunk& chunk : chunks) {
    for (std::size_t n = 0; n < chunk.needs.size(); ++n) {
      selection.read_as[n] = std::max(selection.read_as[n], chunk.needs[n]);
    }
  }
  for (std::size_t n = 0; n < before.size(); ++n) {
    if (before[n] == ReadAs::text || selection.read_as[n] != ReadAs::text) continue;
    notes.push_back(
        fmt::format("{}: {} has text among its numbers, so it is carried as text; --missing names "
                    "a missing value",
                    table.source, core::quoted(table.names[selection.y[n]])));
  }
  return selection.read_as != before;
}

/// Gives each coded column one book, and rewrites the chunks' own codes to match.
void merge_code_books(std::vector<Chunk>& chunks, const Selection& selection, Type precision,
                      Batch& batch) {
  const std::size_t width = selection.y.size() + selection.slopes.size();
  for (std::size_t n = 0; n < selection.y.size(); ++n) {
    if (selection.read_as[n] == ReadAs::numbers) continue;
    const auto book = std::make_shared<CodeBook>(selection.read_as[n] == ReadAs::digits);
    for (Chunk& chunk : chunks) {
      const CodeBook own = std::move(chunk.code_books[n]);
      std::vector<double> codes;
      for (const std::string& text : own.texts()) codes.push_back(book->code_of(text));
      for (std::size_t i = n; i < chunk.values.size(); i += width) {
        double& value = chunk.values[i];
        if (!std::isnan(value)) value = codes[static_cast<std::size_t>(value)];
      }
    }
    book->check_fits(precision, batch.value_names[n]);
    batch.code_books.resize(selection.y.size());
    batch.code_books[n] = book;
  }
}

Batch name_batch(const Table& table, const Selection& selection) {
  Batch batch{std::string(table.source)};
  for (const std::size_t column : selection.by) batch.key_names.push_back(table.names[column]);
  for (const std::size_t column : selection.y) batch.value_names.push_back(table.names[column]);
  batch.x_name = table.names[selection.x];
  if (selection.clock) batch.x_name += " " + table.names[*selection.clock];
  return batch;
}

void check_rows(const std::vector<Chunk>& chunks, const Batch& batch, TextSource& source) {
  Index rows = 0;
  Index without_x = 0;
  for (const Chunk& chunk : chunks) {
    rows += std::ssize(chunk.rows);
    without_x += chunk.rows_without_x;
  }
  if (rows == 0) throw Error("{}: no row has an x in {}", source.name, core::quoted(batch.x_name));
  if (without_x == 0) return;
  source.notes.push_back(fmt::format("{}: left out {} where {} is missing", source.name,
                                     core::counted(without_x, "row"), core::quoted(batch.x_name)));
}

/// Times of day all fall on one day, which reorders rows that run past midnight.
void warn_of_midnight(const Batch& batch, std::vector<std::string>& notes) {
  const auto& x = std::get<std::vector<std::int64_t>>(batch.x);
  const std::int64_t half_day = axis::seconds_per_day / 2 * batch.time->ticks_per_second;
  for (Index series = 0; series < batch.size(); series += batch.columns()) {
    const auto first = x.begin() + batch.x_start(series);
    const auto last = first + (batch.offsets[series + 1] - batch.offsets[series]);
    if (std::is_sorted(first, last)) continue;
    const auto jump = std::adjacent_find(
        first, last, [&](auto a, auto b) { return std::abs(b - a) >= half_day; });
    if (jump == last) continue;
    notes.push_back(fmt::format(
        "warning: {}: {} seems to pass midnight in line {}, but times without a date are sorted "
        "within one day; give the dates too, as in --x Date --x Time",
        batch.source, core::quoted(batch.x_name), batch.lines[jump + 1 - x.begin()]));
    return;
  }
}

}  // namespace

TextBatch read_text(TextSource& source, const TextFormat& format, const Wanted& wanted) {
  Table table = find_table(source, format);
  Selection selection = select_columns(table, wanted, source.notes);
  Conventions conventions{format.decimal ? std::string(table.names.size(), *format.decimal)
                                         : find_decimal_marks(table, selection, source.notes),
                          format.dates, format.utc_offset, wanted.precision, wanted.carrying};
  if (selection.x_kind == Kind::date && !format.dates.order) {
    conventions.dates.order = find_date_order(table, selection.x);
  }
  std::vector<Chunk> chunks = parse_chunks(table, selection, conventions);
  if (widen_columns(chunks, table, selection, source.notes)) {
    chunks.clear();
    chunks = parse_chunks(table, selection, conventions);
  }

  Batch batch = name_batch(table, selection);
  check_rows(chunks, batch, source);
  if (selection.x_kind != Kind::number) {
    batch.time = axis::TimeAxis{ticks_per_second(chunks, wanted), is_utc(table, chunks)};
    batch.x = std::vector<std::int64_t>();
  }
  if (wanted.precision == Type::f32) batch.y = std::vector<float>();
  merge_code_books(chunks, selection, wanted.precision, batch);
  gather(chunks, table.line_at(table.begin), !selection.slopes.empty(), batch);
  warn_of_fill_values(batch, source.notes);
  if (selection.x_kind == Kind::clock) warn_of_midnight(batch, source.notes);
  return {std::move(batch), {std::move(table), std::move(selection), conventions.decimals}};
}

}  // namespace ratspline::formats
