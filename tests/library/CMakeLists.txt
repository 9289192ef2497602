find_package(hwy REQUIRED)

ratspline_test(library_tests
  promises_test.cpp random_jobs.cpp support.cpp
  LIBRARIES ratspline::ratspline hwy::hwy CUDA "*/cuda")
