// Output that appears under its name only when it is complete.
#pragma once

#include <string>
#include <string_view>

namespace ratspline::formats {

/// Writes to a temporary file beside the destination, which commit() renames. The temporary file
/// goes away with the object, and on SIGINT, SIGTERM and SIGHUP. A link's target is replaced, not
/// the link. Standard output, pipes and devices are written directly. One may exist at a time.
class OutputFile {
 public:
  /// An empty name or "-" is standard output. Throws Error if the place cannot be written.
  explicit OutputFile(std::string name);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Not buffered: pass large pieces.
  void write(std::string_view bytes);

  /// In place of write(), for a library that wants a path: an empty regular file to overwrite and
  /// close before commit(). Where the destination is a stream, commit() copies the file to it.
  [[nodiscard]] const std::string& temporary_path();

  void commit();

  /// The destination as messages name it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  int create_temporary(const std::string& folder);
  void copy_temporary();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string destination_;  // Empty for a stream.
  std::string temporary_;
  int descriptor_ = -1;
};

}  // namespace ratspline::formats
