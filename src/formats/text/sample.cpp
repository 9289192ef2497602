#include "formats/text/sample.hpp"

#include <algorithm>
#include <map>

namespace ratspline::formats {
namespace {

// Enough to see past long preambles, and little enough not to show in the run time.
constexpr std::size_t most_rows = 1000;
constexpr std::size_t most_bytes = 1 << 17;
constexpr std::size_t least_rows = 8;

/// The characters in numbers and times; 0 if fewer than `least` cells could be data.
std::size_t weight(const SampleRow& row, char delimiter, std::size_t least) {
  std::size_t characters = 0;
  std::size_t data_cells = 0;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const Cell& cell = row.cells[i];
    if (is_value(row.kinds[i])) characters += cell.text.size();
    if (row.kinds[i] != Kind::text) ++data_cells;
    const bool stray_comma =
        cell.text.ends_with(',') || cell.text.starts_with(',') ||
        (row.kinds[i] == Kind::text && cell.text.find(',') != std::string_view::npos);
    if (delimiter == ' ' && !cell.quoted && stray_comma) return 0;  // Commas separate this row.
  }
  return row.cells.size() >= 2 && data_cells >= least ? characters : 0;
}

/// Sets the sample's width to the one with the most weight, and returns that weight.
std::size_t weigh(Sample& sample, std::size_t least) {
  std::map<std::size_t, std::size_t> by_width;
  std::size_t best = 0;
  for (const SampleRow& row : sample.rows) {
    const std::size_t total = by_width[row.cells.size()] +=
        weight(row, sample.dialect.delimiter, least);
    if (total <= best) continue;
    best = total;
    sample.width = row.cells.size();
  }
  return best;
}

void vote_on_columns(Sample& sample, std::size_t least) {
  std::vector<std::array<int, 5>> votes(sample.width);
  for (const SampleRow& row : sample.rows) {
    if (row.cells.size() != sample.width) continue;
    if (std::none_of(row.kinds.begin(), row.kinds.end(), is_value)) continue;
    // A row with a single number may be a header's, and has less of a say.
    const int say = weight(row, sample.dialect.delimiter, least) > 0 ? 2 : 1;
    for (std::size_t i = 0; i < sample.width; ++i) {
      if (row.kinds[i] != Kind::missing) votes[i][static_cast<std::size_t>(row.kinds[i])] += say;
    }
  }
  for (const auto& count : votes) {  // A tie goes to the earlier kind, so never to text.
    sample.columns.push_back(
        static_cast<Kind>(std::max_element(count.begin(), count.end()) - count.begin()));
  }
}

Sample read_rows(std::string_view text, std::size_t begin, std::size_t end, const Dialect& dialect,
                 const MissingValues& missing) {
  Sample sample{dialect};
  std::size_t bytes = 0;
  Records record(text, begin, end, dialect);
  while (sample.rows.size() < (bytes < most_bytes ? most_rows : least_rows) && record.next()) {
    if (record.blank() || is_comment(record.raw())) continue;
    sample.rows.push_back(classify(record, missing));
    bytes += record.raw().size();
  }
  return sample;
}

}  // namespace

SampleRow classify(const Records& record, const MissingValues& missing) {
  SampleRow row{record.start(), {record.cells().begin(), record.cells().end()}};
  row.kinds.reserve(row.cells.size());
  for (const Cell& cell : row.cells) row.kinds.push_back(kind_of(cell.text, missing));
  return row;
}

Sample take_sample(std::string_view text, std::size_t begin, std::size_t end,
                   const std::optional<Dialect>& dialect, const MissingValues& missing) {
  const auto dialects =
      dialect ? std::vector{*dialect} : std::vector<Dialect>{{'\t'}, {';'}, {'|'}, {','}, {' '}};
  // A table has x and a value in each row. One with less still gets read, to name its bad cell.
  for (const std::size_t least : {2, 1}) {
    Sample best;
    std::size_t best_weight = 0;
    for (const Dialect& candidate : dialects) {
      // Spaces are also found inside cells. They only stand against commas, which may be decimal.
      const bool settled = best_weight > 0 && (best.dialect.delimiter != ',' || least == 1);
      if (candidate.delimiter == ' ' && settled) break;
      Sample sample = read_rows(text, begin, end, candidate, missing);
      const std::size_t total = weigh(sample, least);
      if (total <= best_weight) continue;
      best_weight = total;
      best = std::move(sample);
    }
    if (best_weight == 0) continue;
    vote_on_columns(best, least);
    return best;
  }
  return {};
}

}  // namespace ratspline::formats
