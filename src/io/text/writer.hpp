// Writes a batch as comma-separated text: keys, x, then values.
#pragma once

#include "io/batch.hpp"
#include "io/progress.hpp"
#include "io/text/output.hpp"

namespace ratspline::io {

void write_header(TextOutput& output, const Batch& batch);

/// Times get `decimals` digits of a second. The progress counts rows.
void write_rows(TextOutput& output, const Batch& batch, int decimals, Progress& progress);

/// A name as a cell: quoted where it has to be, and after an apostrophe if a spreadsheet would run
/// it as a formula.
[[nodiscard]] std::string text_cell(std::string_view name);

}  // namespace ratspline::io
