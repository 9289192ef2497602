set(pytest ${Python_EXECUTABLE} -m pytest -q)
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python
                RATSPLINE_COMMAND=$<TARGET_FILE:ratspline_command>)

# ratspline_pytest(NAME argument...): the tests that need no GPU among those chosen.
function(ratspline_pytest name)
  add_test(NAME ${name} COMMAND ${pytest} -m "not cuda" ${ARGN}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS python TIMEOUT 600 ENVIRONMENT "${environment}")
endfunction()

ratspline_pytest(python.dask tests/python/test_dask.py)
ratspline_pytest(python.parity tests/python/test_parity.py)
ratspline_pytest(python --ignore tests/python/test_dask.py --ignore tests/python/test_parity.py)

ratspline_gpu_test(python.cuda ${pytest} -m cuda)
set_tests_properties(python.cuda PROPERTIES ENVIRONMENT "${environment}")
