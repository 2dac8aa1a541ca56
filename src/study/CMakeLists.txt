find_package(Boost REQUIRED)

lanefree_layer(study COLD USES io plan lanes signal report LIBRARIES Boost::headers nlohmann_json::nlohmann_json)
