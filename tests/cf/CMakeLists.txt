if(RATSPLINE_HAS_FRONT_END)
  ratspline_test(cf_test cf_test.cpp LIBRARIES ratspline_cf)
endif()
