find_package(tomlplusplus REQUIRED)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET GLOBAL uchardet)
lanefree_layer(io USES model LIBRARIES nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus PkgConfig::uchardet)
lanefree_embed(lanefree_io published_toml ${PROJECT_SOURCE_DIR}/examples/published.toml)
