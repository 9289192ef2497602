find_package(hwy REQUIRED)
find_package(TBB REQUIRED)

target_sources(ratspline PRIVATE
  calculus.cpp grid.cpp memory.cpp path.cpp verify.cpp
  evaluate/across_series.cpp evaluate/evaluate.cpp evaluate/grid_targets.cpp evaluate/locate.cpp
  evaluate/resample.cpp evaluate/row.cpp evaluate/short_rows.cpp evaluate/windows.cpp
  fit/fit.cpp fit/grid_smoother.cpp fit/intervals.cpp fit/prepare.cpp fit/slope_choice.cpp
  fit/smooth_and_repair.cpp
  simd/kernels.cpp)
target_link_libraries(ratspline PRIVATE hwy::hwy TBB::tbb)

# The instruction sets, best first. `baseline` is whatever the compiler targets by default: NEON on
# 64-bit Arm, and one lane on x86.
set(targets baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(PREPEND targets AVX3 AVX2 SSE4)
endif()

set(listed "")
foreach(target IN LISTS targets)
  string(TOLOWER ${target} name)
  add_library(ratspline_${name} OBJECT simd/table.cpp)
  set_target_properties(ratspline_${name} PROPERTIES RATSPLINE_HAS_FORMULAS ON)
  target_link_libraries(ratspline_${name} PRIVATE ratspline_internal hwy::hwy)
  target_compile_definitions(ratspline_${name} PRIVATE HWY_COMPILE_ONLY_STATIC RS_TARGET_NAME=${name})
  # This changes no value, but lets the compiler hoist loop invariants out of branches.
  target_compile_options(ratspline_${name} PRIVATE -fno-trapping-math)
  if(NOT target STREQUAL baseline)
    target_compile_definitions(ratspline_${name} PRIVATE HWY_BASELINE_TARGETS=HWY_${target})
  endif()
  target_sources(ratspline PRIVATE $<TARGET_OBJECTS:ratspline_${name}>)
  string(APPEND listed "RS_TARGET(${name})")
endforeach()
set_source_files_properties(simd/kernels.cpp TARGET_DIRECTORY ratspline
  PROPERTIES COMPILE_DEFINITIONS "RS_TARGETS=${listed}")
