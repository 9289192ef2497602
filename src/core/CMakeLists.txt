target_sources(ratspline PRIVATE
  job.cpp options.cpp paths.cpp recipe.cpp reporter.cpp scopes.cpp shapes.cpp traits.cpp threads.cpp)
