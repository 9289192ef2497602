cmake_minimum_required(VERSION 3.22)
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
  set(CMAKE_CUDA_ARCHITECTURES 75-virtual)
endif()
project(sensors LANGUAGES CXX CUDA)

find_package(ratspline REQUIRED COMPONENTS cuda)

add_executable(sensors sensors.cu)
# The library brings the CUDA runtime that it was built with.
set_target_properties(sensors PROPERTIES CUDA_RUNTIME_LIBRARY None)
target_link_libraries(sensors PRIVATE ratspline::ratspline)
if(CMAKE_VERSION VERSION_LESS 3.25.2)
  target_compile_options(sensors PRIVATE -std=c++20)  # CMake cannot ask nvcc for it yet.
endif()
