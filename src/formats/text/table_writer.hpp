// Results as text, for a batch from any format. The request and the batch must outlive the writer.
#pragma once

#include <functional>
#include <memory>

#include "formats/group_targets.hpp"
#include "formats/request.hpp"
#include "formats/results.hpp"
#include "formats/text/output.hpp"
#include "formats/timings.hpp"

namespace ratspline::formats {

/// Whether the output is standard output, or has a name that promises text.
[[nodiscard]] bool wants_text(const std::string& output);

/// A row for each target. A block is some groups, so that memory does not grow with the output.
[[nodiscard]] std::unique_ptr<ResultWriter> write_at_targets(const FileRequest& request,
                                                             const Batch& batch,
                                                             const FitOptions& fit,
                                                             GroupTargets targets,
                                                             Timings& timings);

/// Writes values that are laid out as the batch's y.
using WriteValues = std::function<void(TextOutput&, const Reals&)>;

/// The whole batch is one block. Without `write`, the output is a comma-separated table.
[[nodiscard]] std::unique_ptr<ResultWriter> write_at_samples(const FileRequest& request,
                                                             const Batch& batch,
                                                             const FitOptions& fit,
                                                             WriteValues write = {});

}  // namespace ratspline::formats
