add_library(ratspline_cf STATIC
  attributes.cpp cell_methods.cpp coordinates.cpp results.cpp roles.cpp)
target_link_libraries(ratspline_cf PUBLIC ratspline_internal ratspline::ratspline)
