cmake_minimum_required(VERSION 3.25)
project(lanefree VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Capacity of junctions that automated vehicles cross with no lanes")

option(LANEFREE_TESTS "Build the tests" ON)
option(LANEFREE_BENCHMARKS "Build the benchmarks" ON)
option(LANEFREE_PYTHON "Build the Python module, which needs nanobind" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Installed files still find libraries that are not the system's, as on a cluster.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Fused multiply-add would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
# In a unity build, GCC takes every source for a header.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

include(cmake/Layers.cmake)
include(cmake/Pages.cmake)
foreach(layer base geometry model verify io import/counts import plan sim signal results control ceiling report study cli)
  add_subdirectory(src/${layer})
endforeach()

include(cmake/Install.cmake)
include(cmake/Package.cmake)
if(LANEFREE_PYTHON)
  add_subdirectory(python)
endif()
if(LANEFREE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LANEFREE_BENCHMARKS)
  add_subdirectory(bench)
endif()
