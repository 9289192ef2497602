// Runs the library on doubles, in either precision and on each back end.
#pragma once

#include <gtest/gtest.h>

#include <limits>
#include <ratspline/ratspline.hpp>
#include <string>
#include <vector>

namespace ratspline::testing {

using Numbers = std::vector<double>;

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A back end; for the CPU, with one of the machine's instruction sets.
struct Engine {
  std::string name;
  Backend backend = Backend::cpu;
  std::int64_t target = 0;
};

void PrintTo(const Engine& engine, std::ostream* out);

std::vector<Engine> engines(std::initializer_list<Backend> backends);

class OnEngine : public ::testing::TestWithParam<Engine> {
 protected:
  void SetUp() override;
  void TearDown() override;

  static Execution execution(int threads = 0) { return {GetParam().backend, threads}; }
  static bool is_cuda() { return GetParam().backend == Backend::cuda; }
};

#define RS_ON_ENGINES(Suite, ...)                                                \
  INSTANTIATE_TEST_SUITE_P(, Suite, ::testing::ValuesIn(engines({__VA_ARGS__})), \
                           [](const auto& test) { return test.param.name; })

#define RS_ON_EVERY_ENGINE(Suite) \
  RS_ON_ENGINES(Suite, Backend::cpu, Backend::reference, Backend::cuda)

/// The schemes whose pieces are straight or flat, and all the others.
std::vector<std::string_view> straight_schemes();
std::vector<std::string_view> smooth_schemes();

/// Series one after the other.
struct Rows {
  Numbers values;
  std::vector<Index> offsets{0};

  Rows() = default;
  Rows(std::initializer_list<Numbers> rows);

  void add(const Numbers& row);
  Numbers operator[](Index row) const;
  Index count() const { return std::ssize(offsets) - 1; }
  View view() const { return {values.data(), Layout::ragged(offsets)}; }
};

/// y is rounded to `precision`, which must lose nothing where a test compares with it.
struct Job {
  Rows x{};
  Rows y{};
  FitOptions options{};
  Type precision = Type::f64;
  Rows slopes{};
};

double eps_of(Type precision);
double round_to(Type precision, double value);

Spline fit(const Job& job, const Execution& execution = {});

struct Results {
  Rows values;
  Report report;
};

Results resample(const Job& job, const Rows& targets, const EvaluateOptions& options = {},
                 const Execution& execution = {});
Results evaluate(const Spline& spline, Type precision, const Rows& targets,
                 const EvaluateOptions& options = {}, const Execution& execution = {});
Validation validate(const Spline& spline, Type precision, const Rows& targets, const Rows& results,
                    const EvaluateOptions& options = {});

/// One series in f64.
Spline fit_one(const Numbers& x, const Numbers& y, const FitOptions& options = {});
Numbers values_at(const Spline& spline, const Numbers& targets,
                  const EvaluateOptions& options = {});

/// 0, 1, 2, ...
Numbers counting(std::size_t count);
Numbers evenly(double from, double to, int count);

/// NaN equals NaN, and 0 differs from -0.
::testing::AssertionResult same_bits(const Numbers& a, const Numbers& b);

}  // namespace ratspline::testing
