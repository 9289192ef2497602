target_sources(ratspline_io PRIVATE figure.cpp markup.cpp ticks.cpp trace.cpp)
