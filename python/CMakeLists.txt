# The compiled parts of the Python package. pip installs them as the component `python`, beside python/lanefree.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS module/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
get_property(layers GLOBAL PROPERTY LANEFREE_LAYERS)
target_link_libraries(_core PRIVATE ${layers} nlohmann_json::nlohmann_json)
target_link_options(_core PRIVATE -Wl,--as-needed -Wl,--exclude-libs,ALL)

# Calls spend their time in the layers, so optimising the glue only slows the build.
target_compile_options(_core PRIVATE -O0)
if(TARGET nanobind-static)
  # nanobind has a unity source of its own, and its warnings are not ours to mend.
  set_target_properties(nanobind-static PROPERTIES SOURCES ${NB_DIR}/src/nb_combined.cpp UNITY_BUILD OFF)
  target_compile_options(nanobind-static PRIVATE -O0 -w)
endif()

# The package's worker runs PyPI's SUMO, which pip puts beside it, whatever the system has.
execute_process(COMMAND ${Python_EXECUTABLE} -c "import sumo; print(sumo.SUMO_HOME, end='')"
                OUTPUT_VARIABLE sumo_home COMMAND_ERROR_IS_FATAL ANY)
file(GLOB worker_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/signal/sumo/worker/*.cpp)
add_executable(pypi_worker ${worker_sources})
target_include_directories(pypi_worker SYSTEM PRIVATE ${sumo_home}/include)
target_link_libraries(pypi_worker PRIVATE lanefree_signal_sumo ${sumo_home}/lib64/libsumocpp.so Threads::Threads)
# An RPATH, unlike a RUNPATH, also serves the libraries that SUMO's own needs.
target_link_options(pypi_worker PRIVATE -Wl,--disable-new-dtags -Wl,--allow-shlib-undefined)
set_target_properties(pypi_worker PROPERTIES
  OUTPUT_NAME lanefree-sumo-worker RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
  INSTALL_RPATH "$ORIGIN/../sumo/lib64;$ORIGIN/sumo_libs" INSTALL_RPATH_USE_LINK_PATH OFF)

add_custom_target(python_package DEPENDS _core lanefree pypi_worker)
install(TARGETS _core lanefree pypi_worker DESTINATION lanefree COMPONENT python EXCLUDE_FROM_ALL)
install(PROGRAMS lanefree-netconvert DESTINATION lanefree COMPONENT python EXCLUDE_FROM_ALL)
