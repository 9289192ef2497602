#include "formats/netcdf/probe.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "formats/error.hpp"
#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {
namespace {

std::string bytes_at(std::ifstream& stream, std::uintmax_t position, std::size_t count) {
  std::string bytes(count, '\0');
  stream.seekg(static_cast<std::streamoff>(position));
  stream.read(bytes.data(), std::ssize(bytes));
  return bytes;
}

/// 1, 2 or 5; 0 if the file is not classic.
int classic_version(std::ifstream& stream) {
  const std::string magic = bytes_at(stream, 0, 4);
  const bool known = magic == "CDF\1" || magic == "CDF\2" || magic == "CDF\5";
  return known ? magic[3] : 0;
}

/// Sizes that cannot overflow, whatever a corrupt header says.
using Size = long double;

Size padded(Size bytes) { return 4 * std::ceil(bytes / 4); }

/// Walks the header of a classic file, as "The NetCDF Classic Format Specification" lays it out.
class Header {
 public:
  Header(std::ifstream& stream, int version, Size file_size)
      : stream_(stream), version_(version), file_size_(file_size) {}

  /// Where the last value ends.
  Size end_of_data() {
    const Size records = count();
    for (auto left = list(); left > 0; --left) {
      skip_name();
      lengths_.push_back(count());
    }
    skip_attributes();
    std::vector<Extent> variables;
    for (auto left = list(); left > 0; --left) variables.push_back(variable());

    // A lone record variable is not padded.
    const bool lone = std::ranges::count(variables, true, &Extent::is_record) == 1;
    Size record_size = 0;
    for (const Extent& v : variables) {
      if (v.is_record) record_size += lone ? v.bytes : padded(v.bytes);
    }
    Size end = 0;
    for (const Extent& v : variables) {
      if (v.is_record && records == 0) continue;
      end = std::max(end, v.begin + v.bytes + (v.is_record ? (records - 1) * record_size : 0));
    }
    return end;
  }

 private:
  struct Extent {
    Size begin = 0;
    Size bytes = 0;  // Of one record, in a record variable.
    bool is_record = false;
  };

  static void require(bool holds) {
    if (!holds) throw Error("the NetCDF header is truncated or corrupt");
  }

  Size number(int bytes) {
    Size value = 0;
    for (int i = 0; i < bytes; ++i) value = value * 256 + stream_.get();
    require(stream_.good());
    return value;
  }

  Size count() { return number(version_ == 5 ? 8 : 4); }

  /// A count of things that each take room in the file.
  Index items() {
    const Size value = count();
    require(value <= file_size_);
    return static_cast<Index>(value);
  }

  Index list() {
    number(4);  // The tag.
    return items();
  }

  void skip(Index bytes) { stream_.ignore(static_cast<std::streamsize>(padded(bytes))); }

  void skip_name() {
    const Index length = items();
    require(length > 0 && length <= 256);
    skip(length);
  }

  Index value_size() {
    const Size type = number(4);
    require(type >= 1 && type <= static_cast<int>(version_ == 5 ? Stored::u64 : Stored::f64));
    return size_of(static_cast<Stored>(static_cast<int>(type)));
  }

  void skip_attributes() {
    for (auto left = list(); left > 0; --left) {
      skip_name();
      const Index size = value_size();
      skip(size * items());
    }
  }

  Extent variable() {
    skip_name();
    Extent extent{.bytes = 1};
    for (auto left = items(); left > 0; --left) {
      const Size dimension = count();
      require(dimension < lengths_.size());
      const Size length = lengths_[static_cast<std::size_t>(dimension)];
      extent.is_record |= length == 0;
      extent.bytes *= std::max<Size>(length, 1);
    }
    skip_attributes();
    extent.bytes *= value_size();
    count();  // The stored size, which is too narrow for a large variable.
    extent.begin = number(version_ == 1 ? 4 : 8);
    return extent;
  }

  std::ifstream& stream_;
  int version_;
  Size file_size_;
  std::vector<Size> lengths_;
};

}  // namespace

bool is_netcdf(const std::filesystem::path& path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  if (error) return false;
  std::ifstream stream(path, std::ios::binary);
  if (classic_version(stream) != 0) return true;
  // HDF5 allows a user's block before its signature, of 512 bytes times a power of two.
  for (std::uintmax_t at = 0; at < size; at = std::max<std::uintmax_t>(512, 2 * at)) {
    if (bytes_at(stream, at, 8) == "\211HDF\r\n\032\n") return true;
  }
  return false;
}

void check_classic_length(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  const int version = classic_version(stream);
  if (version == 0) return;
  const auto size = std::filesystem::file_size(path);
  const Size needed = Header(stream, version, size).end_of_data();
  if (needed > size) {
    throw Error("the file is truncated: it has {} bytes, and its header describes {:.0f}", size,
                static_cast<double>(needed));
  }
}

}  // namespace ratspline::formats::netcdf
