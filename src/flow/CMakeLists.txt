lanefree_layer(flow COLD USES study rolling lanes LIBRARIES nlohmann_json::nlohmann_json)
