find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(lanefree ${sources})
# Nothing here is hot, and optimising CLI11 doubles the time that it takes to compile.
target_compile_options(lanefree PRIVATE -O0)
target_link_libraries(lanefree PRIVATE lanefree_import lanefree_sweep CLI11::CLI11 nlohmann_json::nlohmann_json)
