find_package(pugixml REQUIRED)
lanefree_layer(import COLD USES counts lanes report signal_sumo LIBRARIES nlohmann_json::nlohmann_json pugixml::pugixml)
file(GLOB part_sources CONFIGURE_DEPENDS maps/*.cpp net/*.cpp page/*.cpp)
target_sources(lanefree_import PRIVATE ${part_sources})

set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
lanefree_page(lanefree_import import_page FOLDER ${page}
              STYLES ${PROJECT_SOURCE_DIR}/src/report/page/page.css ${page}/import.css)
