find_package(date REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

add_library(ratspline_io STATIC
  batch.cpp error.cpp output_file.cpp progress.cpp)
target_link_libraries(ratspline_io
  PUBLIC ratspline_internal ratspline::ratspline fmt::fmt TBB::tbb
  PRIVATE date::date FastFloat::fast_float Iconv::Iconv ZLIB::ZLIB)

# Each folder adds its own sources.
foreach(folder netcdf svg)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
