target_sources(ratspline PRIVATE chunk.cpp cyclic.cpp fit.cpp rules.cpp unroll.cpp)
