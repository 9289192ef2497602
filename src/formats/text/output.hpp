// An output file for text.
#pragma once

#include <functional>
#include <ratspline/views.hpp>
#include <string>

#include "core/text.hpp"
#include "formats/output_file.hpp"

namespace ratspline::formats {

/// A name that ends in ".gz" gets gzip.
class TextOutput {
 public:
  explicit TextOutput(const std::string& name)
      : file_(name), packed_(core::lower(name).ends_with(".gz")) {}

  void write(std::string_view text);

  /// Writes pieces 0 to count - 1 in order. `make` runs in parallel; it gets a piece's number and
  /// a buffer that it may resize and fill, and returns the piece's text.
  void write(Index count, const std::function<std::string_view(Index, std::string&)>& make);

  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  bool packed_;
};

}  // namespace ratspline::formats
