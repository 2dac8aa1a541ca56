# Every build compiles the readers' entry points, so that they keep up; scripts/fuzz links them with libFuzzer.
option(LANEFREE_FUZZ "Link the fuzz program, which needs Clang" OFF)

if(LANEFREE_FUZZ)
  add_executable(fuzz)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz OBJECT)
endif()

find_package(Boost REQUIRED)
target_sources(fuzz PRIVATE maps.cpp mutator.cpp readers.cpp)
target_compile_definitions(fuzz PRIVATE LANEFREE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(fuzz PRIVATE -O0)
target_link_libraries(fuzz PRIVATE lanefree_import lanefree_sweep Boost::headers nlohmann_json::nlohmann_json
                                   PkgConfig::libzip)
