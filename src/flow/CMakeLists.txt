lanefree_layer(flow USES study rolling lanes LIBRARIES nlohmann_json::nlohmann_json)
