lanefree_layer(batch COLD FOLDER batch USES ceiling control results report LIBRARIES nlohmann_json::nlohmann_json)
lanefree_layer(flow COLD FOLDER flow USES ceiling control results report LIBRARIES nlohmann_json::nlohmann_json)
lanefree_layer(sweep COLD FOLDER sweep USES batch flow LIBRARIES nlohmann_json::nlohmann_json)
