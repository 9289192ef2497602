#include "formats/netcdf/file.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "formats/error.hpp"
#include "formats/netcdf/handle.hpp"
#include "formats/netcdf/probe.hpp"

namespace ratspline::formats::netcdf {
namespace {

constexpr Index copy_bytes = Index{32} << 20;

void configure_library() {
  // At exit HDF5 closes what is still open, and crashes on a file that a full disk kept it from
  // closing. It is looked up by name, as only netCDF-C knows which HDF5 it uses, if any.
  if (void* symbol = dlsym(RTLD_DEFAULT, "H5dont_atexit")) reinterpret_cast<int (*)()>(symbol)();
  // Slabs are planned to touch each chunk once, so a cache would only hold memory, per variable.
  nc_set_chunk_cache(1, 1, 1);
}

/// netCDF-C takes a name such as "https://..." or "file:..." for an address. It never does so with
/// a canonical path, which starts with one slash and has no two in a row.
std::string local_path(const std::filesystem::path& path) {
  const auto whole = std::filesystem::absolute(path);
  return std::filesystem::canonical(whole.parent_path()) / whole.filename();
}

Format large_enough_format(const Schema& schema) {
  constexpr double two_gigabytes = 2e9;  // With room for the header below 2^31.
  double total = 0;
  double largest = 0;
  for (const Variable& variable : schema.variables) {
    total += schema.bytes(variable);
    largest = std::max(largest, schema.bytes(variable));
  }
  if (schema.format > Format::offset64 || total < two_gigabytes) return schema.format;
  return largest < 2 * two_gigabytes ? Format::offset64 : Format::netcdf4_classic;
}

int mode_of(Format format) {
  constexpr std::array modes{0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4,
                             NC_NETCDF4 | NC_CLASSIC_MODEL};
  return NC_NOCLOBBER | modes[static_cast<std::size_t>(format)];
}

/// Cuts a box along its slowest axis, so that each part touches a bounded number of chunks.
Slabs parts_of(const Box& box, const Variable& variable) {
  Slabs parts{box.count, box.count};
  if (variable.chunks.empty()) return parts;
  std::size_t axis = 0;
  while (axis + 1 < box.count.size() && box.count[axis] == 1) ++axis;
  Slabs layer{box.count, variable.chunks};
  layer.shape[axis] = 1;
  parts.slab[axis] = std::max<Index>(chunks_per_call / layer.size(), 1) * variable.chunks[axis];
  return parts;
}

/// Strings that netCDF-C allocates.
struct Strings {
  explicit Strings(Index count) : pointers(count) {}
  Strings(const Strings&) = delete;
  Strings& operator=(const Strings&) = delete;
  ~Strings() { nc_free_string(pointers.size(), pointers.data()); }

  std::vector<char*> pointers;
};

}  // namespace

Handle::~Handle() {
  if (!groups.empty()) nc_close(groups[0]);
}

void Handle::check(int status, std::string_view doing) const {
  if (status == NC_NOERR) return;
  std::string cause = nc_strerror(status);
  // HDF5 reports every failure alike.
  if (errno == ENOSPC || errno == EFBIG || errno == EDQUOT) {
    cause = std::strerror(errno);
  } else if (status == NC_EHDFERR && (doing.starts_with("read") || doing.starts_with("open"))) {
    cause = "the file is truncated or corrupt, or another program is writing it";
  }
  throw Error("{}: cannot {}: {}", name, doing, cause);
}

File::File(std::shared_ptr<Handle> handle, Schema schema)
    : handle_(std::move(handle)), schema_(std::move(schema)), origins_(schema_.dimensions.size()) {}

File File::open(const std::filesystem::path& path) {
  try {
    if (!is_netcdf(path)) throw Error("not a readable local NetCDF file");
    check_classic_length(path);
  } catch (const std::runtime_error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
  configure_library();
  auto handle = std::make_shared<Handle>(path);
  int id = 0;
  handle->check(nc_open(local_path(path).c_str(), NC_NOWRITE, &id), "open it");
  handle->groups.push_back(id);
  Schema schema = inquire(*handle);
  return {std::move(handle), std::move(schema)};
}

File File::create(const std::filesystem::path& path, const std::string& name, Schema schema) {
  configure_library();
  schema.format = large_enough_format(schema);
  auto handle = std::make_shared<Handle>(name);
  int id = 0;
  // Made anew, since ext4 takes a truncated file for a replaced one and makes close() flush it.
  const auto replaced = std::filesystem::status(path);
  std::filesystem::remove(path);
  handle->check(nc_create(local_path(path).c_str(), mode_of(schema.format), &id), "create it");
  handle->groups.push_back(id);
  std::error_code unsupported;
  if (exists(replaced)) std::filesystem::permissions(path, replaced.permissions(), unsupported);
  define(*handle, schema);
  return {std::move(handle), std::move(schema)};
}

const std::string& File::name() const { return handle_->name; }

void File::select(std::size_t dimension, Index position) {
  origins_[dimension] += position;
  schema_.dimensions[dimension].length = 1;
}

template <class Byte, class Transfer>
void File::transfer(std::size_t variable, const Box& box, Byte* values, Transfer call,
                    const char* verb) const {
  if (product(box.count) == 0) return;
  const Variable& described = schema_.variables[variable];
  const std::size_t rank = box.count.size();
  std::vector<std::size_t> start(rank + 1);  // Never empty, so never null, for a scalar.
  std::vector<std::size_t> count(rank + 1, 1);
  const Slabs parts = parts_of(box, described);
  for (Index i = 0; i < parts.size(); ++i) {
    const Box part = parts[i];
    for (std::size_t axis = 0; axis < rank; ++axis) {
      start[axis] = origins_[described.dimensions[axis]] + box.start[axis] + part.start[axis];
      count[axis] = part.count[axis];
    }
    handle_->check(call(handle_->groups[described.group], handle_->variables[variable],
                        start.data(), count.data(), values),
                   verb + described.name);
    values += product(part.count) * size_of(described.type);
  }
}

void File::read(std::size_t variable, const Box& box, void* values) const {
  transfer(variable, box, static_cast<std::byte*>(values), nc_get_vara, "read ");
}

void File::write(std::size_t variable, const Box& box, const void* values) {
  transfer(variable, box, static_cast<const std::byte*>(values), nc_put_vara, "write ");
}

std::vector<std::string> File::strings(std::size_t variable) const {
  const Extents shape = schema_.shape(schema_.variables[variable]);
  const Box all{Extents(shape.size()), shape};
  if (schema_.variables[variable].type == Stored::string) return strings(variable, all);
  std::vector<std::string> result;
  std::string rows(product(shape), '\0');
  read(variable, all, rows.data());
  const std::size_t width = shape.empty() ? 1 : shape.back();
  for (std::size_t at = 0; at < rows.size(); at += width) {
    std::string& row = result.emplace_back(rows.data() + at, strnlen(rows.data() + at, width));
    row.erase(row.find_last_not_of(' ') + 1);
  }
  return result;
}

std::vector<std::string> File::strings(std::size_t variable, const Box& box) const {
  Strings strings(product(box.count));
  read(variable, box, strings.pointers.data());
  std::vector<std::string> result;
  for (const char* text : strings.pointers) result.emplace_back(text != nullptr ? text : "");
  return result;
}

void File::copy(std::size_t variable, const File& source, std::size_t source_variable) {
  const Variable& from = source.schema_.variables[source_variable];
  const Slabs slabs = copy_slabs(source.schema_, from);
  std::vector<std::byte> bytes;
  for (Index i = 0; i < slabs.size(); ++i) {
    const Box box = slabs[i];
    Strings strings(from.type == Stored::string ? product(box.count) : 0);
    bytes.resize(product(box.count) * size_of(from.type));
    void* values = strings.pointers.empty() ? static_cast<void*>(bytes.data())
                                            : static_cast<void*>(strings.pointers.data());
    source.read(source_variable, box, values);
    write(variable, box, values);
  }
}

void File::close() {
  const int id = handle_->groups.at(0);
  handle_->groups.clear();
  handle_->check(nc_close(id), "finish writing it");
}

Slabs copy_slabs(const Schema& schema, const Variable& variable) {
  // A chunk is decompressed whole, so a smaller slab would save no memory.
  const Index chunk = variable.filters.empty() ? 0 : product(variable.chunks);
  return plan_slabs(schema.shape(variable), variable.chunks,
                    std::max(chunk, copy_bytes / size_of(variable.type)));
}

}  // namespace ratspline::formats::netcdf
