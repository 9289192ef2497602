#include "formats/netcdf/encoding.hpp"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/error.hpp"

namespace ratspline::formats::netcdf {
namespace {

Stored unsigned_version(Stored type) {
  return type == Stored::i8    ? Stored::u8
         : type == Stored::i16 ? Stored::u16
         : type == Stored::i32 ? Stored::u32
         : type == Stored::i64 ? Stored::u64
                               : type;
}

/// What netCDF-C stores where nothing was written, in the order of Stored.
long double default_fill(Stored type) {
  constexpr std::array<long double, 12> fills{0,
                                              NC_FILL_BYTE,
                                              0,
                                              NC_FILL_SHORT,
                                              NC_FILL_INT,
                                              NC_FILL_FLOAT,
                                              NC_FILL_DOUBLE,
                                              NC_FILL_UBYTE,
                                              NC_FILL_USHORT,
                                              NC_FILL_UINT,
                                              NC_FILL_INT64,
                                              NC_FILL_UINT64};
  return fills.at(static_cast<std::size_t>(type));
}

template <class T>
constexpr T missing_value() {
  if constexpr (std::is_integral_v<T>) {
    return missing_tick;
  } else {
    return std::numeric_limits<T>::quiet_NaN();
  }
}

/// The end of a range in the type that is compared with it.
template <class T>
T limit_as(long double limit, bool is_min) {
  using Limits = std::numeric_limits<T>;
  if constexpr (std::is_integral_v<T>) {
    limit = is_min ? std::ceil(limit) : std::floor(limit);
  } else if (std::isinf(limit)) {
    return static_cast<T>(limit);
  }
  return static_cast<T>(std::clamp<long double>(limit, Limits::lowest(), Limits::max()));
}

template <class Visit>
void with_real(Type type, Visit visit) {
  type == Type::f32 ? visit(float{}) : visit(double{});
}

}  // namespace

Stored stored_as(Type type) {
  return type == Type::f32 ? Stored::f32 : type == Type::f64 ? Stored::f64 : Stored::i64;
}

Encoding::Encoding(const Variable& variable, std::span<const double> also_missing)
    : stored_(variable.type) {
  const Attributes& attributes = variable.attributes;
  if (stored_ == Stored::string) {
    missing_text_ = attributes.text(attributes.find("_FillValue") ? "_FillValue" : "missing_value");
    return;
  }
  const std::string is_unsigned = attributes.text("_Unsigned");
  if (is_unsigned == "true" || is_unsigned == "True" || is_unsigned == "TRUE") {
    stored_ = unsigned_version(stored_);
    made_unsigned_ = stored_ != variable.type;
  }
  bool single = true;  // CF: unpacked values have the type of the two attributes.
  const auto factor = [&](const char* name, double absent) {
    const auto values = attributes.numbers(name);
    if (values.empty()) return absent;
    if (!std::isfinite(values[0])) {
      throw Error("{}:{} is not a finite number", variable.name, name);
    }
    single &= attributes.find(name)->type == Stored::f32;
    packed_ |= !is_real(stored_) || values[0] != absent;
    return static_cast<double>(values[0]);
  };
  scale_ = factor("scale_factor", 1);
  offset_ = factor("add_offset", 0);
  const bool narrow = stored_ == Stored::f32 || size_of(stored_) <= 2;
  if (packed_ ? single && narrow : stored_ == Stored::f32) precision_ = Type::f32;
  read_missing(variable, also_missing);
  read_range(variable);
}

long double Encoding::as_stored(long double number) const {
  const bool wraps = made_unsigned_ && number < 0;
  return wraps ? number + std::ldexp(1.0L, static_cast<int>(8 * size_of(stored_))) : number;
}

void Encoding::read_missing(const Variable& variable, std::span<const double> also_missing) {
  const auto add = [&](long double number) {
    number = as_stored(number);
    if (fits(number, stored_) && std::ranges::count(missing_, number) == 0)
      missing_.push_back(number);
  };
  for (const char* name : {"_FillValue", "missing_value"}) {
    std::ranges::for_each(variable.attributes.numbers(name), add);
  }
  declares_missing_ = !missing_.empty();
  // Bytes and packed or unsigned data use their whole range, the default fill value included.
  const bool whole_range =
      size_of(stored_) == 1 || made_unsigned_ || (packed_ && !is_real(stored_));
  if (variable.attributes.find("_FillValue") == nullptr && !whole_range) add(default_fill(stored_));
  std::ranges::for_each(also_missing, add);
}

void Encoding::read_range(const Variable& variable) {
  const auto read = [&](const char* name, std::size_t index, long double Range::*end) {
    const auto values = variable.attributes.numbers(name);
    if (index >= values.size() || std::isnan(values[index])) return;
    // CF wants the stored type. Reals beside packed integers are widespread, and mean values.
    if (packed_ && !is_real(stored_) && is_real(variable.attributes.find(name)->type)) {
      const double rounding = std::abs(scale_) / 2;
      value_range_.*end = values[index] + (end == &Range::min ? -rounding : rounding);
    } else {
      stored_range_.*end = as_stored(values[index]);
    }
  };
  read("valid_min", 0, &Range::min);
  read("valid_max", 0, &Range::max);
  if (variable.attributes.numbers("valid_range").size() == 2) {
    read("valid_range", 0, &Range::min);
    read("valid_range", 1, &Range::max);
  }
}

cf::Storage Encoding::storage() const {
  const int bits = is_real(stored_) ? 0 : static_cast<int>(8 * size_of(stored_));
  return {bits, packed_, scale_, offset_, precision_, declares_missing_};
}

// Each step is a loop of its own, which the compiler vectorises and most files skip.
template <class S, class T>
void Encoding::decode_as(const S* stored, Index count, T* values) const {
  constexpr T missing = missing_value<T>();
  if (static_cast<const void*>(stored) != values) {
    for (Index i = 0; i < count; ++i) values[i] = static_cast<T>(stored[i]);
  }
  for (const long double number : missing_) {
    if (std::isnan(number)) continue;
    const auto code = static_cast<S>(number);
    for (Index i = 0; i < count; ++i) values[i] = stored[i] == code ? missing : values[i];
  }
  const auto mask_outside = [&]<class U>(const U* numbers, const Range& range) {
    if (std::isinf(range.min) && std::isinf(range.max)) return;
    const U min = limit_as<U>(range.min, true);
    const U max = limit_as<U>(range.max, false);
    for (Index i = 0; i < count; ++i) {
      values[i] = (numbers[i] < min) | (numbers[i] > max) ? missing : values[i];
    }
  };
  mask_outside(stored, stored_range_);
  if constexpr (std::is_floating_point_v<T>) {
    if (!packed_) return;
    const auto scale = static_cast<T>(scale_);
    const auto offset = static_cast<T>(offset_);
    for (Index i = 0; i < count; ++i) values[i] = values[i] * scale + offset;
    mask_outside(values, value_range_);
  }
}

void Encoding::decode(const void* stored, Index count, Type type, void* values) const {
  with_type(stored_, [&]<class S>(S) {
    const auto* numbers = static_cast<const S*>(stored);
    if (type != Type::i64) {
      with_real(type, [&]<class T>(T) { decode_as(numbers, count, static_cast<T*>(values)); });
    } else if constexpr (std::is_integral_v<S> && sizeof(S) == sizeof(Index)) {
      decode_as(numbers, count, static_cast<Index*>(values));
    } else {
      throw std::logic_error("only 64-bit integers are read as ticks");
    }
  });
}

template <class T>
void Encoding::encode_real(T* values, Index count) const {
  if (!declares_missing_) return;
  for (const long double number : missing_) {
    if (std::isnan(number)) continue;
    const auto code = static_cast<T>(number);
    const T beside = std::nextafter(code, code == 0 ? T{1} : T{0});
    for (Index i = 0; i < count; ++i) values[i] = values[i] == code ? beside : values[i];
  }
  const auto fill = static_cast<T>(missing_[0]);
  if (std::isnan(fill)) return;
  for (Index i = 0; i < count; ++i) values[i] = std::isnan(values[i]) ? fill : values[i];
}

template <class T, class S>
void Encoding::encode_integer(const T* values, Index count, S* stored) const {
  const std::vector<double> reserved(missing_.begin(), missing_.end());
  const auto is_reserved = [&](double code) { return std::ranges::count(reserved, code) > 0; };
  // Without a fill value the results are those of `fill`, which keeps a hole's old number.
  const auto fill = static_cast<S>(fill_number().value_or(0));
  const double lowest = std::numeric_limits<S>::lowest();
  const double end = std::ldexp(1.0, std::numeric_limits<S>::digits);
  for (Index i = 0; i < count; ++i) {
    if (std::isnan(values[i])) {
      stored[i] = fill;
      continue;
    }
    const double exact = (values[i] - offset_) / scale_;
    double code = std::rint(exact);
    while (is_reserved(code)) code += exact < std::rint(exact) ? -1 : 1;
    if (!(code >= lowest && code < end)) {
      throw Error("the value {} does not fit the packing", values[i]);
    }
    stored[i] = static_cast<S>(code);
  }
}

void Encoding::encode(const void* values, Index count, Type type, void* stored) const {
  with_real(type, [&]<class T>(T) {
    const auto* from = static_cast<const T*>(values);
    with_type(stored_, [&]<class S>(S) {
      auto* to = static_cast<S*>(stored);
      if constexpr (std::is_integral_v<S>) {
        encode_integer(from, count, to);
      } else {
        if (values != stored)
          std::transform(from, from + count, to, [](T v) { return static_cast<S>(v); });
        encode_real(to, count);
      }
    });
  });
}

}  // namespace ratspline::formats::netcdf
