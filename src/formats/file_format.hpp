// What the subcommands know of files. A format implements FileFormat and Input, and is listed in
// file_format.cpp.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "axis/calendar.hpp"
#include "formats/request.hpp"
#include "formats/results.hpp"
#include "formats/timings.hpp"

namespace ratspline::formats {

/// What is known of an input as a whole.
struct Overview {
  Index series = 0;
  FitOptions fit{};  ///< The request's, with x_unit and the lengths along x.

  std::string x_name{};
  std::string x_units{};                      ///< For times, their zone. May be empty.
  std::optional<long double> unit_seconds{};  ///< In a step of x, if x is a time or a duration.
  std::optional<axis::Calendar> calendar{};   ///< If x is a time.
  long double origin_seconds = 0;             ///< From the calendar's 1970-01-01 to an x of 0.
};

/// --from and --to, in steps of x.
struct Limits {
  std::optional<long double> from{};
  std::optional<long double> to{};
};

/// The series that a request chooses from a file. Take them in one way: by scan(), head() or
/// write_results().
class Input {
 public:
  virtual ~Input() = default;

  [[nodiscard]] virtual Overview inspect() const = 0;
  [[nodiscard]] virtual Limits limits() const = 0;

  /// The next series, as many as fit in memory; null after the last. Valid until the next call.
  [[nodiscard]] virtual const Batch* scan() = 0;

  /// A batch whose first `count` series are a sample of the input.
  [[nodiscard]] virtual const Batch& head(Index count) = 0;

  /// Starts the request's output, with results where it wants them. The input must outlive it.
  [[nodiscard]] virtual std::unique_ptr<ResultWriter> write_results() = 0;
};

struct FileFormat {
  std::string_view name;
  std::span<const std::string_view> extensions;  ///< By which an output's name asks for it.
  /// Whether an input is of this format, by its content.
  bool (*claims)(const std::string& path);
  /// The request and the timings must outlive the input, which books its reading there.
  std::unique_ptr<Input> (*open)(const FileRequest& request, Timings& timings);
};

/// Opens the request's input in the first format that claims it.
[[nodiscard]] std::unique_ptr<Input> open_input(const FileRequest& request, Timings& timings);

[[nodiscard]] bool names_gzip(const std::string& name);

/// The extension, or the one before ".gz".
[[nodiscard]] std::string extension_of(const std::string& name);

/// The format that a name's extension promises; null if it promises none.
[[nodiscard]] const FileFormat* format_named(const std::string& name);

}  // namespace ratspline::formats
