// Delimited text as a file format.
#pragma once

#include "formats/file_format.hpp"

namespace ratspline::formats {

extern const FileFormat text_format;

}  // namespace ratspline::formats
