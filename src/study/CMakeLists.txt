find_package(Boost REQUIRED)

lanefree_layer(study USES io plan signal report LIBRARIES Boost::headers nlohmann_json::nlohmann_json)
