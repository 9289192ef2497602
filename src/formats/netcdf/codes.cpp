#include "formats/netcdf/codes.hpp"

#include <algorithm>
#include <bitset>
#include <charconv>
#include <cmath>
#include <limits>

namespace ratspline::formats::netcdf {
namespace {

/// Calls `visit` with a zero of the 64-bit integer type.
template <class Visit>
void with_long(Stored type, Visit visit) {
  type == Stored::i64 ? visit(std::int64_t{}) : visit(std::uint64_t{});
}

/// Bytes and _Unsigned integers may use every number, so the data say which of the largest is free.
template <class S>
std::optional<S> largest_unused(const File& file, std::size_t variable) {
  constexpr S largest = std::numeric_limits<S>::max();
  std::bitset<256> used;
  const Reader reader(file, variable);
  const Slabs slabs = copy_slabs(file.schema(), reader.variable());
  Buffer buffer;
  for (Index i = 0; i < slabs.size(); ++i) {
    reader.read(slabs[i], buffer);
    for (const S number : std::span(static_cast<S*>(buffer.data()), product(slabs[i].count))) {
      if (const auto below = static_cast<std::size_t>(largest - number); below < used.size()) {
        used.set(below);
      }
    }
  }
  for (std::size_t below = 0; below < used.size(); ++below) {
    if (!used[below]) return static_cast<S>(largest - static_cast<S>(below));
  }
  return {};
}

}  // namespace

bool may_need_codes(const Variable& variable) {
  if (variable.type == Stored::string) return true;
  return (variable.type == Stored::i64 || variable.type == Stored::u64) &&
         !Encoding(variable).packed();
}

std::shared_ptr<const CodeBook> read_codes(const Reader& reader, const Box& box, Buffer& values) {
  const Encoding& encoding = reader.encoding();
  const Index count = product(box.count);
  const std::span codes(static_cast<double*>(values.reserve(count * size_of(Stored::f64))), count);
  const auto book = std::make_shared<CodeBook>(encoding.stored() != Stored::string);
  if (encoding.stored() == Stored::string) {
    std::ranges::transform(reader.strings(box), codes.begin(), [&](const std::string& text) {
      return text.empty() || text == encoding.missing_text() ? NAN : book->code_of(text);
    });
    return book;
  }
  Buffer stored;
  reader.read(box, stored);
  encoding.decode(stored.data(), count, Type::f64, codes.data());
  if (std::ranges::none_of(codes, [](double value) { return std::abs(value) >= 0x1p53; }))
    return {};
  with_long(encoding.stored(), [&]<class S>(S) {
    for (Index i = 0; i < count; ++i) {
      if (std::isnan(codes[i])) continue;
      codes[i] = book->code_of(std::to_string(static_cast<const S*>(stored.data())[i]));
    }
  });
  return book;
}

void encode_codes(const CodeBook& book, const Encoding& encoding, std::span<const double> codes,
                  void* stored) {
  if (encoding.stored() == Stored::string) {
    std::ranges::transform(codes, static_cast<const char**>(stored), [&](double code) {
      return (std::isnan(code) ? encoding.missing_text() : book.text_of(code)).c_str();
    });
    return;
  }
  with_long(encoding.stored(), [&]<class S>(S) {
    const auto fill = static_cast<S>(encoding.fill_number().value_or(0));
    std::ranges::transform(codes, static_cast<S*>(stored), [&](double code) {
      S number = fill;
      if (std::isnan(code)) return number;
      const std::string& digits = book.text_of(code);
      std::from_chars(digits.data(), digits.data() + digits.size(), number);
      return number;
    });
  });
}

std::optional<long double> unused_number(const File& file, std::size_t variable) {
  const Stored type = file.schema().variables[variable].type;
  const Encoding encoding(file.schema().variables[variable]);
  if (const auto by_default = encoding.fill_number()) return by_default;
  return with_type(encoding.stored(), [&]<class S>(S) -> std::optional<long double> {
    if constexpr (std::is_integral_v<S>) {
      if (const std::optional<S> number = largest_unused<S>(file, variable)) {
        if (type == encoding.stored()) return *number;
        return static_cast<std::make_signed_t<S>>(*number);  // As _Unsigned stores it.
      }
    }
    return {};
  });
}

}  // namespace ratspline::formats::netcdf
