// Reading a variable's values slab by slab.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>

#include "formats/netcdf/encoding.hpp"
#include "formats/netcdf/file.hpp"

namespace ratspline::formats::netcdf {

/// Memory for an array of any numeric type. It is not initialised, and grows without keeping it.
class Buffer {
 public:
  void* reserve(Index bytes);
  [[nodiscard]] void* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(void* data) const { std::free(data); }
  };

  std::unique_ptr<void, Free> data_;
  Index capacity_ = 0;
};

class Reader {
 public:
  /// The file must outlive the reader.
  Reader(const File& file, std::size_t variable, std::span<const double> also_missing = {});

  /// Announces the slabs that will be read. If they cut across the way the variable is stored, it
  /// is read once now, into a nameless file in `folder` that suits them.
  void prepare(const Slabs& slabs, const std::filesystem::path& folder);

  [[nodiscard]] const Variable& variable() const { return file_->schema().variables[variable_]; }
  [[nodiscard]] const Encoding& encoding() const { return encoding_; }

  /// The stored numbers of a box.
  void read(const Box& box, Buffer& stored) const;

  /// The values of a box, with NaN for a missing one.
  void read(const Box& box, Type type, Buffer& values) const;

  /// Those of a variable of type `string`.
  [[nodiscard]] std::vector<std::string> strings(const Box& box) const;

 private:
  const File* file_;
  std::size_t variable_;
  Encoding encoding_;
  std::optional<File> staged_;
};

}  // namespace ratspline::formats::netcdf
