// `fit` and `verify`.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "cli/problems.hpp"
#include "core/text.hpp"
#include "core/words.hpp"
#include "formats/error.hpp"
#include "formats/progress.hpp"
#include "formats/text/output.hpp"

namespace ratspline::cli {
namespace {

/// Compares the curves with the reference at one place between any two neighbouring samples; for
/// totals and means, over the intervals from one such place to the next.
Validation validate_between(const Request& request, const formats::Batch& batch,
                            const Spline& spline) {
  const Index edges = request.fit.values == Values::instant ? 0 : 1;
  const auto validate = [&]<class X, class Y>(const std::vector<X>& x, const std::vector<Y>&) {
    std::vector<X> places;
    std::vector<Index> place_offsets{0};
    std::vector<Index> result_offsets{0};
    for (Index series = 0; series < batch.size(); ++series) {
      const auto first = x.begin() + batch.x_start(series);
      std::vector<X> own(first, first + batch.offsets[series + 1] - batch.offsets[series]);
      std::erase_if(own, [](X each) { return !std::isfinite(each); });
      std::ranges::sort(own);
      for (std::size_t i = 1; i < own.size(); ++i) {
        const X place = std::midpoint(own[i - 1], std::midpoint(own[i - 1], own[i]));
        if (own[i - 1] < place && place < own[i]) places.push_back(place);
      }
      const Index count = std::ssize(places) - place_offsets.back();
      place_offsets.push_back(std::ssize(places));
      result_offsets.push_back(result_offsets.back() + std::max<Index>(count - edges, 0));
    }
    std::vector<Y> results(result_offsets.back());
    const View targets(places.data(), Layout::ragged(place_offsets));
    const Layout rows = Layout::ragged(result_offsets);
    spline.evaluate(targets, {results.data(), rows}, {}, request.execution);
    return spline.validate(targets, {results.data(), rows}, {}, request.execution);
  };
  return std::visit(validate, batch.x, batch.y);
}

/// One list of series, over any number of batches.
class Listing {
 public:
  Listing(const Request& request, Summary& summary)
      : request_(request),
        summary_(summary),
        json_(request.json || request.command == Command::fit),
        output_(request.output),
        pending_(json_ ? "{\"series\": [" : "") {}

  void add(const formats::Batch& batch, const FitOptions& options) {
    const Spline spline = fit(batch.samples(), options, request_.execution);
    summary_.timings().lap("fit", batch.offsets.back());
    summary_.add(spline.report(), [&](const Problem& problem) { return describe(batch, problem); });
    if (request_.validate) {
      summary_.add(validate_between(request_, batch, spline),
                   [&](Index series) { return batch.name(series); });
      summary_.timings().lap("validate", batch.offsets.back());
    }
    if (request_.command == Command::fit) {
      list(batch, spline, [&](const Entry& entry) {
        const SeriesFit fitted = spline.series(entry.series);
        knots_ += std::ssize(fitted.x);
        const std::vector<double>& spans = spline.report().smoothing_spans;
        return fit_json(entry, fitted,
                        spans.empty() ? std::nullopt : std::optional(spans[entry.series]));
      });
    } else {
      list_verdicts(batch, spline);
    }
    summary_.timings().lap("write", batch.offsets.back());
  }

  int finish() {
    output_.write(json_ ? pending_ + "\n]}\n" : pending_);
    output_.commit();
    if (request_.command == Command::fit) return summary_.finish(core::counted(knots_, "knot"));
    std::string counts;
    for (const auto& [verdict, count] : verdicts_) {
      counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count,
                            core::word_for(verdict, core::verdict_words));
    }
    return summary_.finish(counts);
  }

 private:
  void list(const formats::Batch& batch, const Spline& spline,
            const std::function<std::string(const Entry&)>& format) {
    const Report& report = spline.report();
    auto problem = report.problems.begin();
    formats::Progress progress("writing", batch.size());
    for (Index series = 0; series < batch.size(); ++series) {
      const bool failed = problem != report.problems.end() && problem->series == series;
      if (json_) pending_ += std::exchange(separator_, ",\n");
      pending_ +=
          format({batch, series, report.status[series], failed ? describe(batch, *problem++) : ""});
      if (pending_.size() > (1 << 20)) output_.write(std::exchange(pending_, {}));
      progress.advance(1);
    }
  }

  void list_verdicts(const formats::Batch& batch, const Spline& spline) {
    const Verification verification = request_.check
                                          ? spline.check(*request_.check, request_.execution)
                                          : spline.verify(request_.execution);
    summary_.timings().lap("verify", batch.offsets.back());
    summary_.add(verification);
    auto next = verification.violations.begin();
    list(batch, spline, [&](const Entry& entry) {
      const auto first = next;
      while (next != verification.violations.end() && next->series == entry.series) ++next;
      const Verdict verdict = verification.verdicts[entry.series];
      ++verdicts_[verdict];
      return (json_ ? verdict_json : verdict_text)(entry, verdict, {first, next});
    });
  }

  const Request& request_;
  Summary& summary_;
  bool json_;
  formats::TextOutput output_;
  std::string pending_;
  const char* separator_ = "\n";
  Index knots_ = 0;
  std::map<Verdict, Index> verdicts_;
};

}  // namespace

int report_on_curves(const Request& request, formats::Input& input, Summary& summary) {
  const FitOptions options = input.inspect().fit;
  Listing listing(request, summary);
  while (const formats::Batch* batch = input.scan()) listing.add(*batch, options);
  return listing.finish();
}

}  // namespace ratspline::cli
