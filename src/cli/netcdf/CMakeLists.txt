target_sources(ratspline_command PRIVATE command.cpp stream.cpp write.cpp)
