// A series gives the same bits through every path of a back end. The expected results are those of
// each series alone, fitted and then evaluated on one thread, and are held to the reference.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <utility>

#include "core/paths.hpp"
#include "tests/library/array.hpp"

namespace ratspline::testing {
namespace {

using core::Path;

struct Case {
  std::string name;
  FitOptions options;
  Outside outside = Outside::missing;
  Type x_type = Type::f64;
  Type precision = Type::f64;
};

/// The most used come first, as tests of large batches take only those.
std::vector<Case> cases() {
  const Constraints positive{Shape::positive};
  const Constraints bounded{.min = 0, .max = 100};
  return {
      {"monotone", {}},
      {"positive", {.constraints = positive}},
      {"bounded", {.constraints = bounded}, Outside::linear},
      {"pchip", {.slopes = Slopes::pchip}, Outside::hold},
      {"alpha", {.parameters = {{"alpha", 0.3}, {"beta", 2.0}}}},
      {"no shape", {.constraints = {Shape::none}}, Outside::linear},
      {"monotone, bounded, harmonic",
       {.constraints = {Shape::monotone, 0, 100}, .slopes = Slopes::harmonic}},
      {"geometric", {.constraints = positive, .slopes = Slopes::geometric}},
      {"spline", {.constraints = bounded, .slopes = Slopes::spline}},
      {"line", {.constraints = {.above = Line{-1e-3, 0}}}},
      {"gaps", {.max_gap = 85}, Outside::linear},
      {"unit", {.constraints = positive, .x_unit = 1e-3}},
      {"chord", {.constraints = positive, .slopes = Slopes::chord}},
      {"quartic", {.scheme = "quartic", .constraints = bounded}},
      {"quartic-linear", {.scheme = "quartic-linear"}},
      {"quadratic-linear", {.scheme = "quadratic-linear"}},
      {"quintic", {.scheme = "quintic"}},
      {"linear", {.scheme = "linear"}, Outside::linear},
      {"linear, line", {.scheme = "linear", .constraints = {.above = Line{-1e-3, 0}}}},
      {"previous", {.scheme = "previous"}},
      {"previous, gaps", {.scheme = "previous", .max_gap = 85}, Outside::hold},
      {"nearest", {.scheme = "nearest", .constraints = bounded}},
  };
}

/// Series on one grid. x and the targets are whole numbers below 2^24, which every type holds.
struct GridData {
  Numbers x;
  Rows y;
  Numbers targets;  ///< Sorted, with knots among them, and some outside.
};

/// Values from 0 to 100 with flat runs at both. Every fifth series has holes; number 7 is empty and
/// number 8 invalid.
GridData make_data(Index count, Index knots, int targets_per_interval) {
  std::mt19937 random(static_cast<unsigned>(count + knots));
  const auto below = [&](unsigned limit) { return static_cast<double>(random() % limit); };
  GridData batch{{1000}, {}, {3, 999}};
  while (std::ssize(batch.x) < knots) {
    // Crowded stretches put many knots in one bucket of the search, and leave others empty.
    const double width = batch.x.size() % 300 > 270 ? 1 + below(2) : 10 + below(80);
    if (below(3) == 0) batch.targets.push_back(batch.x.back());
    const auto most = static_cast<unsigned>(2 * targets_per_interval + 1);
    for (double k = below(most); k > 0; --k) {
      batch.targets.push_back(batch.x.back() + below(static_cast<unsigned>(width)));
    }
    batch.x.push_back(batch.x.back() + width);
  }
  for (const double past : {0, 1, 500}) batch.targets.push_back(batch.x.back() + past);
  std::sort(batch.targets.data(), batch.targets.data() + batch.targets.size());
  for (Index series = 0; series < count; ++series) {
    Numbers y(knots);
    double level = 50;
    for (double& value : y) {
      level = std::clamp(level + (below(8001) - 4000) / 101, -20.0, 120.0);
      const bool hole = series == 7 || (series % 5 == 1 && below(6) == 0);
      value = hole ? nan : std::clamp(level, 0.0, 100.0);
    }
    if (series == 8) y[knots / 2] = infinity;
    batch.y.add(y);
  }
  return batch;
}

using Order = std::vector<Index>;

Order every(Index step, Index size, Index from = 0) {
  Order order;
  for (Index i = from; i >= 0 && i < size; i += step) order.push_back(i);
  return order;
}

Order shuffled(Index size) {
  Order order = every(1, size);
  std::mt19937 random(1);
  for (Index i = 1; i < size; ++i) std::swap(order[i], order[random() % i]);
  return order;
}

Rows pick(const Rows& rows, const Order& order) {
  Rows picked;
  Numbers row(order.size());
  for (Index series = 0; series < rows.count(); ++series) {
    const double* from = rows.values.data() + rows.offsets[series];
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = from[order[j]];
    picked.add(row);
  }
  return picked;
}

/// Lays out an even number of rows.
using Arrangement = std::function<Layout(Index count, Index length)>;

Layout along(const Order& shape, int axis, const Order& strides = {}) {
  return Layout::along(shape, axis, strides);
}

Layout columns(Index count, Index length) { return along({length, count}, 0); }

std::vector<std::pair<std::string, Arrangement>> arrangements() {
  // clang-format off
  return {
      {"columns", columns},
      {"odd strides", [](Index n, Index m) { return along({n, m}, 1, {3 * m + 2, 3}); }},
      {"middle of three axes", [](Index n, Index m) { return along({2, m, n / 2}, 1); }},
      {"rows", Layout::rows},
      {"first of three axes", [](Index n, Index m) { return along({m, 2, n / 2}, 0); }},
      {"last of three axes", [](Index n, Index m) { return along({2, n / 2, m}, -1); }},
      {"Fortran order", [](Index n, Index m) { return along({2, n / 2, m}, 2, {1, 2, n}); }},
      {"padded rows", [](Index n, Index m) { return along({n, m}, 1, {m + 3, 1}); }},
      {"padded columns", [](Index n, Index m) { return along({m, n}, 0, {n + 5, 1}); }},
      {"backward rows", [](Index n, Index m) { return along({n, m}, 1, {m, -1}); }},
      {"backward columns", [](Index n, Index m) { return along({m, n}, 0, {-n, 1}); }},
      {"backward series", [](Index n, Index m) { return along({m, n}, 0, {n, -1}); }},
  };
  // clang-format on
}

/// One way to run a batch. A layout with more rows than the data repeats them.
struct Call {
  Layout x, y, targets, out;
  Index shift = 0;
  int threads = 0;
  int derivative = 0;
};

Call shared_call(Index count, Index knots, Index targets) {
  return {Layout::row(knots), Layout::rows(count, knots), Layout::row(targets),
          Layout::rows(count, targets)};
}

class Paths : public OnEngine {
 protected:
  /// Runs the first `count` cases in both precisions. The types of x take turns.
  void for_cases(std::size_t count, const std::function<void()>& test) {
    const std::vector<Case> all = cases();
    constexpr Type x_types[] = {Type::f64, Type::i64, Type::f64, Type::f32, Type::i64};
    const std::size_t runs = 2 * std::min(count, all.size());
    for (std::size_t k = 0; k < runs && !HasFailure(); ++k) {
      case_ = all[k / 2];
      case_.precision = k % 2 == 0 ? Type::f64 : Type::f32;
      case_.x_type = x_types[k % 5];
      SCOPED_TRACE(case_.name + (k % 2 == 0 ? ", f64" : ", f32") + ", x of type " +
                   std::to_string(static_cast<int>(case_.x_type)));
      test();
    }
  }

  /// Only every 16th result of a long series is held to the reference, which is slow.
  Rows alone(const GridData& batch, int derivative = 0) const {
    const EvaluateOptions options{derivative, case_.outside};
    const Index size = std::ssize(batch.targets);
    const Index step = size > 1000 ? 16 : 1;
    Array x(case_.x_type, Layout::row(std::ssize(batch.x)));
    Array y(case_.precision, Layout::row(std::ssize(batch.x)));
    Array targets(case_.x_type, Layout::row(size));
    Array out(case_.precision, Layout::row(size));
    const View knots = x.write({batch.x});
    const View at = targets.write({batch.targets});
    const void* const data = out.output().data();
    Rows results;
    for (Index series = 0; series < batch.y.count(); ++series) {
      const Numbers values = batch.y[series];
      const bool valid = std::count(values.begin(), values.end(), infinity) == 0;
      const Spline spline = ratspline::fit({knots, y.write({values})}, case_.options);
      EXPECT_EQ(spline.evaluate(at, out.output(), options, execution(1)).ok(), valid);
      const Layout some = Layout::row(size / step, step);
      EXPECT_TRUE(
          spline.validate({at.data(), at.type(), some}, {data, case_.precision, some}, options)
              .ok());
      const auto* narrow = static_cast<const float*>(data);
      const auto* wide = static_cast<const double*>(data);
      results.add(case_.precision == Type::f32 ? Numbers(narrow, narrow + size)
                                               : Numbers(wide, wide + size));
    }
    return results;
  }

  /// Runs resample, and fit with evaluate.
  void expect(const Rows& x, const Rows& y, const Rows& targets, const Call& call,
              const Rows& expected) {
    Array xs(case_.x_type, call.x, call.shift);
    Array ys(case_.precision, call.y, call.shift);
    Array qs(case_.x_type, call.targets, call.shift);
    Array out(case_.precision, call.out, call.shift);
    const Samples samples{xs.write(x), ys.write(y)};
    const View at = qs.write(targets);
    const EvaluateOptions options{call.derivative, case_.outside};
    const Execution how = execution(call.threads);
    const Report fused =
        ratspline::resample(samples, at, out.output(), case_.options, options, how);
    ASSERT_TRUE(out.held(expected)) << "resample";
    const Report stored =
        ratspline::fit(samples, case_.options, how).evaluate(at, out.output(), options, how);
    ASSERT_TRUE(out.held(expected)) << "fit and evaluate";
    ASSERT_TRUE(fused.status == stored.status);
    ran_.bits |= fused.paths.bits | stored.paths.bits;
  }

  /// Asserts that the calls since the last such assertion took these paths, among others.
  void expect_ran(std::initializer_list<Path> paths) {
    const PathSet ran = std::exchange(ran_, {});
    if (is_cuda()) return;
    PathSet wanted;
    for (const Path path : paths) core::add(wanted, path);
    EXPECT_THAT(ran.names(), ::testing::IsSupersetOf(wanted.names()));
  }

  /// With shared and with own x, at some of the targets.
  void expect_at(const GridData& batch, const Order& order, const Rows& expected,
                 int derivative = 0, int threads = 0) {
    const Rows targets = pick({batch.targets}, order);
    const Rows picked = pick(expected, order);
    Call call = shared_call(batch.y.count(), std::ssize(batch.x), std::ssize(order));
    call.derivative = derivative;
    call.threads = threads;
    SCOPED_TRACE(std::to_string(order.size()) + " targets, derivative " +
                 std::to_string(derivative));
    expect({batch.x}, batch.y, targets, call, picked);
    SCOPED_TRACE("own x");
    call.x = call.y;
    expect({batch.x}, batch.y, targets, call, picked);
  }

  Case case_;
  PathSet ran_;
};

class CpuPaths : public Paths {};

constexpr std::size_t all_cases = 100;

TEST_P(Paths, AnyLayout) {
  // More series than a tile of the transposed output holds.
  const Index count = is_cuda() ? 10 : 150;
  const GridData batch = make_data(10, 11, 3);
  const Index knots = std::ssize(batch.x);
  const Index size = std::ssize(batch.targets);
  Index turn = 0;
  for_cases(3, [&] {
    const Rows expected = alone(batch);
    for (const auto& [name, arrange] : arrangements()) {
      // Bit 0: each series has its own x. Bit 1: its own targets.
      for (int own = 0; own < 4; own += is_cuda() ? 3 : 1) {
        SCOPED_TRACE(name + ", own " + std::to_string(own));
        const Layout y = arrange(count, knots);
        const Layout out = arrange(count, size);
        const Index stride = ++turn % 3 == 0 ? -2 : 1;
        const Call call{(own & 1) != 0 ? y : Layout::row(knots, stride), y,
                        (own & 2) != 0 ? out : Layout::row(size, stride), out, turn % 17};
        expect({batch.x}, batch.y, {batch.targets}, call, expected);
      }
      SCOPED_TRACE(name + " from rows");
      Call call = shared_call(count, knots, size);
      call.out = arrange(count, size);
      if (!is_cuda()) expect({batch.x}, batch.y, {batch.targets}, call, expected);
    }
    expect_ran({Path::rows, Path::transposed_tiles, Path::fused_fit, Path::shared_search});
  });
}

TEST_P(Paths, RaggedSeriesOfEveryShortLength) {
  for_cases(all_cases, [&] {
    Rows x, y, targets, expected;
    for (Index knots = 1; knots < (is_cuda() ? 6 : 36); ++knots) {
      const GridData batch = make_data(1, knots, static_cast<int>(knots % 4));
      x.add(batch.x);
      y.add(batch.y[0]);
      targets.add(batch.targets);
      expected.add(alone(batch)[0]);
    }
    const Layout in = Layout::ragged(x.offsets);
    const Layout out = Layout::ragged(targets.offsets);
    expect(x, y, targets, {in, in, out, out, 1}, expected);
  });
  expect_ran({Path::rows, Path::batched_short_rows, Path::sorted_runs, Path::whole_fit});
}

TEST_P(Paths, TargetsInAnyOrderAndDensity) {
  const GridData batch = is_cuda() ? make_data(2, 9, 4) : make_data(3, 24, 20);
  const Index size = std::ssize(batch.targets);
  for_cases(all_cases, [&] {
    for (int derivative = 0; derivative <= (is_cuda() ? 1 : 2); ++derivative) {
      const Rows expected = alone(batch, derivative);
      expect_at(batch, shuffled(size), expected, derivative);
      for (const Index step : {1, 7, 50}) expect_at(batch, every(step, size), expected, derivative);
      if (derivative > 0) continue;
      for (const Index step : {2, 3, 5, 10, 19}) expect_at(batch, every(step, size), expected);
      expect_at(batch, every(-1, size, size - 1), expected);
      for (Index count = 0; count < (is_cuda() ? 2 : 19); ++count) {
        expect_at(batch, every(1, size / 2 + count, size / 2), expected);
      }
    }
    expect_ran({Path::blocks, Path::sorted_runs, Path::single_targets, Path::shared_search});
  });
}

/// A long row's first vector is cut short, so that the others start a cache line.
TEST_P(CpuPaths, DenseTargetsIntoARowAtAnyAddress) {
  for (const Index knots : {12, 13, 14}) {
    GridData batch = make_data(2, knots, 60);
    // The first pieces have a target or two, and the last target is the last knot.
    std::erase_if(batch.targets, [&](double q) { return q < batch.x[2] || q > batch.x.back(); });
    batch.targets.insert(batch.targets.begin(), {1001, 1002, batch.x[1] + 1});
    for_cases(3, [&] {
      const Rows expected = alone(batch);
      Call call = shared_call(2, knots, std::ssize(batch.targets));
      for (call.shift = 0; call.shift < 16; ++call.shift) {
        expect({batch.x}, batch.y, {batch.targets}, call, expected);
      }
      expect_ran({Path::sorted_runs});
    });
  }
}

/// So near to a knot that u vanishes, and the result is the sample itself.
TEST_P(CpuPaths, DenseTargetsThatAllButTouchAKnot) {
  GridData batch{{-4, 0, 4}, {{97.3, 0.1, 55}}, {}};
  for (Index before = 90; before < 98; ++before) {
    batch.targets = evenly(-4, -1, static_cast<int>(before));
    batch.targets.push_back(-std::numeric_limits<double>::denorm_min());
    for (const double q : evenly(1, 4, 90)) batch.targets.push_back(q);
    const Job job{{batch.x}, batch.y, {.constraints = {Shape::none}}};
    const Results results = resample(job, {batch.targets}, {}, execution());
    EXPECT_EQ(results.values.values[before], 0.1);
    EXPECT_TRUE(core::contains(results.report.paths, Path::sorted_runs));
  }
}

TEST_P(Paths, SamplesInAnyOrderAndWithoutTheirHoles) {
  const GridData batch = make_data(is_cuda() ? 2 : 10, is_cuda() ? 12 : 40, 2);
  const Index knots = std::ssize(batch.x);
  for_cases(all_cases, [&] {
    const Rows expected = alone(batch);
    Call call = shared_call(batch.y.count(), knots, std::ssize(batch.targets));
    for (const Layout& x : {call.x, call.y}) {
      call.x = x;
      for (const Order& order : {every(-1, knots, knots - 1), shuffled(knots)}) {
        expect(pick({batch.x}, order), pick(batch.y, order), {batch.targets}, call, expected);
      }
    }
    Order present;
    for (const Index i : every(1, knots)) {
      if (!std::isnan(batch.y[1][i])) present.push_back(i);
    }
    ASSERT_LT(std::ssize(present), knots);
    expect(pick({batch.x}, present), pick({batch.y[1]}, present), {batch.targets},
           shared_call(1, std::ssize(present), std::ssize(batch.targets)), {expected[1]});
  });
  expect_ran({Path::fused_fit, Path::whole_fit});
}

/// Blocks hold 2048 knots or targets, and the search takes buckets from 1024 knots.
TEST_P(Paths, LongSeriesAcrossBlocks) {
  constexpr Index lengths[] = {1025, 2049, 4200, 2048, 2050, 1023, 2051};
  std::size_t turn = 0;
  for_cases(all_cases, [&] {
    const GridData batch = make_data(2, lengths[turn % 7], is_cuda() || turn % 3 == 0 ? 1 : 2);
    ++turn;
    const Index size = std::ssize(batch.targets);
    const Rows expected = alone(batch);
    expect_at(batch, every(1, size, 1), expected);
    expect_at(batch, shuffled(size), expected);
    if (is_cuda()) return;
    for (const Index step : {2, 9, 200}) expect_at(batch, every(step, size), expected);
    if (std::ssize(batch.x) >= 1024)
      expect_ran({Path::sorted_runs, Path::single_targets, Path::bucket_search});
    ran_ = {};
  });
}

/// A series this long is split between threads, and so are this many short ones.
TEST_P(CpuPaths, AnyNumberOfThreads) {
  const GridData longest = make_data(2, 40'000, 1);
  const GridData brief = make_data(10, 30, 2);
  const Order sorted = every(1, std::ssize(longest.targets));
  const Order unsorted = shuffled(std::ssize(longest.targets));
  for_cases(2, [&] {
    const Rows expected = alone(longest);
    expect_at(longest, sorted, expected, 0, 0);
    expect_at(longest, unsorted, expected, 0, 2);
    for (const int threads : {1, 2, 3}) {
      Call call = shared_call(1000, std::ssize(brief.x), std::ssize(brief.targets));
      call.threads = threads;
      if (threads > 1) call.out = columns(1000, std::ssize(brief.targets));
      expect({brief.x}, brief.y, {brief.targets}, call, alone(brief));
    }
    expect_ran({Path::blocks, Path::sorted_runs, Path::single_targets, Path::transposed_tiles});
  });
}

/// A cube's series share the lanes if none of a group is invalid and few have holes.
GridData cube_with_few_holes(Index knots, int targets_per_interval) {
  GridData batch = make_data(1, knots, targets_per_interval);
  const Index last = knots - 1;
  const std::vector<Order> holes{{0},
                                 {1},
                                 {2},
                                 {last},
                                 {last - 1},
                                 {last - 2},
                                 {knots / 2},
                                 {0, 1},
                                 {0, last},
                                 every(1, knots),
                                 every(1, last),
                                 every(1, last, 1),
                                 every(1, std::min<Index>(last, 8), 5)};
  std::mt19937 random(1);
  for (Index series = 1; series < 150; ++series) {
    Numbers y = batch.y[0];
    std::shuffle(y.begin(), y.end(), random);
    if (series % 11 == 0) {
      for (const Index knot : holes[series / 11 - 1]) y[std::clamp<Index>(knot, 0, last)] = nan;
    }
    batch.y.add(y);
  }
  return batch;
}

TEST_P(CpuPaths, ManySeriesOnAGridWithFewHoles) {
  for (const Index knots : {2, 3, 4, 70}) {
    GridData batch = cube_with_few_holes(knots, knots == 70 ? 1 : 3);
    const Index size = std::ssize(batch.targets);
    for_cases(knots == 70 ? all_cases : 2, [&] {
      const Rows expected = alone(batch);
      // With the targets outside, without them, and fewer than the intervals.
      for (const Order& order : {every(1, size), every(1, size - 2, 2), every(9, size - 2, 2)}) {
        const Index count = 600;
        for (const Arrangement& arrange : {Arrangement(columns), Arrangement(Layout::rows)}) {
          const Call call{Layout::row(knots), arrange(count, knots), Layout::row(std::ssize(order)),
                          arrange(count, std::ssize(order)), knots % 5};
          expect({batch.x}, batch.y, pick({batch.targets}, order), call, pick(expected, order));
        }
      }
      // The other cases are fitted whole.
      const bool suits =
          case_.options.scheme != "quadratic-linear" && case_.options.scheme != "quintic" &&
          case_.options.slopes != Slopes::spline && case_.options.slopes != Slopes::chord &&
          !case_.options.constraints.above && !case_.options.max_gap;
      if (knots == 70 && suits)
        expect_ran({Path::across_series, Path::grid_rows, Path::patched_holes});
      ran_ = {};
    });
  }
}

/// Only the step across a hole is a gap or a fall, so the scan of the whole group finds neither.
TEST_P(CpuPaths, ACubeWhoseHolesHideAGapOrAFall) {
  GridData batch{counting(40), {}, evenly(0, 39, 157)};
  for (Index series = 0; series < 64; ++series) {
    Numbers y = batch.x;
    for (double& value : y) value *= value;
    if (series % 8 == 1) y[series / 2 + 1] = nan;
    if (series == 33) y[18] = y[15];
    batch.y.add(y);
  }
  const Call call{Layout::row(40), columns(64, 40), Layout::row(157), columns(64, 157)};
  case_.options.max_gap = 1.5;
  expect({batch.x}, batch.y, {batch.targets}, call, alone(batch));
  expect_ran({Path::across_series, Path::whole_fit});

  Array y(Type::f64, call.y);
  Array out(Type::f64, call.out);
  const Report report =
      ratspline::resample({batch.x, y.write(batch.y)}, batch.targets, out.output(),
                          {.constraints = {Shape::increasing}}, {}, execution());
  ASSERT_EQ(report.problems.size(), 1U);
  EXPECT_EQ(report.problems[0].series, 33);
  EXPECT_TRUE(core::contains(report.paths, Path::across_series));
}

/// Such targets take the samples and no pieces. The expected results come by way of the pieces.
TEST_P(CpuPaths, TargetsThatAreTheKnots) {
  for (const Index knots : {2, 3, 70, 2100}) {
    GridData batch = knots < 100 ? cube_with_few_holes(knots, 0) : make_data(3, knots, 0);
    batch.targets = {3, batch.x.back() + 1};
    for (const double knot : batch.x) batch.targets.insert(batch.targets.end() - 1, 2, knot);
    const Index size = std::ssize(batch.targets);
    Order with_outside = every(2, size);
    with_outside.push_back(size - 1);
    for_cases(knots == 70 ? all_cases : 2, [&] {
      const Rows expected = alone(batch);
      for (const Order& order : {with_outside, every(2, size - 1, 1), every(2, size - 3, 1),
                                 every(2, size - 1, size / 2)}) {
        expect_at(batch, order, expected);
      }
      if (knots >= 70) expect_ran({Path::copied_samples});
      ran_ = {};
    });
  }
}

/// Series that share a grid and a span are smoothed in groups, unless they have holes.
TEST_P(CpuPaths, SmoothedSeriesInAnyLayout) {
  for (const Index knots : {3, 5, 77}) {
    GridData batch = make_data(38, knots, 1);
    if (knots > 3) batch.targets = batch.x;
    const Index size = std::ssize(batch.targets);
    for_cases(knots == 77 ? 11 : 2, [&] {
      case_.options.smooth = Smoothing{300 * case_.options.x_unit};
      const Rows expected = alone(batch);
      Index turn = 0;
      for (const auto& [name, arrange] : arrangements()) {
        SCOPED_TRACE(name);
        const Index count = case_.name == "positive" && turn % 3 == 0 ? 1002 : 38;
        const Call call{Layout::row(knots), arrange(count, knots), Layout::row(size),
                        arrange(count, size), ++turn};
        expect({batch.x}, batch.y, {batch.targets}, call, expected);
      }
      expect_ran({Path::grouped_smoothing});
    });
  }
}

/// From 65,536 knots, targets in no order are grouped first.
TEST_P(CpuPaths, ScatteredTargetsOnAVeryLongSeries) {
  GridData batch = make_data(1, 70'000, 0);
  for (double q = 1001; q < batch.x.back(); q += 211) batch.targets.push_back(q);
  const Order order = shuffled(std::ssize(batch.targets));
  ASSERT_GT(order.size(), 32768U);
  for_cases(2, [&] {
    const Rows expected = pick(alone(batch), order);
    for (const int threads : {1, 2}) {
      Call call = shared_call(1, std::ssize(batch.x), std::ssize(order));
      call.threads = threads;
      call.out = Layout::row(std::ssize(order), threads);
      expect({batch.x}, batch.y, pick({batch.targets}, order), call, expected);
      expect_ran({Path::binned_targets, Path::bucket_search});
    }
  });
}

/// Past 2^20 samples, a series that cannot be used where it lies is cleaned in windows of 2^19
/// knots.
class WindowedPaths : public CpuPaths {
 protected:
  static constexpr Index window = Index{1} << 19;

  /// The targets are dense around the windows' edges, where the holes and the gaps are too.
  static GridData make(Index last_window, Index gap_at) {
    GridData batch{{}, {}, {3}};
    Numbers y;
    std::mt19937 random(1);
    for (Index knot = 0, at = 10; knot < 2 * window + last_window; ++knot) {
      const Index from_edge = (knot + window / 2) % window - window / 2;
      const Index width = from_edge == gap_at ? 90 : 4 + static_cast<Index>(random() % 5);
      batch.x.push_back(static_cast<double>(at));
      y.push_back(static_cast<double>(random() % 101));
      if (from_edge == -2) {
        batch.x.push_back(static_cast<double>(at + 1));
        y.push_back(nan);
      }
      const Index dense = std::abs(from_edge) < 6 ? 4 : knot % 100 == 0 ? 1 : 0;
      for (Index k = 0; k < dense; ++k) batch.targets.push_back(static_cast<double>(at + k));
      at += width;
    }
    batch.y.add(y);
    return batch;
  }
};

TEST_P(WindowedPaths, GiveWhatTheWholeSeriesDoes) {
  const std::vector<Case> some{{"monotone", {}, Outside::linear},
                               {"gaps", {.max_gap = 85}, Outside::hold, Type::i64, Type::f32},
                               {"quartic", {.scheme = "quartic", .max_gap = 85}, {}, Type::f32}};
  for (Index turn = 0; turn < 6; ++turn) {
    case_ = some[turn % 3];
    const GridData batch = make(1 + turn * turn, turn - 3);
    const Index knots = std::ssize(batch.x);
    const Order order =
        turn % 2 == 0 ? every(1, std::ssize(batch.targets)) : shuffled(std::ssize(batch.targets));
    const Order samples = turn < 3 ? every(1, knots) : every(-1, knots, knots - 1);
    Call call = shared_call(1, knots, std::ssize(order));
    call.derivative = turn == 2 || turn == 4 ? 1 : 0;
    call.threads = 1 + static_cast<int>(turn % 2);
    if (turn == 0) call.y = Layout::row(knots, 2), call.out = Layout::row(std::ssize(order), 3);
    SCOPED_TRACE(turn);
    const Spline whole = fit({{batch.x}, batch.y, case_.options, case_.precision});
    const Rows expected = evaluate(whole, case_.precision, {batch.targets},
                                   {call.derivative, case_.outside}, execution())
                              .values;
    expect(pick({batch.x}, samples), pick(batch.y, samples), pick({batch.targets}, order), call,
           pick(expected, order));
    expect_ran({Path::windows});
  }
}

TEST_P(WindowedPaths, ReportAProblemAsTheWholeSeriesDoes) {
  GridData batch = make(9, 0);
  batch.targets.push_back(nan);
  Job job{{batch.x}, batch.y};
  const auto run = [&](Outside outside) {
    return resample(job, {batch.targets}, {0, outside}, execution());
  };
  const Results held = run(Outside::hold);
  EXPECT_TRUE(core::contains(held.report.paths, Path::windows));
  EXPECT_EQ(std::ranges::count_if(held.values.values, [](double v) { return std::isnan(v); }), 1);
  EXPECT_EQ(run(Outside::error).report.status.at(0), Status::invalid);
  job.y.values[2 * window - 100] = infinity;
  const Results failed = run(Outside::hold);
  EXPECT_EQ(failed.report.problems.at(0).sample, 2 * window - 100);
  EXPECT_TRUE(same_bits(failed.values.values, Numbers(batch.targets.size(), nan)));
}

/// On fewer than four Intel threads only tiles get non-temporal stores; elsewhere all of these do.
TEST_P(CpuPaths, OutputsOver8Megabytes) {
  for_cases(1, [&] {
    const Index elements = (Index{8} << 20) / (case_.precision == Type::f32 ? 4 : 8) + 1;
    const auto run = [&](const GridData& batch, const Arrangement& arrange, Index multiple,
                         Index shift, const Arrangement& samples = Layout::rows) {
      const Index size = std::ssize(batch.targets);
      const Index count = (elements / size / multiple + 1) * multiple;
      SCOPED_TRACE(std::to_string(count) + " series, shifted by " + std::to_string(shift));
      Call call = shared_call(count, std::ssize(batch.x), size);
      call.y = samples(count, std::ssize(batch.x));
      call.out = arrange(count, size);
      call.shift = shift;
      expect({batch.x}, batch.y, {batch.targets}, call, alone(batch));
    };
    const GridData batch = make_data(11, 40, 12);
    run(batch, Layout::rows, 1, 3);
    expect_ran({Path::rows});
    run(batch, columns, 16, 0);
    expect_ran({Path::transposed_tiles, Path::non_temporal_stores});
    run(batch, columns, 7, 5);
    const GridData cube = cube_with_few_holes(40, 12);
    for (const Index multiple : {16, 7}) {
      run(cube, columns, multiple, 5, columns);
      expect_ran({Path::across_series});
    }
    // More targets than series share a search for.
    GridData dense = make_data(2, 3000, 0);
    dense.targets = counting(270'001);
    run(dense, Layout::rows, 1, 1);
    EXPECT_FALSE(core::contains(std::exchange(ran_, {}), Path::shared_search));
  });
}

TEST(PathNames, AreThoseThatRanAndNoOthers) {
  const Numbers x = counting(4);
  Numbers out(4);
  EXPECT_THAT(ratspline::resample({x, x}, x, out, {}, {}, {Backend::cpu}).paths.names(),
              ::testing::ElementsAre("rows", "fused-fit", "blocks", "copied-samples"));
  EXPECT_THAT(ratspline::resample({x, x}, x, out, {}, {}, {Backend::reference}).paths.names(),
              ::testing::IsEmpty());
}

RS_ON_ENGINES(Paths, Backend::cpu, Backend::cuda);
RS_ON_ENGINES(CpuPaths, Backend::cpu);
RS_ON_ENGINES(WindowedPaths, Backend::cpu);

}  // namespace
}  // namespace ratspline::testing
