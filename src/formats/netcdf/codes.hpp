// Strings, and integers too long for a double, on their way through a scheme that picks samples.
#pragma once

#include <memory>
#include <optional>

#include "formats/code_book.hpp"
#include "formats/netcdf/reader.hpp"

namespace ratspline::formats::netcdf {

/// Whether a double may be unable to hold the variable's values.
[[nodiscard]] bool may_need_codes(const Variable& variable);

/// Reads a box of such a variable as doubles, with NaN for a missing value. Returns the book if
/// they are codes, and null if a double holds each integer of the box.
[[nodiscard]] std::shared_ptr<const CodeBook> read_codes(const Reader& reader, const Box& box,
                                                         Buffer& values);

/// Stores the value of each code. Strings point into the book or the encoding.
void encode_codes(const CodeBook& book, const Encoding& encoding, std::span<const double> codes,
                  void* stored);

/// For integers that declare no fill value: a number that can become one, in the variable's type.
[[nodiscard]] std::optional<long double> unused_number(const File& file, std::size_t variable);

}  // namespace ratspline::formats::netcdf
