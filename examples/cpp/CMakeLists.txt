cmake_minimum_required(VERSION 3.22)
project(showers LANGUAGES CXX)

find_package(ratspline REQUIRED)

add_executable(showers showers.cpp)
target_link_libraries(showers PRIVATE ratspline::ratspline)
