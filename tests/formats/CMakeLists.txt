if(NOT RATSPLINE_COMMAND)
  return()
endif()

ratspline_test(text_test columns_test.cpp reader_test.cpp LIBRARIES ratspline_text)

add_subdirectory(../fuzz fuzz)

add_subdirectory(netcdf)
add_subdirectory(../plot plot)
