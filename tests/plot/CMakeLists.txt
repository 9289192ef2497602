ratspline_test(test_plot svg_test.cpp LIBRARIES ratspline_plot)
