#include <netcdf.h>
#include <netcdf_filter.h>

#include "formats/netcdf/handle.hpp"

namespace ratspline::formats::netcdf {
namespace {

int put_attribute(int group, int variable, const Attribute& attribute) {
  const char* name = attribute.name.c_str();
  if (attribute.type == Stored::other) return NC_NOERR;
  if (attribute.type != Stored::string) {
    return nc_put_att(group, variable, name, static_cast<nc_type>(attribute.type),
                      attribute.bytes.size() / size_of(attribute.type), attribute.bytes.data());
  }
  std::vector<const char*> strings;
  strings.reserve(attribute.strings.size());
  for (const auto& text : attribute.strings) strings.push_back(text.c_str());
  return nc_put_att_string(group, variable, name, strings.size(), strings.data());
}

void put_attributes(const Handle& handle, int group, int variable, const Attributes& attributes) {
  for (const Attribute& attribute : attributes.list) {
    const int status = put_attribute(group, variable, attribute);
    // NetCDF-4 keeps some names, such as _NCProperties, for itself.
    if (status != NC_ENAMEINUSE) handle.check(status, "write the attribute " + attribute.name);
  }
}

/// Old files have fill values of another type than their variable's, which netCDF-C now refuses.
Attributes with_writable_fill(const Variable& variable) {
  Attributes attributes = variable.attributes;
  const Attribute* fill = attributes.find("_FillValue");
  if (fill == nullptr) return attributes;
  const bool single = std::ssize(fill->bytes) == size_of(fill->type) || fill->strings.size() == 1;
  if (fill->type == variable.type && single) return attributes;
  const auto values = fill->numbers();
  if (is_numeric(variable.type) && !values.empty() && fits(values[0], variable.type)) {
    attributes.set_number("_FillValue", variable.type, values[0]);
  } else {
    attributes.erase("_FillValue");
  }
  return attributes;
}

int define_filter(int group, int variable, const Filter& filter) {
  const auto& parameters = filter.parameters;
  if (filter.id == H5Z_FILTER_SHUFFLE) return nc_def_var_deflate(group, variable, 1, 0, 0);
  if (filter.id == H5Z_FILTER_FLETCHER32) return nc_def_var_fletcher32(group, variable, 1);
  const int status =
      filter.id == H5Z_FILTER_SZIP && parameters.size() >= 2
          ? nc_def_var_szip(group, variable, static_cast<int>(parameters[0]),
                            static_cast<int>(parameters[1]))
          : nc_def_var_filter(group, variable, filter.id, parameters.size(), parameters.data());
  // A codec may be able to read and not to write, or refuse the new chunks.
  return status == NC_NOERR ? status : nc_def_var_deflate(group, variable, 0, 1, 1);
}

int define_variable(const Handle& handle, const Variable& variable,
                    const std::vector<int>& dimension_ids) {
  const std::string doing = "define the variable " + variable.name;
  const int group = handle.groups[variable.group];
  std::vector<int> dimensions;
  dimensions.reserve(variable.dimensions.size());
  for (const auto dimension : variable.dimensions) dimensions.push_back(dimension_ids[dimension]);
  int id = 0;
  handle.check(nc_def_var(group, variable.name.c_str(), static_cast<nc_type>(variable.type),
                          static_cast<int>(dimensions.size()), dimensions.data(), &id),
               doing);
  if (!variable.chunks.empty()) {
    const std::vector<std::size_t> chunks(variable.chunks.begin(), variable.chunks.end());
    handle.check(nc_def_var_chunking(group, id, NC_CHUNKED, chunks.data()), doing);
  }
  if (variable.type != Stored::string) {
    for (const Filter& filter : variable.filters)
      handle.check(define_filter(group, id, filter), doing);
  }
  put_attributes(handle, group, id, with_writable_fill(variable));
  return id;
}

}  // namespace

void define(Handle& handle, const Schema& schema) {
  int old_mode = 0;
  handle.check(nc_set_fill(handle.groups[0], NC_NOFILL, &old_mode), "write the header");
  for (std::size_t i = 0; i < schema.groups.size(); ++i) {
    const Group& group = schema.groups[i];
    if (i > 0) {
      int id = 0;
      handle.check(nc_def_grp(handle.groups[group.parent], group.name.c_str(), &id),
                   "define the group " + group.name);
      handle.groups.push_back(id);
    }
    put_attributes(handle, handle.groups[i], NC_GLOBAL, group.attributes);
  }
  std::vector<int> dimensions;
  for (const Dimension& dimension : schema.dimensions) {
    handle.check(nc_def_dim(handle.groups[dimension.group], dimension.name.c_str(),
                            dimension.unlimited ? NC_UNLIMITED : dimension.length,
                            &dimensions.emplace_back()),
                 "define the dimension " + dimension.name);
  }
  for (const Variable& variable : schema.variables) {
    handle.variables.push_back(define_variable(handle, variable, dimensions));
  }
  handle.check(nc_enddef(handle.groups[0]), "write the header");
}

}  // namespace ratspline::formats::netcdf
