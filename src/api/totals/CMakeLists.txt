target_sources(ratspline PRIVATE
  batch.cpp convert.cpp edges.cpp pieces.cpp plan.cpp rates.cpp rules.cpp totals.cpp
  verify.cpp worker.cpp)
