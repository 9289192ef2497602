find_package(hwy REQUIRED)

ratspline_test(library_tests
  repair_test.cpp slope_choice_test.cpp smoothing_test.cpp
  cyclic_test.cpp intervals_test.cpp log_x_test.cpp options_test.cpp totals_test.cpp
  calculus_test.cpp errors_test.cpp formulas_test.cpp paths_test.cpp promises_test.cpp
  samples_test.cpp schemes_test.cpp smoothness_test.cpp straight_test.cpp verify_test.cpp
  array.cpp random_jobs.cpp support.cpp
  LIBRARIES ratspline::ratspline hwy::hwy CUDA "*/cuda")
# Its loops run over outputs of many megabytes.
set_source_files_properties(array.cpp PROPERTIES COMPILE_OPTIONS -O2)

# It is compiled for one instruction set, as the SIMD kernels are.
ratspline_test(lanes_test lanes_test.cpp LIBRARIES hwy::hwy)
target_compile_definitions(lanes_test PRIVATE HWY_COMPILE_ONLY_STATIC RS_TARGET_NAME=test)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(lanes_test PRIVATE HWY_BASELINE_TARGETS=HWY_AVX2)
  # Without it, the standard containers would not align the lanes.
  target_compile_options(lanes_test PRIVATE -mavx2)
endif()

# Each public header compiles alone, with only the public headers in reach.
add_library(ratspline_headers_alone OBJECT)
target_include_directories(ratspline_headers_alone PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_features(ratspline_headers_alone PRIVATE cxx_std_20)
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/ratspline/*.hpp)
foreach(header IN LISTS headers)
  cmake_path(GET header STEM name)
  file(CONFIGURE OUTPUT alone/${name}.cpp CONTENT "#include <ratspline/${name}.hpp>\n")
  target_sources(ratspline_headers_alone PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/alone/${name}.cpp)
endforeach()
add_dependencies(library_tests ratspline_headers_alone)
