ratspline_test(test_io_svg svg_test.cpp LIBRARIES ratspline_io)
