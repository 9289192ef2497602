find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(ratspline_find_gpu ${PROJECT_SOURCE_DIR}/tests/kernels/find_gpu.cpp)
target_link_libraries(ratspline_find_gpu PRIVATE ratspline_internal ratspline)

# ratspline_gpu_test(NAME command...): a test with the label `cuda`, run from the source folder.
# tests/kernels/on-gpu skips it without a GPU, and puts RATSPLINE_CUDA_LAUNCHER before it.
function(ratspline_gpu_test name)
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${PROJECT_SOURCE_DIR}/tests/kernels/on-gpu $<TARGET_FILE:ratspline_find_gpu>
                   ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS cuda SKIP_RETURN_CODE 77 TIMEOUT 600
                       FAIL_REGULAR_EXPRESSION "Running 0 tests")
endfunction()

# ratspline_test(NAME source... [LIBRARIES library...] [CUDA filter]): a GoogleTest program that
# CTest runs. The tests that match the GoogleTest filter need a GPU, and run together as NAME.cuda.
function(ratspline_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" CUDA LIBRARIES)
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE ratspline_internal ${arg_LIBRARIES} GTest::gmock_main)
  ratspline_join_folders(${name})
  # Optimising a test's own code takes longer than running it.
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O0>)
  set(others "")
  if(arg_CUDA)
    add_dependencies(${name} ratspline_find_gpu)
    ratspline_gpu_test(${name}.cuda $<TARGET_FILE:${name}> --gtest_filter=${arg_CUDA})
    set(others TEST_FILTER -${arg_CUDA})
  endif()
  gtest_discover_tests(${name} ${others} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 300)
endfunction()
