find_package(pugixml REQUIRED)
lanefree_tests(report USES report LIBRARIES nlohmann_json::nlohmann_json pugixml::pugixml)
