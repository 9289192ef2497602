add_library(ratspline_plot STATIC figure.cpp markup.cpp ticks.cpp trace.cpp)
target_link_libraries(ratspline_plot PUBLIC ratspline_axis fmt::fmt)
