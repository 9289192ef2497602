ratspline_test(test_cli_netcdf carrying_test.cpp dataset.cpp made_files_test.cpp real_files_test.cpp
               sensors_test.cpp
               LIBRARIES ratspline_test_run ratspline_netcdf_c)
