target_sources(ratspline PRIVATE chunk.cpp cyclic.cpp rules.cpp unroll.cpp)
