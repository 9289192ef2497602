// Writes a batch as comma-separated text: keys, x, then values.
#pragma once

#include "formats/batch.hpp"
#include "formats/progress.hpp"
#include "formats/text/output.hpp"

namespace ratspline::formats {

void write_header(TextOutput& output, const Batch& batch);

/// Times get `decimals` digits of a second. The progress counts rows.
void write_rows(TextOutput& output, const Batch& batch, int decimals, Progress& progress);

/// A name as a cell: quoted where it has to be, and after an apostrophe if a spreadsheet would run
/// it as a formula.
[[nodiscard]] std::string text_cell(std::string_view name);

}  // namespace ratspline::formats
