if(NOT RATSPLINE_HAS_CUDA)
  return()
endif()

# A target of its own, because CMake before 3.25.2 cannot ask nvcc for the library's C++20.
file(GLOB sources CONFIGURE_DEPENDS *.cpp *.cu)
add_library(ratspline_kernels OBJECT ${sources})
set_target_properties(ratspline_kernels PROPERTIES CUDA_STANDARD_REQUIRED OFF)
set_property(TARGET ratspline_kernels PROPERTY CUDA_STANDARD)
target_link_libraries(ratspline_kernels PRIVATE ratspline_internal ${RATSPLINE_CUDA_RUNTIME})
target_sources(ratspline PRIVATE $<TARGET_OBJECTS:ratspline_kernels>)
target_link_libraries(ratspline PRIVATE ${RATSPLINE_CUDA_RUNTIME})
