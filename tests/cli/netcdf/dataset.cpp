#include "tests/cli/netcdf/dataset.hpp"

#include <netcdf.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace ratspline::test {
namespace {

void check(int status) {
  if (status != NC_NOERR) throw std::runtime_error(nc_strerror(status));
}

void shell(const std::string& command) {
  if (std::system(command.c_str()) != 0) throw std::runtime_error("failed: " + command);
}

}  // namespace

Numbers stored(const std::string& path, const std::string& variable) {
  int file = 0;
  check(nc_open(path.c_str(), NC_NOWRITE, &file));
  int group = file;
  const auto slash = variable.find('/');
  if (slash != std::string::npos)
    check(nc_inq_grp_ncid(file, variable.substr(0, slash).c_str(), &group));
  int id = 0;
  int rank = 0;
  std::array<int, 8> dimensions{};
  check(nc_inq_varid(group, variable.substr(slash + 1).c_str(), &id));
  check(nc_inq_var(group, id, nullptr, nullptr, &rank, dimensions.data(), nullptr));
  std::size_t count = 1;
  for (int axis = 0; axis < rank; ++axis) {
    std::size_t length = 0;
    check(nc_inq_dimlen(group, dimensions[axis], &length));
    count *= length;
  }
  Numbers values(count);
  check(nc_get_var_double(group, id, values.data()));
  check(nc_close(file));
  return values;
}

std::string header(const std::string& path) {
  const Scratch scratch;
  shell("ncdump -hs '" + path + "' > '" + scratch.path("header") + "'");
  return read_file(scratch.path("header"));
}

void NetcdfTest::SetUp() {
  if (std::system("command -v ncgen ncdump > /dev/null") != 0)
    GTEST_SKIP() << "needs ncgen and ncdump";
}

void NetcdfTest::make(const std::string& cdl, const std::string& kind) {
  const std::string text = scratch_.write("in.cdl", "netcdf in {\n" + cdl + "\n}\n");
  shell("ncgen -k " + kind + " -o '" + in_ + "' '" + text + "'");
}

Result NetcdfTest::convert(const std::string& subcommand, const std::string& options, int status) {
  Result result = run(Words{subcommand, in_, "-o", out_} + words(options));
  EXPECT_EQ(result.status, status) << options << "\n" << result.err;
  return result;
}

std::string NetcdfTest::print(const std::string& subcommand, const std::string& options) {
  const Result result = run(Words{subcommand, in_} + words(options));
  EXPECT_EQ(result.status, 0) << options << "\n" << result.err;
  return result.out;
}

}  // namespace ratspline::test
