lanefree_tests(errors USES flow LIBRARIES nlohmann_json::nlohmann_json)
