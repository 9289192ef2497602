// Any bytes give a batch or an Error, and a file with nothing filled comes back as it was.
#include <cmath>
#include <cstdlib>

#include "formats/text/refill.hpp"
#include "formats/text/target_list.hpp"

namespace {

using namespace ratspline::formats;

void read_table(TextSource& source, unsigned choices) {
  Wanted wanted;
  if ((choices & 1) != 0) wanted.by = {"3"};
  if ((choices & 2) != 0) wanted.x = {"1", "2"};
  wanted.times = (choices & 4) != 0;
  if ((choices & 32) != 0) wanted.carrying = (choices & 64) != 0 ? Carrying::named : Carrying::all;
  TextFormat format;
  if ((choices & 8) != 0) format.header_line = 2;
  if ((choices & 16) != 0) format.first_line = 3;
  const auto [batch, origin] = read_text(source, format, wanted);
  if (refill(source, origin, batch, batch.y) != encode(source.text, source.encoding)) {
    std::abort();
  }
  std::vector<double> values;
  for (ratspline::Index series = 0; series < batch.size(); ++series) {
    const CodeBook* book = batch.code_book(series % batch.columns());
    const double value = book == nullptr ? 1.5 : book->texts().empty() ? NAN : 0;
    values.resize(batch.offsets[series + 1], value);
  }
  if (refill(source, origin, batch, values).empty()) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  try {
    TextSource source = make_source("input", std::string(data + 1, data + size), "");
    if ((data[0] & 128) != 0) {
      if (read_target_list(source, {}, "x").empty()) std::abort();
    } else {
      read_table(source, data[0]);
    }
  } catch (const Error&) {
    return 0;  // A refusal is a right answer.
  }
  return 0;
}
