target_sources(ratspline_command PRIVATE command.cpp curve.cpp)
