#include <netcdf.h>
#include <netcdf_filter.h>

#include <algorithm>
#include <array>
#include <map>

#include "formats/netcdf/handle.hpp"

namespace ratspline::formats::netcdf {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

/// No real variable is this large, and below it no product of extents overflows.
constexpr double largest_variable_bytes = 1e18;

Stored stored(nc_type type) {
  return type > 0 && type <= NC_STRING ? static_cast<Stored>(type) : Stored::other;
}

class Inquiry {
 public:
  explicit Inquiry(Handle& handle) : handle_(handle) {}

  Schema run() {
    read_format();
    // The list grows as each group's children are found.
    for (std::size_t group = 0; group < handle_.groups.size(); ++group) read_group(group);
    for (std::size_t group = 0; group < handle_.groups.size(); ++group) {
      const int id = handle_.groups[group];
      for (const int variable : list([&](int*n, int*ids) { return nc_inq_varids(id, n, ids); })) {
        read_variable(group, variable);
      }
    }
    return std::move(schema_);
  }

 private:
  void check(int status) const { handle_.check(status, "read the header"); }

  /// Calls a function that gives a count, and as many numbers where it has room for them.
  template <class Call>
  std::vector<int> list(Call call) const {
    int count = 0;
    check(call(&count, nullptr));
    std::vector<int> ids(count);
    check(call(&count, ids.data()));
    return ids;
  }

  void read_format() {
    int format = 0;
    check(nc_inq_format(handle_.groups[0], &format));
    schema_.format = format == NC_FORMAT_CLASSIC           ? Format::classic
                     : format == NC_FORMAT_64BIT_OFFSET    ? Format::offset64
                     : format == NC_FORMAT_64BIT_DATA      ? Format::data64
                     : format == NC_FORMAT_NETCDF4_CLASSIC ? Format::netcdf4_classic
                                                           : Format::netcdf4;
  }

  void read_group(std::size_t group) {
    const int id = handle_.groups[group];
    schema_.groups[group].attributes = attributes(id, NC_GLOBAL);
    const auto unlimited = list([&](int* n, int* ids) { return nc_inq_unlimdims(id, n, ids); });
    Name name{};
    for (const int dimension : list([&](int*n, int*ids) { return nc_inq_dimids(id, n, ids, 0); })) {
      std::size_t length = 0;
      check(nc_inq_dim(id, dimension, name.data(), &length));
      if (static_cast<double>(length) > largest_variable_bytes) check(NC_EDIMSIZE);
      dimensions_[dimension] = schema_.dimensions.size();
      schema_.dimensions.push_back({name.data(), group, static_cast<Index>(length),
                                    std::ranges::count(unlimited, dimension) > 0});
    }
    for (const int child : list([&](int*n, int*ids) { return nc_inq_grps(id, n, ids); })) {
      check(nc_inq_grpname(child, name.data()));
      handle_.groups.push_back(child);
      schema_.groups.push_back({name.data(), group});
    }
  }

  Attributes attributes(int group, int variable) const {
    int count = 0;
    check(nc_inq_varnatts(group, variable, &count));
    Attributes result;
    for (int i = 0; i < count; ++i) {
      Name name{};
      nc_type type = NC_NAT;
      std::size_t length = 0;
      check(nc_inq_attname(group, variable, i, name.data()));
      check(nc_inq_att(group, variable, name.data(), &type, &length));
      Attribute& attribute = result.list.emplace_back(Attribute{name.data(), stored(type)});
      if (length == 0 || attribute.type == Stored::other) continue;
      if (attribute.type == Stored::string) {
        std::vector<char*> strings(length);
        check(nc_get_att_string(group, variable, name.data(), strings.data()));
        for (const char* text : strings)
          attribute.strings.emplace_back(text != nullptr ? text : "");
        nc_free_string(length, strings.data());
      } else {
        attribute.bytes.resize(length * size_of(attribute.type));
        check(nc_get_att(group, variable, name.data(), attribute.bytes.data()));
      }
    }
    return result;
  }

  void read_variable(std::size_t group, int id) {
    const int group_id = handle_.groups[group];
    Name name{};
    nc_type type = NC_NAT;
    check(nc_inq_var(group_id, id, name.data(), &type, nullptr, nullptr, nullptr));
    Variable variable{name.data(), group, stored(type), {}, attributes(group_id, id)};
    for (const int dimension : list([&](int*n, int*ids) {
           return nc_inq_var(group_id, id, nullptr, nullptr, n, ids, nullptr);
         })) {
      if (!dimensions_.contains(dimension)) check(NC_EBADDIM);
      variable.dimensions.push_back(dimensions_[dimension]);
    }
    if (schema_.bytes(variable) > largest_variable_bytes) check(NC_EVARSIZE);
    if (schema_.is_hdf5() && !variable.dimensions.empty()) read_storage(group_id, id, variable);
    handle_.variables.push_back(id);
    schema_.variables.push_back(std::move(variable));
  }

  void read_storage(int group, int id, Variable& variable) const {
    int storage = 0;
    std::vector<std::size_t> chunks(variable.dimensions.size());
    check(nc_inq_var_chunking(group, id, &storage, chunks.data()));
    if (storage != NC_CHUNKED) return;
    if (std::ranges::count(chunks, 0U) > 0) check(NC_EBADCHUNK);
    variable.chunks.assign(chunks.begin(), chunks.end());
    std::size_t count = 0;
    check(nc_inq_var_filter_ids(group, id, &count, nullptr));
    std::vector<unsigned> filters(count);
    check(nc_inq_var_filter_ids(group, id, &count, filters.data()));
    for (const unsigned filter : filters) {
      check(nc_inq_var_filter_info(group, id, filter, &count, nullptr));
      std::vector<unsigned> parameters(count);
      check(nc_inq_var_filter_info(group, id, filter, &count, parameters.data()));
      variable.filters.push_back({filter, std::move(parameters)});
    }
  }

  Handle& handle_;
  Schema schema_;
  std::map<int, std::size_t> dimensions_;
};

}  // namespace

Schema inquire(Handle& handle) { return Inquiry(handle).run(); }

}  // namespace ratspline::formats::netcdf
