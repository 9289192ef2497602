// What `fit` and `verify` print about one series.
#pragma once

#include <ratspline/results.hpp>
#include <span>
#include <string>

#include "formats/batch.hpp"

namespace ratspline::cli {

struct Entry {
  const formats::Batch& batch;
  Index series;
  Status status;
  std::string message;  ///< Why it failed, if it did.
};

/// `span` is the one that --smooth auto chose.
[[nodiscard]] std::string fit_json(const Entry& entry, const SeriesFit& fitted,
                                   std::optional<double> span);

[[nodiscard]] std::string verdict_json(const Entry& entry, Verdict verdict,
                                       std::span<const Violation> violations);

/// For people: a line, and one for each of the first few violations.
[[nodiscard]] std::string verdict_text(const Entry& entry, Verdict verdict,
                                       std::span<const Violation> violations);

}  // namespace ratspline::cli
