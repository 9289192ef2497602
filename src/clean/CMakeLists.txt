target_sources(ratspline PRIVATE repair.cpp smoother.cpp span.cpp tidy.cpp)
