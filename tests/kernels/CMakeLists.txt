ratspline_test(no_gpu_tests no_gpu_test.cpp LIBRARIES ratspline::ratspline)

if(NOT RATSPLINE_HAS_CUDA)
  return()
endif()
ratspline_test(kernel_tests batch.cpp device_test.cpp host_test.cpp
               LIBRARIES ratspline::ratspline ${RATSPLINE_CUDA_RUNTIME} CUDA "*")
# Two tests fill the GPU's memory, which a simulated one takes from the host.
set_tests_properties(kernel_tests.cuda PROPERTIES ENVIRONMENT CUDA_SIM_MEMORY=67108864)
set_tests_properties(kernel_tests.cuda PROPERTIES RUN_SERIAL ON)
