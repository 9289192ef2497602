# ratspline_internal: the include paths and flags of every target in this project.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(CCACHE ccache)
if(CCACHE)
  # With a base folder, a copy of the sources elsewhere finds the same entries.
  set(launcher ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
  set(CMAKE_CXX_COMPILER_LAUNCHER ${launcher})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${launcher})
endif()

add_library(ratspline_internal INTERFACE)
target_include_directories(ratspline_internal INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})

# The formulas say where they fuse a multiply and an add. If the compiler chose, a result's bits
# would depend on which loop computed it.
set(flags -ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wconversion
          -Wno-sign-conversion)
if(RATSPLINE_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # It takes a joined source for a header, whose private types would differ between units.
  list(APPEND flags -Wno-subobject-linkage)
endif()
if(RATSPLINE_WERROR)
  list(APPEND flags -Werror)
endif()
if(RATSPLINE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -DNDEBUG")
  list(APPEND flags ${sanitizers})
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # These checks pin every temporary of the inlined formulas in memory, and the library then takes
    # five times as long to compile. The readers and the command keep them.
    set(few -fno-sanitize=null,alignment,object-size,vptr,pointer-overflow
            -fno-sanitize-address-use-after-scope)
    list(APPEND flags "$<$<BOOL:$<TARGET_PROPERTY:RATSPLINE_HAS_FORMULAS>>:${few}>")
  endif()
  target_link_options(ratspline_internal INTERFACE ${sanitizers})
endif()
target_compile_options(ratspline_internal INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")

# Compiles a target's C++ sources folder by folder, each folder as one unit. Most of a small file's
# time goes into the headers that it shares with its neighbours, in the compiler and in clang-tidy.
# So a name that is private to one file must differ from those of the others in its folder.
function(ratspline_join_folders target)
  get_target_property(sources ${target} SOURCES)
  if(NOT sources)
    return()
  endif()
  get_target_property(home ${target} SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(LENGTH sources count)
  if(NOT RATSPLINE_UNITY OR count LESS 2)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${home})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
