if(NOT RATSPLINE_COMMAND)
  return()
endif()
find_package(nlohmann_json REQUIRED)

add_library(ratspline_test_run STATIC run.cpp)
target_link_libraries(ratspline_test_run PUBLIC ratspline_internal)
target_compile_definitions(ratspline_test_run PRIVATE
  RATSPLINE_COMMAND_PATH="$<TARGET_FILE:ratspline_command>"
  RATSPLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(ratspline_test_run ratspline_command)

ratspline_test(command_test carrying_test.cpp cases_test.cpp files_test.cpp output_test.cpp papers_test.cpp
               rain_test.cpp sensors_test.cpp
               LIBRARIES ratspline_test_run nlohmann_json::nlohmann_json)
ratspline_test(manual_test manual_test.cpp LIBRARIES ratspline_test_run)
ratspline_test(command_cuda_test cuda_test.cpp LIBRARIES ratspline_test_run CUDA "*")

add_subdirectory(netcdf)
add_subdirectory(plot)
