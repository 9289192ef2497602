add_library(ratspline_cf INTERFACE)
