find_package(hwy REQUIRED)
find_package(TBB REQUIRED)

target_sources(ratspline PRIVATE
  band.cpp bundle.cpp calculus.cpp evaluate.cpp fit.cpp grid_smoother.cpp grid_targets.cpp
  intervals.cpp kernels.cpp locate.cpp memory.cpp mend.cpp prepare.cpp row.cpp
  slope_choice.cpp verify.cpp windows.cpp)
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
  add_library(ratspline_${name} OBJECT vector/table.cpp)
  set_target_properties(ratspline_${name} PROPERTIES RATSPLINE_HAS_FORMULAS ON)
  target_link_libraries(ratspline_${name} PRIVATE ratspline_internal hwy::hwy)
  target_compile_definitions(ratspline_${name} PRIVATE HWY_COMPILE_ONLY_STATIC RS_TARGET_NAME=${name})
  # No value changes, but what is the same for a whole loop may then leave a branch.
  target_compile_options(ratspline_${name} PRIVATE -fno-trapping-math)
  if(NOT target STREQUAL baseline)
    target_compile_definitions(ratspline_${name} PRIVATE HWY_BASELINE_TARGETS=HWY_${target})
  endif()
  target_sources(ratspline PRIVATE $<TARGET_OBJECTS:ratspline_${name}>)
  string(APPEND listed "RS_TARGET(${name})")
endforeach()
set_source_files_properties(kernels.cpp TARGET_DIRECTORY ratspline
  PROPERTIES COMPILE_DEFINITIONS "RS_TARGETS=${listed}")
