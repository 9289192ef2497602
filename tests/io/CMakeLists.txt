if(NOT RATSPLINE_COMMAND)
  return()
endif()

foreach(folder netcdf svg)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
