#include "formats/netcdf/reader.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <new>

#include "formats/error.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// A series strides across a whole slab, and would touch a new small page with each sample.
void* allocate(Index bytes) {
  constexpr Index huge_page = Index{2} << 20;
  if (bytes < huge_page) return std::malloc(bytes);
  bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  void* data = std::aligned_alloc(huge_page, bytes);
#ifdef MADV_HUGEPAGE
  if (data != nullptr) madvise(data, bytes, MADV_HUGEPAGE);
#endif
  return data;
}

/// One uncompressed variable, whose chunks are where the slabs that write and read it overlap.
Schema staging_schema(const Schema& source, const Variable& variable, const Slabs& slabs) {
  Schema schema;
  Variable staged{.name = variable.name, .type = variable.type};
  const Slabs written = copy_slabs(source, variable);
  for (std::size_t axis = 0; axis < slabs.shape.size(); ++axis) {
    schema.dimensions.push_back({fmt::format("axis {}", axis), 0, slabs.shape[axis]});
    staged.dimensions.push_back(axis);
    staged.chunks.push_back(std::min(written.slab[axis], slabs.slab[axis]));
  }
  schema.variables.push_back(std::move(staged));
  return schema;
}

/// The file loses its name as soon as it is open, so that no kind of exit leaves it behind.
File create_nameless(const std::filesystem::path& folder, Schema schema) {
  const std::string name = "a temporary file in " + folder.string();
  std::string path = folder / ".ratspline-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw Error("cannot create {}: {}", name, std::strerror(errno));
  close(descriptor);
  const std::unique_ptr<const char, int (*)(const char*)> remove(path.c_str(), unlink);
  return File::create(path, name, std::move(schema));
}

}  // namespace

void* Buffer::reserve(Index bytes) {
  if (bytes > capacity_) {
    data_.reset();
    data_.reset(allocate(bytes));
    capacity_ = data_ ? bytes : 0;
    if (!data_) throw std::bad_alloc();
  }
  return data();
}

Reader::Reader(const File& file, std::size_t variable, std::span<const double> also_missing)
    : file_(&file),
      variable_(variable),
      encoding_(file.schema().variables[variable], also_missing) {}

void Reader::prepare(const Slabs& slabs, const std::filesystem::path& folder) {
  staged_.reset();
  if (!rereads(variable(), slabs)) return;
  staged_ = create_nameless(folder, staging_schema(file_->schema(), variable(), slabs));
  staged_->copy(0, *file_, variable_);
}

void Reader::read(const Box& box, Buffer& stored) const {
  void* numbers = stored.reserve(product(box.count) * size_of(variable().type));
  staged_ ? staged_->read(0, box, numbers) : file_->read(variable_, box, numbers);
}

void Reader::read(const Box& box, Type type, Buffer& values) const {
  const Index count = product(box.count);
  Buffer other_type;
  Buffer& stored = encoding_.stored() == stored_as(type) ? values : other_type;
  read(box, stored);
  encoding_.decode(stored.data(), count, type, values.reserve(count * size_of(stored_as(type))));
}

std::vector<std::string> Reader::strings(const Box& box) const {
  return staged_ ? staged_->strings(0, box) : file_->strings(variable_, box);
}

}  // namespace ratspline::formats::netcdf
