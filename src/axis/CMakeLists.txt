# The library reads the intervals of totals and means too.
target_sources(ratspline PRIVATE cells.cpp)
if(NOT RATSPLINE_HAS_FRONT_END)
  return()
endif()

find_package(FastFloat REQUIRED)

# What only the command and Python need.
add_library(ratspline_axis STATIC
  calendar.cpp duration.cpp number.cpp target_time.cpp time.cpp time_parser.cpp)
target_link_libraries(ratspline_axis PUBLIC ratspline_internal PRIVATE FastFloat::fast_float)

# Apart from the parsers, so that the fuzzers build without the library.
add_library(ratspline_targets STATIC intervals.cpp snap.cpp step.cpp targets.cpp)
target_link_libraries(ratspline_targets PUBLIC ratspline_axis ratspline::ratspline)
ratspline_join_folders(ratspline_targets)
