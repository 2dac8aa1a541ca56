find_package(tomlplusplus REQUIRED)
lanefree_layer(io USES model LIBRARIES nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
lanefree_embed(lanefree_io published_toml ${PROJECT_SOURCE_DIR}/examples/published.toml)
