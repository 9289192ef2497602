// Text, and integers too long for a double, as numbers that a scheme can pick among.
#pragma once

#include <cstddef>
#include <ratspline/views.hpp>
#include <string>
#include <unordered_map>
#include <vector>

namespace ratspline::formats {

/// Numbers the distinct texts of a column from 0. Equal texts share a code, so that they merge at a
/// repeated x as equal numbers do.
class CodeBook {
 public:
  /// `holds_numbers` says that each text is a number, with '.' as its decimal mark.
  explicit CodeBook(bool holds_numbers = false) : holds_numbers_(holds_numbers) {}

  /// Adds the text if it is new.
  double code_of(const std::string& text);

  [[nodiscard]] const std::string& text_of(double code) const {
    return texts_[static_cast<std::size_t>(code)];
  }

  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] bool holds_numbers() const { return holds_numbers_; }

  /// Throws Error if that type would round a code.
  void check_fits(Type type, const std::string& column) const;

 private:
  bool holds_numbers_;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::size_t> codes_;
  std::size_t longest_ = 0;
};

}  // namespace ratspline::formats
