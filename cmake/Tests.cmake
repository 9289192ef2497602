find_package(GTest REQUIRED)
include(GoogleTest)

# ratspline_test(NAME source... [LIBRARIES library...]): a GoogleTest program that CTest runs.
function(ratspline_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LIBRARIES)
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE ratspline_internal ${arg_LIBRARIES} GTest::gmock_main)
  # Optimising a test's own code takes longer than running it.
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O0>)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 300)
endfunction()
