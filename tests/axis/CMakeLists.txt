if(RATSPLINE_HAS_FRONT_END)
  ratspline_test(axis_test calendar_test.cpp parsers_test.cpp targets_test.cpp
                 LIBRARIES ratspline_targets)
endif()
