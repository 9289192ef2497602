// Takes two gauges' rain rates from every three hours to every hour, and proves that neither curve
// goes below zero.
#include <cstdio>
#include <ratspline/ratspline.hpp>
#include <vector>

namespace rs = ratspline;

int main() {
  constexpr rs::Index gauges = 2, samples = 5, targets = 13;
  const std::vector<double> hours{0, 3, 6, 9, 12};
  const std::vector<double> rain{9, 4, 0, 0, 6,  // One gauge after the other.
                                 0, 0, 7, 1, 0};
  std::vector<double> every_hour(targets);
  for (int hour = 0; hour < targets; ++hour) every_hour[hour] = hour;

  const rs::Spline curves = rs::fit({hours, {rain.data(), rs::Layout::rows(gauges, samples)}},
                                    {.constraints = {.shape = rs::Shape::positive}});
  std::vector<double> out(gauges * targets);
  const rs::Report report =
      curves.evaluate(every_hour, {out.data(), rs::Layout::rows(gauges, targets)});
  for (const rs::Problem& problem : report.problems) {
    std::fprintf(stderr, "%s\n", problem.message().c_str());
  }

  std::puts("hour,first,second");
  for (int hour = 0; hour < targets; ++hour) {
    std::printf("%d,%.3f,%.3f\n", hour, out[hour], out[targets + hour]);
  }
  return report.ok() && curves.verify().ok() ? 0 : 1;
}
