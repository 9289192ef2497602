target_sources(ratspline PRIVATE tidy.cpp)
