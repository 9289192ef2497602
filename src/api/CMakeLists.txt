target_sources(ratspline PRIVATE
  arguments.cpp by_reference.cpp layer.cpp layout.cpp resample.cpp results.cpp
  spline.cpp system.cpp)
add_subdirectory(cyclic)
add_subdirectory(totals)
set_source_files_properties(system.cpp TARGET_DIRECTORY ratspline
  PROPERTIES COMPILE_DEFINITIONS RATSPLINE_VERSION="${PROJECT_VERSION}")

if(RATSPLINE_HAS_CUDA)
  add_subdirectory(gpu)
else()
  target_sources(ratspline PRIVATE no_gpu.cpp)
endif()
