#include "cli/netcdf/stream.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <cstring>
#include <future>
#include <ratspline/spline.hpp>
#include <utility>

#include "cli/commands.hpp"
#include "formats/netcdf/batches.hpp"
#include "formats/netcdf/edit.hpp"

namespace ratspline::cli {
namespace {

struct Work {
  Slab slab;
  nc::Box box;          // In the output.
  nc::Buffer original;  // The stored numbers that `fill` leaves as they were.
  nc::Buffer results;
  nc::Buffer encoded;  // Unused where the results have the stored type.
  void* stored = nullptr;
  Index new_values = 0;
  Report report;
  std::optional<Validation> validation;
};

bool is_longitude(const nc::Variable& variable) {
  const std::string units = variable.attributes.text("units");
  return units.starts_with("degree") && (units.ends_with("east") || units.ends_with('E'));
}

/// Lets a track go on past 180 degrees, so that no result lies on the far side of the globe.
template <class T>
void unwrap(T* degrees, const Layout& rows) {
  for (Index row = 0; row < rows.count(); ++row) {
    T last = NAN;
    for (Index i = 0; i < rows.length(row); ++i) {
      T& value = degrees[rows.start(row) + i * rows.stride()];
      if (std::abs(value - last) > 180) value -= 360 * std::round((value - last) / 360);
      if (!std::isnan(value)) last = value;
    }
  }
}

/// Counts the filled holes. With an `original`, copies only those into it, so that every other
/// stored number stays as it was, such as which of the missing values it is.
template <class T>
Index merge_filled(const T* samples, const Work& work, std::byte* original, Index size) {
  const auto* results = static_cast<const T*>(work.results.data());
  const auto* stored = static_cast<const std::byte*>(work.stored);
  Index filled = 0;
  for (Index i = 0, count = nc::product(work.box.count); i < count; ++i) {
    if (!std::isnan(samples[i]) || std::isnan(results[i])) continue;
    ++filled;
    if (original != nullptr) std::memcpy(original + i * size, stored + i * size, size);
  }
  return filled;
}

class Stream {
 public:
  Stream(const Run& run, const Step& step, std::size_t variable)
      : run_(run),
        step_(step),
        variable_(variable),
        reader_(run.source, step.column, step.type),
        encoding_(run.output.schema().variables[variable]),
        names_(run.source, step.column.variable),
        options_(run.options),
        evaluate_(run.request.evaluate),
        restores_(run.targets == nullptr && step.same_encoding) {
    if (run.targets != nullptr) {
      // Another coordinate has a value at each stamp, even where the data are over intervals.
      const bool at_stamps = step.action == Action::rebuild && options_.values != Values::instant;
      targets_ = formats::view_of(at_stamps ? run.targets->x : run.targets->evaluated);
    }
    if (step.action != Action::rebuild) return;
    options_ = {.x_unit = run.options.x_unit, .duplicates = Duplicates::first};
    evaluate_ = {.outside =
                     is_time(reader_.values().variable()) ? Outside::linear : Outside::missing};
  }

  /// All reading and writing stays on this thread, as netCDF-C requires.
  Index run() {
    const Index count = step_.slabs.size();
    if (count == 0) return 0;
    reader_.prepare(step_.slabs, run_.scratch);
    const bool overlaps = count > 1 && run_.request.execution.threads != 1;
    std::array<Work, 2> works;
    read(0, works[0]);
    for (Index i = 0; i < count; ++i) {
      Work& current = works[i % 2];
      Work& other = works[(i + 1) % 2];
      auto computed = std::async(overlaps ? std::launch::async : std::launch::deferred, [&] {
        const auto start = std::chrono::steady_clock::now();
        compute(current);
        return std::chrono::steady_clock::now() - start;
      });
      if (i > 0) write(other);
      if (i + 1 < count) read(i + 1, other);
      const auto time = computed.get();
      run_.summary.lap("compute", nc::product(current.box.count), time);
      account(current);
    }
    write(works[(count - 1) % 2]);
    return new_values_;
  }

 private:
  void read(Index index, Work& work) const {
    work.box = step_.slabs[index];
    reader_.read(work.box, work.slab);
    if (restores_) reader_.values().read(work.box, work.original);
    run_.summary.lap("read", nc::product(work.box.count));
    if (targets_)
      work.box.count[reader_.along()] = formats::view_of(run_.targets->x).layout().length(0);
  }

  void compute(Work& work) const {
    Samples samples = work.slab.samples;
    if (step_.action == Action::rebuild) samples.starts = samples.ends = {};
    const Execution& execution = run_.request.execution;
    const Index bytes = nc::product(work.box.count) * size_of(nc::stored_as(step_.type));
    const MutableView out(work.results.reserve(bytes), step_.type,
                          Layout::along(work.box.count, static_cast<int>(reader_.along())));
    if (step_.action == Action::rebuild && is_longitude(reader_.values().variable())) {
      with_samples(work, [&](auto* degrees) { unwrap(degrees, samples.y.layout()); });
    }
    const bool validates = run_.request.validate && step_.action == Action::fit;
    const View targets = targets_.value_or(samples.x);
    if (targets_ || validates)
      work.report = resample(samples, targets, out, options_, evaluate_, execution);
    if (validates) {
      work.validation =
          fit(samples, options_, execution)
              .validate(targets, {out.data(), out.type(), out.layout()}, evaluate_, execution);
    }
    if (!targets_) work.report = fill(samples, out, options_, evaluate_.outside, execution);
    encode(work);
  }

  template <class Visit>
  void with_samples(Work& work, Visit visit) const {
    void* values = work.slab.y.data();
    step_.type == Type::f32 ? visit(static_cast<float*>(values))
                            : visit(static_cast<double*>(values));
  }

  void encode(Work& work) const {
    const Index count = nc::product(work.box.count);
    const Index size = size_of(encoding_.stored());
    const bool in_place = encoding_.stored() == nc::stored_as(step_.type) && targets_;
    work.stored = in_place ? work.results.data() : work.encoded.reserve(count * size);
    encoding_.encode(work.results.data(), count, step_.type, work.stored);
    work.new_values = count;
    if (targets_) return;
    auto* original = static_cast<std::byte*>(work.original.data());
    with_samples(work,
                 [&](const auto* y) { work.new_values = merge_filled(y, work, original, size); });
    if (restores_) work.stored = original;
  }

  void write(const Work& work) const {
    run_.output.write(variable_, work.box, work.stored);
    run_.summary.lap("write", nc::product(work.box.count));
    run_.progress.advance(nc::product(work.box.count));
  }

  void account(const Work& work) {
    if (step_.action != Action::fit) return;
    new_values_ += work.new_values;
    const auto name = [&](Index series) { return names_.name(work.box, series); };
    run_.summary.add(work.report, [&](Problem problem) {
      const Index row = std::exchange(problem.series, 0);
      problem.x = std::visit([](auto x) { return static_cast<double>(x); }, problem.x);
      return describe(batch_of(run_.source, work.slab.samples, row, name(row)), problem);
    });
    if (work.validation) run_.summary.add(*work.validation, name);
  }

  const Run& run_;
  const Step& step_;
  std::size_t variable_;
  SeriesReader reader_;
  nc::Encoding encoding_;
  SeriesNames names_;
  FitOptions options_;
  EvaluateOptions evaluate_;
  std::optional<View> targets_;
  bool restores_;
  Index new_values_ = 0;
};

}  // namespace

Index stream_variable(const Run& run, const Step& step, std::size_t variable) {
  return Stream(run, step, variable).run();
}

}  // namespace ratspline::cli
