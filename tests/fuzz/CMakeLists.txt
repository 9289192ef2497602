# libFuzzer supplies main() in the build that scripts/fuzz configures. Any other build only compiles
# the targets, so that they keep up with the code.
option(RATSPLINE_FUZZ "Link the fuzz targets with libFuzzer; needs clang" OFF)

foreach(name text_fuzzer time_fuzzer)
  if(RATSPLINE_FUZZ)
    add_executable(${name} ${name}.cpp)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  else()
    add_library(${name} OBJECT ${name}.cpp)
    target_compile_options(${name} PRIVATE -O0)
  endif()
  target_link_libraries(${name} PRIVATE ratspline_text)
endforeach()
