find_package(benchmark REQUIRED)

add_executable(ratspline_bench checks.cpp main.cpp peers.cpp workloads.cpp)
target_link_libraries(ratspline_bench PRIVATE ratspline_internal ratspline::ratspline benchmark::benchmark)

# A peer that is missing is left out, and the report shows it as skipped.
find_package(GSL QUIET)
if(GSL_FOUND)
  target_link_libraries(ratspline_bench PRIVATE GSL::gsl)
  target_compile_definitions(ratspline_bench PRIVATE RATSPLINE_HAS_GSL)
endif()

find_path(BOOST_MATH_INCLUDE boost/math/interpolators/pchip.hpp)
if(BOOST_MATH_INCLUDE)
  target_include_directories(ratspline_bench SYSTEM PRIVATE ${BOOST_MATH_INCLUDE})
  target_compile_definitions(ratspline_bench PRIVATE RATSPLINE_HAS_BOOST)
endif()

# MKL_ROOT may be a Python environment that has mkl-devel, whose libraries have no plain .so name.
find_path(MKL_INCLUDE mkl_df.h HINTS ${MKL_ROOT}/include PATH_SUFFIXES mkl)
find_library(MKL_LIBRARY NAMES mkl_rt libmkl_rt.so.3 libmkl_rt.so.2 HINTS ${MKL_ROOT}/lib)
if(MKL_INCLUDE AND MKL_LIBRARY)
  target_include_directories(ratspline_bench SYSTEM PRIVATE ${MKL_INCLUDE})
  target_link_libraries(ratspline_bench PRIVATE ${MKL_LIBRARY})
  target_compile_definitions(ratspline_bench PRIVATE RATSPLINE_HAS_MKL)
endif()

# Boost is all headers, so it gets the best that this machine's compiler can do.
set_source_files_properties(peers.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")

add_subdirectory(cuda)

add_custom_target(benchmarks DEPENDS ratspline_bench $<TARGET_NAME_IF_EXISTS:ratspline_cuda_bench>)
