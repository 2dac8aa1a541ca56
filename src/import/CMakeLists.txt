find_package(pugixml REQUIRED)
lanefree_layer(import COLD USES counts LIBRARIES pugixml::pugixml)
file(GLOB net_sources CONFIGURE_DEPENDS net/*.cpp)
target_sources(lanefree_import PRIVATE ${net_sources})
