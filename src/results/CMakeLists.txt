find_package(Boost REQUIRED)
lanefree_layer(results COLD USES io LIBRARIES Boost::headers nlohmann_json::nlohmann_json)
lanefree_embed(lanefree_results results_schema ${PROJECT_SOURCE_DIR}/docs/schemas/results.schema.json)
