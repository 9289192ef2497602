#include "formats/text/input.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text/refill.hpp"
#include "formats/text/table_writer.hpp"

namespace ratspline::formats {
namespace {

FitOptions fit_options(const FileRequest& request, const Batch& batch) {
  const double unit = batch.time ? 1 / static_cast<double>(batch.time->ticks_per_second) : 1;
  // The same product as the library forms, so that a gap of exactly this length is joined.
  return with_lengths(request, unit,
                      [&](const std::string& flag, const std::string& text) -> double {
                        return read_span(text, flag, batch) * unit;
                      });
}

/// The options are checked after loading, which may find that the file is no text at all.
TextSource load(const FileRequest& request) {
  TextSource source = load_source(request.input, request.text.encoding);
  if (request.dim || !request.select.empty()) {
    throw Error("{} is for NetCDF, and {} is text", request.dim ? "--dim" : "--select",
                source.name);
  }
  const FileFormat* output = format_named(request.output);
  if (output != nullptr && output != &text_format) {
    throw Error("-o {0}: {1} is text, and only {2} can be written as {2}", request.output,
                source.name, output->name);
  }
  return source;
}

/// Shows the guesses also when reading fails: one of them may be the cause.
TextBatch parse(const FileRequest& request, TextSource& source) {
  const Wanted wanted{request.x,
                      request.y,
                      request.by,
                      request.slopes_from,
                      mentions_time(request),
                      mentioned_times(request),
                      request.precision.value_or(Type::f64),
                      prefers_times(request),
                      carrying_of(request)};
  const auto show_notes = [&] { std::ranges::for_each(source.notes, note); };
  try {
    TextBatch result = read_text(source, request.text, wanted);
    show_notes();
    return result;
  } catch (const Error&) {
    show_notes();
    throw;
  }
}

/// The whole file is in memory, as one batch.
class TextInput final : public Input {
 public:
  TextInput(const FileRequest& request, Timings& timings)
      : request_(request),
        timings_(timings),
        source_(load(request)),
        table_(parse(request, source_)),
        fit_(fit_options(request, table_.batch)) {
    for (Index column = 0; column < table_.batch.columns(); ++column) {
      if (table_.batch.code_book(column)) check_codes(request, table_.batch.value_names[column]);
    }
    timings.lap("read", table_.batch.offsets.back());
  }

  [[nodiscard]] Overview inspect() const override {
    const Batch& batch = table_.batch;
    Overview overview{batch.size(), fit_, batch.x_name};
    if (batch.time) {
      overview.x_units = batch.time->utc ? "UTC" : "";
      overview.unit_seconds = 1.0L / batch.time->ticks_per_second;
      overview.calendar = axis::Calendar::proleptic;
    }
    return overview;
  }

  [[nodiscard]] Limits limits() const override {
    const ParsedTargets parsed = parse_targets(request_, table_.batch);
    const auto exact = [](auto x) { return static_cast<long double>(x); };
    Limits limits;
    if (parsed.from) limits.from = std::visit(exact, *parsed.from);
    if (parsed.to) limits.to = std::visit(exact, *parsed.to);
    return limits;
  }

  const Batch* scan() override { return std::exchange(scanned_, true) ? nullptr : &table_.batch; }

  const Batch& head(Index /*count*/) override { return table_.batch; }

  std::unique_ptr<ResultWriter> write_results() override {
    const Batch& batch = table_.batch;
    if (request_.results_at == ResultsAt::targets) {
      return write_at_targets(request_, batch, fit_,
                              GroupTargets(batch, fit_, parse_targets(request_, batch)), timings_);
    }
    return write_at_samples(request_, batch, fit_, [this](TextOutput& output, const Reals& values) {
      output.write(refill(source_, table_.origin, table_.batch, values));
    });
  }

 private:
  const FileRequest& request_;
  Timings& timings_;
  TextSource source_;
  TextBatch table_;
  FitOptions fit_;
  bool scanned_ = false;
};

constexpr std::array<std::string_view, 5> text_extensions{".csv", ".tsv", ".tab", ".txt", ".dat"};

}  // namespace

const FileFormat text_format{
    "text", text_extensions, [](const std::string&) { return true; },
    [](const FileRequest& request, Timings& timings) -> std::unique_ptr<Input> {
      return std::make_unique<TextInput>(request, timings);
    }};

}  // namespace ratspline::formats
