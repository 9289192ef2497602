find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(ratspline_command
  arguments.cpp block_call.cpp curves.cpp fill.cpp listing.cpp main.cpp option_values.cpp options.cpp problems.cpp
  resample.cpp rewrite.cpp summary.cpp)
target_link_libraries(ratspline_command
  PRIVATE ratspline_io ratspline_plot CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(ratspline_command PROPERTIES
  OUTPUT_NAME ratspline RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# These run once, for a millisecond, and take several times as long to compile with optimisation.
set_source_files_properties(arguments.cpp options.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Each folder adds its own sources.
add_subdirectory(plot)
