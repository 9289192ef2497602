if(NOT RATSPLINE_COMMAND)
  return()
endif()

ratspline_test(text_test parsers_test.cpp reader_test.cpp LIBRARIES ratspline_text)

add_subdirectory(../fuzz fuzz)

foreach(folder netcdf svg)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
