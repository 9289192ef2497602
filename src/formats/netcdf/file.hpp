// An open NetCDF file. netCDF-C is not thread-safe: use all files from one thread at a time.
#pragma once

#include <filesystem>
#include <memory>

#include "formats/netcdf/schema.hpp"
#include "formats/netcdf/slabs.hpp"

namespace ratspline::formats::netcdf {

class Handle;

class File {
 public:
  /// Opens an existing local file, never a URL.
  static File open(const std::filesystem::path& path);

  /// Replaces `path` by a file with the schema, in a format that is large enough for it. Every
  /// value must then be written. Errors call the file `name`.
  static File create(const std::filesystem::path& path, const std::string& name, Schema schema);

  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const Schema& schema() const { return schema_; }

  /// From now on the dimension has only this one position.
  void select(std::size_t dimension, Index position);

  /// The position in the whole file of a dimension's first element.
  [[nodiscard]] Index origin(std::size_t dimension) const { return origins_[dimension]; }

  /// Moves values of the variable's stored type, in C order. Strings need copy() or strings().
  void read(std::size_t variable, const Box& box, void* values) const;
  void write(std::size_t variable, const Box& box, const void* values);

  /// Each string of a variable of type `string`, or each row of one of type `text`.
  [[nodiscard]] std::vector<std::string> strings(std::size_t variable) const;

  /// A box of a variable of type `string`.
  [[nodiscard]] std::vector<std::string> strings(std::size_t variable, const Box& box) const;

  /// Copies all values of a variable with the same type and shape, in slabs.
  void copy(std::size_t variable, const File& source, std::size_t source_variable);

  /// Completes a created file. Without this call it is abandoned.
  void close();

 private:
  File(std::shared_ptr<Handle> handle, Schema schema);

  template <class Byte, class Transfer>
  void transfer(std::size_t variable, const Box& box, Byte* values, Transfer call,
                const char* verb) const;

  std::shared_ptr<Handle> handle_;
  Schema schema_;
  Extents origins_;
};

/// The slabs in which File::copy moves a variable.
[[nodiscard]] Slabs copy_slabs(const Schema& schema, const Variable& variable);

}  // namespace ratspline::formats::netcdf
