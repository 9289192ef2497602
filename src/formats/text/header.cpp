#include "formats/text/header.hpp"

#include <set>

#include "axis/number.hpp"
#include "core/text.hpp"

namespace ratspline::formats {
namespace {

// The data follow their header closely; lines further up are not looked at.
constexpr std::size_t most_lines = 200;

constexpr std::array<std::string_view, 30> unit_words{
    "s", "min", "h",   "d",  "m",  "mm",  "cm",  "km",  "ft",   "in",
    "g", "kg",  "k",   "c",  "f",  "pa",  "hpa", "kpa", "mbar", "v",
    "w", "kw",  "kwh", "ts", "rn", "utc", "avg", "smp", "ppm",  "percent"};

bool looks_like_unit(std::string_view name) {
  if (name.front() == '[' || name.front() == '(' || name.back() == ':') return true;
  if (name.starts_with("\u00b0") || core::same_letters(name.substr(0, 3), "deg")) return true;
  if (name.size() <= 6 && name.find_first_of("/%-") != std::string_view::npos) return true;
  return core::is_one_of(name, unit_words) || axis::parse_number(name);
}

bool names_a_time(std::string_view name) {
  const std::string word = core::lower(name);
  return word.find("time") != std::string::npos || word.starts_with("dat");
}

/// Names differ from each other; units, and a title's empty cells, do not.
int score(const Names& names, const Sample& sample) {
  std::set<std::string_view> seen;
  int total = names.size() > sample.width ? -3 : 0;
  for (std::size_t i = 0; i < std::min(names.size(), sample.width); ++i) {
    if (names[i].empty() || !seen.insert(names[i]).second) continue;
    total += looks_like_unit(names[i]) ? 1 : 2;
    if (sample.columns[i] == Kind::date && names_a_time(names[i])) ++total;
  }
  return total;
}

Names split(std::string_view line, char delimiter) {
  Records record(line, 0, line.size(), {delimiter});
  Names names;
  if (!record.next()) return names;
  for (const Cell& cell : record.cells()) names.push_back(cell.unescaped());
  while (!names.empty() && names.back().empty()) names.pop_back();
  return names;
}

/// For aligned names that hold single spaces.
Names split_at_gaps(std::string_view line) {
  Names names;
  for (line = core::trim(line); !line.empty();) {
    const std::string_view name = line.substr(0, line.find("  "));
    names.emplace_back(name);
    line = core::trim(line.substr(name.size()));
  }
  return names;
}

struct Line {
  std::string_view text;
  bool comment = false;
  int blanks_below = 0;
};

std::vector<Line> collect_lines(Records record) {
  std::vector<Line> lines;
  int blanks = 0;
  while (record.next()) {
    if (record.blank()) {
      ++blanks;
    } else if (!record.raw().starts_with("sep=")) {
      lines.push_back({record.raw(), is_comment(record.raw()), -blanks});
    }
  }
  if (lines.size() > most_lines) lines.erase(lines.begin(), lines.end() - most_lines);
  for (Line& line : lines) line.blanks_below += blanks;
  return lines;
}

/// The lines that `read` finds names in, the likeliest first.
template <class Read>
std::vector<Names> rank(const std::vector<Line>& lines, const Sample& sample, Read read) {
  std::vector<std::pair<int, Names>> ranked;
  for (const Line& line : lines) {
    // "#,x,y" names its first column "#".
    const bool marked = line.comment && !core::trim(uncommented(line.text)).starts_with(',');
    Names names = read(marked ? uncommented(line.text) : line.text);
    const auto has_letter = [](const std::string& name) {
      return name.find_first_not_of("-=_+* ") != std::string::npos;
    };
    if (std::none_of(names.begin(), names.end(), has_letter)) continue;
    const int doubt = (line.comment ? 2 : 0) + std::min(line.blanks_below, 2);
    ranked.emplace_back(score(names, sample) - doubt, std::move(names));
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Names> rows;
  rows.reserve(ranked.size());
  for (auto& row : ranked) rows.push_back(std::move(row.second));
  return rows;
}

std::optional<std::size_t> date_before_clock(const Sample& sample) {
  for (std::size_t i = 0; i + 1 < sample.width; ++i) {
    if (sample.columns[i] == Kind::date && sample.columns[i + 1] == Kind::clock) return i;
  }
  return {};
}

}  // namespace

Header find_header(std::string_view text, std::size_t begin, std::size_t end,
                   const Sample& sample) {
  const char delimiter = sample.dialect.delimiter;
  const std::vector<Line> lines = collect_lines({text, begin, end, {delimiter}});
  std::size_t needed = sample.width;  // Up to the last column of values.
  while (needed > 2 && !is_value(sample.columns[needed - 1])) --needed;

  Header header;
  const auto found = [&](auto read) { return !(header.rows = rank(lines, sample, read)).empty(); };
  const auto exactly = [](Names names, std::size_t count) {
    return names.size() == count ? std::move(names) : Names();
  };
  const auto delimited = [&](std::string_view line) {
    Names names = split(line, delimiter);
    return names.size() >= needed ? names : Names();
  };
  const auto spaced = [&](std::string_view line) {
    if (line.find(delimiter) != std::string_view::npos && delimiter != ' ') return Names();
    Names names = exactly(split(line, ' '), sample.width);
    return names.empty() ? exactly(split_at_gaps(line), sample.width) : names;
  };
  const auto one_short = [&](std::string_view line) {
    return exactly(split(line, delimiter), sample.width - 1);
  };
  if ((delimiter != ' ' && found(delimited)) || found(spaced)) return header;
  if (delimiter == ' ' && date_before_clock(sample) && found(one_short)) {
    header.two_word_column = date_before_clock(sample);
  } else if (sample.rows.back().cells.front().quoted && found(one_short)) {
    for (Names& names : header.rows) names.insert(names.begin(), "");  // R's row names.
  }
  return header;
}

}  // namespace ratspline::formats
