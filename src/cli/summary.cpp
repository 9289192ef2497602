#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "axis/duration.hpp"
#include "core/text.hpp"
#include "core/words.hpp"
#include "formats/error.hpp"

namespace ratspline::cli {
namespace {

constexpr Index most_problems = 20;

}  // namespace

Summary::Summary(const Request& request)
    : show_timings_(request.timings),
      repairs_(request.fit.repair || request.fit.smooth),
      chooses_spans_(request.fit.smooth && !request.fit.smooth->span) {}

void Summary::add(const Report& report,
                  const std::function<std::string(const Problem&)>& describe) {
  series_ += std::ssize(report.status);
  empty_ += std::count(report.status.begin(), report.status.end(), Status::empty);
  less_smooth_knots_ += report.less_smooth_knots;
  repaired_ += report.repaired;
  largest_repair_ = std::max(largest_repair_, report.largest_repair);
  for (const double span : report.smoothing_spans) {
    least_span_ = std::fmin(least_span_, span);
    greatest_span_ = std::fmax(greatest_span_, span);
  }
  for (const Problem& problem : report.problems) {
    if (++failed_ <= most_problems) formats::note(describe(problem));
  }
  backends_.insert(report.backend);
  paths_.bits |= report.paths.bits;
}

void Summary::add(const Validation& validation, const std::function<std::string(Index)>& name) {
  if (validation_ && validation.largest <= validation_->largest) return;
  validation_ = validation;
  if (validation.series >= 0) least_valid_series_ = name(validation.series);
}

void Summary::add(const Verification& verification) {
  unproved_ += std::count_if(verification.verdicts.begin(), verification.verdicts.end(),
                             [](Verdict verdict) { return verdict != Verdict::proved; });
  verifiers_.insert(verification.backend);
}

std::string Summary::cleaning() const {
  std::string text;
  if (chooses_spans_ && least_span_ > greatest_span_) text = ", none smoothed";
  if (least_span_ <= greatest_span_) {
    const auto spell = [&](double span) {
      return durations_ ? axis::format_duration(span) : fmt::format("{:.3g}", span);
    };
    text = ", smoothed over " + spell(least_span_);
    if (spell(greatest_span_) != spell(least_span_)) text += " to " + spell(greatest_span_);
  }
  if (repairs_) text += fmt::format(", {} repaired", core::counted(repaired_, "sample"));
  if (repaired_ > 0) text += fmt::format(" by at most {:.3g}", largest_repair_);
  return text;
}

int Summary::finish(std::string_view result) const {
  if (failed_ > most_problems) {
    formats::note(
        fmt::format("{} more series failed; `verify` lists all", failed_ - most_problems));
  }
  if (show_timings_) timings_.print();
  if (show_timings_ && paths_.bits != 0) {
    formats::note(fmt::format("path: {}", fmt::join(paths_.names(), ", ")));
  }
  if (validation_) {
    formats::note(fmt::format(
        "validation {}: the largest difference from the reference is {:.3g} ({:.3g} eps; the "
        "tolerance is {} eps){}",
        validation_->ok() ? "passed" : "FAILED", validation_->difference, validation_->largest,
        validation_->tolerance,
        validation_->ok() ? "" : ", in series " + core::quoted(least_valid_series_)));
  }
  std::string line = fmt::format("{} series", series_);
  if (failed_ > 0) line += fmt::format(", {} failed", failed_);
  if (empty_ > 0) line += fmt::format(", {} empty", empty_);
  line += fmt::format("{}, {}", cleaning(), result);
  if (less_smooth_knots_ > 0) {
    line += fmt::format(", {} one order less smooth than asked for, to keep the shape",
                        core::counted(less_smooth_knots_, "knot"));
  }
  const char* joint = ", on";
  for (const Backend backend : verifiers_.empty() ? backends_ : verifiers_) {
    line += fmt::format("{} {}", std::exchange(joint, " and"),
                        core::word_for(backend, core::backend_words));
  }
  formats::note(line);
  return failed_ > 0 || unproved_ > 0 || (validation_ && !validation_->ok()) ? 1 : 0;
}

}  // namespace ratspline::cli
