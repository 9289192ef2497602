find_package(hwy REQUIRED)

ratspline_test(library_tests
  paths_test.cpp promises_test.cpp
  repair_test.cpp slope_choice_test.cpp smoothing_test.cpp
  cyclic_test.cpp intervals_test.cpp totals_test.cpp
  array.cpp random_jobs.cpp support.cpp
  LIBRARIES ratspline::ratspline hwy::hwy CUDA "*/cuda")
# Its loops run over outputs of many megabytes.
set_source_files_properties(array.cpp PROPERTIES COMPILE_OPTIONS -O2)
