# Sets RATSPLINE_HAS_CUDA where there is a CUDA compiler, and the flags of the .cu files.

set(RATSPLINE_HAS_CUDA OFF)
if(RATSPLINE_CUDA)
  # The toolkit's installer leaves nvcc off the PATH.
  if(NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
    unset(CMAKE_CUDA_COMPILER CACHE)
    find_program(CMAKE_CUDA_COMPILER nvcc PATHS ENV CUDA_PATH /usr/local/cuda PATH_SUFFIXES bin)
  endif()
  if(CMAKE_CUDA_COMPILER OR DEFINED ENV{CUDACXX})
    set(nvcc ${CMAKE_CUDA_COMPILER} $ENV{CUDACXX})
    list(GET nvcc 0 nvcc)
    execute_process(COMMAND ${nvcc} --version OUTPUT_VARIABLE nvcc_says ERROR_QUIET)
    # C++20 came with CUDA 12.
    if(nvcc_says MATCHES "release ([0-9]+)" AND CMAKE_MATCH_1 GREATER_EQUAL 12)
      set(RATSPLINE_HAS_CUDA ON)
    endif()
  endif()
endif()
if(NOT RATSPLINE_HAS_CUDA)
  message(STATUS "ratspline: CPU only; the CUDA back end needs RATSPLINE_CUDA and nvcc 12 or later")
  return()
endif()

# PTX runs on every GPU from Turing on. Machine code spares a GPU that is here the first compile.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES 75-virtual)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                  OUTPUT_VARIABLE present ERROR_QUIET TIMEOUT 20)
  execute_process(COMMAND ${nvcc} --list-gpu-code OUTPUT_VARIABLE known ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" present "${present}")
  list(REMOVE_DUPLICATES present)
  foreach(capability IN LISTS present)
    string(REPLACE "." "" number ${capability})
    if(number GREATER_EQUAL 75 AND known MATCHES "sm_${number}\n")
      list(APPEND CMAKE_CUDA_ARCHITECTURES ${number}-real)
    endif()
  endforeach()
endif()
if(NOT DEFINED CMAKE_CUDA_RUNTIME_LIBRARY)
  set(CMAKE_CUDA_RUNTIME_LIBRARY Shared)
endif()
enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
if(CMAKE_CUDA_RUNTIME_LIBRARY MATCHES "^[Ss]tatic$")
  set(RATSPLINE_CUDA_RUNTIME CUDA::cudart_static)
else()
  set(RATSPLINE_CUDA_RUNTIME CUDA::cudart)
endif()
set(CMAKE_CUDA_FLAGS_RELEASE "-O2 -DNDEBUG")

# --fmad=false: the formulas say where they fuse, so a result's bits do not depend on the kernel.
# --no-compress: scripts/check-spills reads the PTX out of the library.
set(flags -std=c++20 --expt-relaxed-constexpr -lineinfo --fmad=false --no-compress
          -Xcompiler=-Wall,-Wextra,-ffp-contract=off)
if(RATSPLINE_WERROR)
  list(APPEND flags -Werror=all-warnings -Xcompiler=-Werror)
endif()
target_compile_options(ratspline_internal INTERFACE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
