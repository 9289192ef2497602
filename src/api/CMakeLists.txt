target_sources(ratspline PRIVATE
  arguments.cpp calls.cpp layout.cpp results.cpp spline.cpp system.cpp)
set_source_files_properties(system.cpp TARGET_DIRECTORY ratspline
  PROPERTIES COMPILE_DEFINITIONS RATSPLINE_VERSION="${PROJECT_VERSION}")

if(RATSPLINE_HAS_CUDA)
  target_sources(ratspline PRIVATE device_resample.cpp device_spline.cpp)
else()
  target_sources(ratspline PRIVATE no_device.cpp)
endif()
