target_sources(ratspline_command PRIVATE
  batches.cpp bounds.cpp choose.cpp command.cpp labels.cpp places.cpp plan.cpp series.cpp source.cpp
  stream.cpp write.cpp)
