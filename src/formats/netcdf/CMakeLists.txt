find_package(netCDF REQUIRED)

# The imported target lists each library that netCDF-C itself uses, by the paths of the machine
# that built it. The shared library needs none of them named.
get_target_property(netcdf_type netCDF::netcdf TYPE)
if(netcdf_type STREQUAL SHARED_LIBRARY)
  set_target_properties(netCDF::netcdf PROPERTIES INTERFACE_LINK_LIBRARIES "")
endif()
add_library(ratspline_netcdf_c INTERFACE)
target_link_libraries(ratspline_netcdf_c INTERFACE netCDF::netcdf)

target_sources(ratspline_io PRIVATE
  batches.cpp bounds.cpp choose.cpp codes.cpp define.cpp edit.cpp encoding.cpp file.cpp input.cpp
  inquire.cpp labels.cpp plan.cpp probe.cpp reader.cpp schema.cpp series.cpp slabs.cpp source.cpp
  stream.cpp targets.cpp write.cpp)
target_link_libraries(ratspline_io PRIVATE ratspline_netcdf_c ${CMAKE_DL_LIBS})

# At -O2, GCC does not vectorise a loop of unknown length.
if(NOT RATSPLINE_SANITIZE)
  set_source_files_properties(encoding.cpp TARGET_DIRECTORY ratspline_io
                              PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
endif()
