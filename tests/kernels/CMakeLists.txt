ratspline_test(no_gpu_tests no_gpu_test.cpp LIBRARIES ratspline::ratspline)

if(NOT RATSPLINE_HAS_CUDA)
  return()
endif()
find_package(hwy REQUIRED)

ratspline_test(kernel_tests batch.cpp device_test.cpp host_test.cpp promises_test.cpp
               ../library/random_jobs.cpp ../library/support.cpp
               LIBRARIES ratspline::ratspline hwy::hwy ${RATSPLINE_CUDA_RUNTIME} CUDA "*")
# Some tests fill the GPU's memory, which a simulated one takes from the host.
set_tests_properties(kernel_tests.cuda PROPERTIES ENVIRONMENT CUDA_SIM_MEMORY=67108864
                     RUN_SERIAL ON)

if(NOT RATSPLINE_BENCHMARKS)
  add_subdirectory(${PROJECT_SOURCE_DIR}/bench/cuda bench)
endif()
ratspline_gpu_test(kernel_counts ${PROJECT_SOURCE_DIR}/bench/cuda/counts.py
                   $<TARGET_FILE:ratspline_cuda_bench>)

add_test(NAME kernel_spills
         COMMAND ${PROJECT_SOURCE_DIR}/scripts/check-spills $<TARGET_FILE:ratspline>)
set_tests_properties(kernel_spills PROPERTIES LABELS cuda TIMEOUT 600)
