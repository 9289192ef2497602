target_sources(ratspline PRIVATE paths.cpp reporter.cpp threads.cpp)
