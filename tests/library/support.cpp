#include "tests/library/support.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <cmath>

#include "cpu/simd/kernels.hpp"

namespace ratspline::testing {
namespace {

/// Rows in either precision.
class Typed {
 public:
  Typed(Rows rows, Type precision)
      : rows_(std::move(rows)),
        precision_(precision),
        narrow_(rows_.values.begin(), rows_.values.end()) {}

  MutableView view() {
    void* data = precision_ == Type::f32 ? static_cast<void*>(narrow_.data()) : rows_.values.data();
    return {data, precision_, Layout::ragged(rows_.offsets)};
  }

  View readable() { return {view().data(), precision_, view().layout()}; }

  Rows rows() {
    if (precision_ == Type::f32) rows_.values.assign(narrow_.begin(), narrow_.end());
    return rows_;
  }

 private:
  Rows rows_;
  Type precision_;
  std::vector<float> narrow_;
};

/// Filled with a value that no test expects, so that a result that was never written shows.
Typed output_for(const Rows& targets, Index count, Type precision) {
  Rows out;
  for (Index series = 0; series < count; ++series) {
    out.add(Numbers(targets[targets.count() == 1 ? 0 : series].size(), -12345));
  }
  return {out, precision};
}

}  // namespace

void PrintTo(const Engine& engine, std::ostream* out) { *out << engine.name; }

std::vector<Engine> engines(std::initializer_list<Backend> backends) {
  std::vector<Engine> all;
  for (const std::int64_t target : cpu::usable_targets()) {
    all.push_back({hwy::TargetName(target), Backend::cpu, target});
  }
  all.push_back({"reference", Backend::reference, all.front().target});
  all.push_back({"cuda", Backend::cuda, all.front().target});
  std::erase_if(all, [&](const Engine& engine) {
    return std::find(backends.begin(), backends.end(), engine.backend) == backends.end();
  });
  return all;
}

void OnEngine::SetUp() {
  cpu::use_target(GetParam().target);
  if (!is_cuda()) return;
  const std::string reason = system_info().cuda_unavailable;
  if (!reason.empty()) GTEST_SKIP() << "no GPU: " << reason;
}

void OnEngine::TearDown() { cpu::use_target(cpu::usable_targets().front()); }

std::vector<std::string_view> straight_schemes() { return {"linear", "previous", "nearest"}; }

std::vector<std::string_view> smooth_schemes() {
  std::vector<std::string_view> names = schemes();
  for (const std::string_view straight : straight_schemes()) std::erase(names, straight);
  return names;
}

Rows::Rows(std::initializer_list<Numbers> rows) {
  for (const Numbers& row : rows) add(row);
}

void Rows::add(const Numbers& row) {
  values.insert(values.end(), row.begin(), row.end());
  offsets.push_back(std::ssize(values));
}

Numbers Rows::operator[](Index row) const {
  return {values.begin() + offsets.at(row), values.begin() + offsets.at(row + 1)};
}

double eps_of(Type precision) {
  return precision == Type::f32 ? std::numeric_limits<float>::epsilon()
                                : std::numeric_limits<double>::epsilon();
}

double round_to(Type precision, double value) {
  return precision == Type::f32 ? static_cast<float>(value) : value;
}

Spline fit(const Job& job, const Execution& execution) {
  Typed y(job.y, job.precision);
  Typed slopes(job.slopes, job.precision);
  return ratspline::fit({job.x.view(), y.readable(), slopes.readable()}, job.options, execution);
}

Results resample(const Job& job, const Rows& targets, const EvaluateOptions& options,
                 const Execution& execution) {
  Typed y(job.y, job.precision);
  Typed slopes(job.slopes, job.precision);
  Typed out = output_for(targets, job.y.count(), job.precision);
  Report report = ratspline::resample({job.x.view(), y.readable(), slopes.readable()},
                                      targets.view(), out.view(), job.options, options, execution);
  return {out.rows(), std::move(report)};
}

Results evaluate(const Spline& spline, Type precision, const Rows& targets,
                 const EvaluateOptions& options, const Execution& execution) {
  Typed out = output_for(targets, spline.size(), precision);
  Report report = spline.evaluate(targets.view(), out.view(), options, execution);
  return {out.rows(), std::move(report)};
}

Validation validate(const Spline& spline, Type precision, const Rows& targets, const Rows& results,
                    const EvaluateOptions& options) {
  return spline.validate(targets.view(), Typed(results, precision).readable(), options);
}

Spline fit_one(const Numbers& x, const Numbers& y, const FitOptions& options) {
  return ratspline::fit({x, y}, options);
}

Numbers values_at(const Spline& spline, const Numbers& targets, const EvaluateOptions& options) {
  return evaluate(spline, Type::f64, {targets}, options, {Backend::cpu}).values.values;
}

Numbers counting(std::size_t count) {
  Numbers x;
  while (x.size() < count) x.push_back(static_cast<double>(x.size()));
  return x;
}

Numbers evenly(double from, double to, int count) {
  Numbers x;
  for (int i = 0; i < count; ++i) x.push_back(std::lerp(from, to, i / (count - 1.0)));
  return x;
}

::testing::AssertionResult same_bits(const Numbers& a, const Numbers& b) {
  if (a.size() != b.size()) {
    return ::testing::AssertionFailure() << a.size() << " values against " << b.size();
  }
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::isnan(a[i]) && std::isnan(b[i])) continue;
    if (a[i] == b[i] && std::signbit(a[i]) == std::signbit(b[i])) continue;
    return ::testing::AssertionFailure() << "at " << i << ": " << a[i] << " against " << b[i];
  }
  return ::testing::AssertionSuccess();
}

}  // namespace ratspline::testing
