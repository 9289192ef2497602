target_sources(ratspline PRIVATE reporter.cpp threads.cpp)
