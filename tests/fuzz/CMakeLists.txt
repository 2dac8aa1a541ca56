# Every build compiles the readers' entry points, so that they keep up; scripts/fuzz links them with libFuzzer.
option(LANEFREE_FUZZ "Link the fuzz program, which needs Clang" OFF)

add_library(fuzz_readers OBJECT mutator.cpp readers.cpp)
target_compile_definitions(fuzz_readers PRIVATE LANEFREE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(fuzz_readers PRIVATE -O0)
target_link_libraries(fuzz_readers PUBLIC lanefree_import lanefree_verify PkgConfig::libzip)

if(LANEFREE_FUZZ)
  add_executable(fuzz $<TARGET_OBJECTS:fuzz_readers>)
  target_link_libraries(fuzz PRIVATE lanefree_import lanefree_verify PkgConfig::libzip)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
