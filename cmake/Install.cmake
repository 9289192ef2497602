# What `cmake --install` and a wheel hold.

if(SKBUILD)
  install(TARGETS ratspline_python LIBRARY DESTINATION ratspline)
  if(RATSPLINE_COMMAND)
    install(TARGETS ratspline_command RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  endif()
  return()
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS ratspline EXPORT ratspline INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ratspline TYPE INCLUDE)
if(RATSPLINE_COMMAND)
  # The CUDA runtime is seldom on the loader's path.
  set_target_properties(ratspline_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ratspline_command)
endif()

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ratspline)
install(EXPORT ratspline NAMESPACE ratspline:: FILE ratspline-targets.cmake
        DESTINATION ${config_folder})
configure_package_config_file(cmake/ratspline-config.cmake.in ratspline-config.cmake
                              INSTALL_DESTINATION ${config_folder})
write_basic_package_version_file(ratspline-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ratspline-config.cmake
              ${PROJECT_BINARY_DIR}/ratspline-config-version.cmake DESTINATION ${config_folder})
