execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "nanobind is missing. Install it: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

nanobind_add_module(ratspline_python NB_SUPPRESS_WARNINGS
  axis.cpp cf.cpp device.cpp interruptible.cpp module.cpp options.cpp)
target_link_libraries(ratspline_python PRIVATE ratspline_cf ratspline_targets ratspline::ratspline)
if(RATSPLINE_HAS_CUDA)
  target_sources(ratspline_python PRIVATE runtime.cpp)
  target_link_libraries(ratspline_python PRIVATE ${RATSPLINE_CUDA_RUNTIME})
else()
  target_sources(ratspline_python PRIVATE no_runtime.cpp)
endif()
# Another extension may hold its own copy of Highway or of the CUDA runtime.
target_link_options(ratspline_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

# The package runs from the build tree with PYTHONPATH=build/python.
set(package ${PROJECT_BINARY_DIR}/python/ratspline)
set_target_properties(ratspline_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS ratspline/*.py ratspline/py.typed)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
