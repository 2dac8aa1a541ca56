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

set(parts _core lanefree)
if(TARGET lanefree-sumo-worker)
  list(APPEND parts lanefree-sumo-worker)
endif()
add_custom_target(python_package DEPENDS ${parts})
install(TARGETS ${parts} DESTINATION lanefree COMPONENT python EXCLUDE_FROM_ALL)
