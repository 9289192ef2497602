# Names every missing library at once, with the package that brings it.

set(missing "")
macro(ratspline_need package)
  find_package(${ARGN} QUIET)
  if(NOT ${ARGV1}_FOUND)
    list(APPEND missing ${package})
  endif()
endmacro()

ratspline_need(libhwy-dev hwy)
ratspline_need(libtbb-dev TBB)
if(RATSPLINE_COMMAND)
  ratspline_need(libcli11-dev CLI11)
  ratspline_need(libfast-float-dev FastFloat)
  ratspline_need(libfmt-dev fmt)
  ratspline_need(libnetcdf-dev netCDF)
  ratspline_need(nlohmann-json3-dev nlohmann_json)
  ratspline_need(zlib1g-dev ZLIB)
endif()
if(RATSPLINE_PYTHON)
  ratspline_need(python3-dev Python 3.11 COMPONENTS Interpreter Development.Module)
endif()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "ratspline needs libraries that are not installed. On Debian or Ubuntu:\n"
                      "  sudo apt-get install ${missing}\n")
endif()
