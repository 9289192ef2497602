// netCDF-C's numbers for a file and its parts, and the translation between them and a Schema.
#pragma once

#include <netcdf.h>

#include <string>
#include <vector>

#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {

class Handle {
 public:
  explicit Handle(std::string file_name) : name(std::move(file_name)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();

  /// Throws unless the status is NC_NOERR. `doing` completes "cannot ...".
  void check(int status, std::string_view doing) const;

  std::string name;
  std::vector<int> groups;  ///< Empty unless the file is open. The first is the file's.
  std::vector<int> variables;
};

/// Reads the schema of an open file, and notes the numbers of its groups and variables.
[[nodiscard]] Schema inquire(Handle& handle);

/// Writes a schema to a new file, and notes the numbers of its groups and variables.
void define(Handle& handle, const Schema& schema);

}  // namespace ratspline::formats::netcdf
