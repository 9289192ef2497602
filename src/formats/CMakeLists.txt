find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

# It needs only the headers of the library, so the fuzzers build without it.
add_library(ratspline_text STATIC
  batch.cpp code_book.cpp columns.cpp error.cpp output_file.cpp progress.cpp
  text/cells.cpp text/chunks.cpp text/conventions.cpp text/encoding.cpp text/fill_values.cpp
  text/gzip.cpp text/header.cpp text/output.cpp text/reader.cpp text/records.cpp text/refill.cpp
  text/sample.cpp text/selection.cpp text/source.cpp text/table.cpp text/target_list.cpp
  text/writer.cpp)
target_link_libraries(ratspline_text
  PUBLIC ratspline_axis fmt::fmt TBB::tbb
  PRIVATE FastFloat::fast_float Iconv::Iconv ZLIB::ZLIB)

add_library(ratspline_io STATIC
  batch_views.cpp carrying.cpp file_format.cpp group_targets.cpp targets.cpp timings.cpp
  text/input.cpp text/table_writer.cpp)
target_link_libraries(ratspline_io
  PUBLIC ratspline_cf ratspline_targets ratspline_text ratspline::ratspline)

# Each folder adds its own sources.
add_subdirectory(netcdf)
