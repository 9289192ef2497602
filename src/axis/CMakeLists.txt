# The library reads the intervals of totals and means too.
target_sources(ratspline PRIVATE cells.cpp)
if(NOT RATSPLINE_HAS_FRONT_END)
  return()
endif()

find_package(FastFloat REQUIRED)

# What only the command and Python need.
add_library(ratspline_axis STATIC calendar.cpp duration.cpp number.cpp time.cpp time_parser.cpp)
target_link_libraries(ratspline_axis PUBLIC ratspline_internal PRIVATE FastFloat::fast_float)
