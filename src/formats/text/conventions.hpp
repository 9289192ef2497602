// Works out a file's decimal mark and date order from its own cells.
#pragma once

#include "formats/text/selection.hpp"

namespace ratspline::formats {

/// '.' or ',' for each column: its own, or else that of the others. Throws where the numbers could
/// be read either way and nothing favours one.
[[nodiscard]] std::string find_decimal_marks(const Table& table, const Selection& selection,
                                             std::vector<std::string>& notes);

/// Nothing where the dates need none. Throws where several orders fit all of them.
[[nodiscard]] std::optional<axis::DateOrder> find_date_order(const Table& table,
                                                             std::size_t column);

}  // namespace ratspline::formats
