string(REGEX MATCH "sanitize" LANEFREE_SANITIZED "${CMAKE_CXX_FLAGS_RELEASE}")

# lanefree_layer(NAME [COLD] [FOLDER folder] [USES layer...] [LIBRARIES target...])
# Builds a folder's sources, by default the current one's, as lanefree_NAME. A call into a layer that is not named is a link error.
# Every layer goes into the installed library and the Python module.
# No run spends much time in a COLD layer, so a release optimises it less and builds sooner.
function(lanefree_layer name)
  cmake_parse_arguments(ARG "COLD" "FOLDER" "USES;LIBRARIES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ./${ARG_FOLDER}/*.cpp)
  list(TRANSFORM ARG_USES PREPEND lanefree_)
  add_library(lanefree_${name} STATIC ${sources})
  target_include_directories(lanefree_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(lanefree_${name} PUBLIC ${ARG_USES} fmt::fmt PRIVATE ${ARG_LIBRARIES})
  if(ARG_COLD)
    target_compile_options(lanefree_${name} PRIVATE $<$<CONFIG:Release>:$<IF:$<BOOL:${LANEFREE_SANITIZED}>,-O0,-Og>>)
  endif()
  set_property(GLOBAL APPEND PROPERTY LANEFREE_LAYERS lanefree_${name})
endfunction()

# lanefree_tests(NAME [USES layer...] [LIBRARIES target...])
# Builds the current folder's sources as the GoogleTest program NAME_tests.
function(lanefree_tests name)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM ARG_USES PREPEND lanefree_)
  add_executable(${name}_tests ${sources})
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name}_tests PRIVATE LANEFREE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Tests spend their time in the layers, so optimising them only slows the build.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE ${ARG_USES} ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# lanefree_embed(TARGET NAME FILE)
# Writes NAME.inc, which holds FILE's bytes as one string literal, where TARGET's sources can include it.
function(lanefree_embed target name file)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.inc)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  file(WRITE ${output}.new "R\"lanefree_embed(${text})lanefree_embed\"\n")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
