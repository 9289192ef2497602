// Makes and reads NetCDF files with Unidata's own tools, so no test trusts the code that it tests.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tests/cli/run.hpp"

namespace ratspline::test {

using Numbers = std::vector<double>;

/// A variable's stored numbers: not unpacked, and with their fill values.
[[nodiscard]] Numbers stored(const std::string& path, const std::string& variable);

/// What `ncdump -hs` prints.
[[nodiscard]] std::string header(const std::string& path);

class NetcdfTest : public testing::Test {
 protected:
  void SetUp() override;

  /// Makes `in_` from the part of a CDL text between its braces. `kind` is as for `ncgen -k`.
  void make(const std::string& cdl, const std::string& kind = "classic");

  /// Runs a subcommand from `in_` to `out_`, and expects this status.
  Result convert(const std::string& subcommand, const std::string& options, int status = 0);

  /// Runs a subcommand from `in_` to standard output, and expects it to succeed.
  std::string print(const std::string& subcommand, const std::string& options);

  [[nodiscard]] Numbers output(const std::string& variable) const { return stored(out_, variable); }

  Scratch scratch_;
  std::string in_ = scratch_.path("in.nc");
  std::string out_ = scratch_.path("out.nc");
};

}  // namespace ratspline::test
