lanefree_layer(io USES model LIBRARIES nlohmann_json::nlohmann_json)
