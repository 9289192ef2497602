if(NOT RATSPLINE_HAS_CUDA)
  return()
endif()

add_executable(ratspline_cuda_bench main.cpp ../workloads.cpp)
target_link_libraries(ratspline_cuda_bench PRIVATE ratspline ratspline_internal
                      ${RATSPLINE_CUDA_RUNTIME})
set_target_properties(ratspline_cuda_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
