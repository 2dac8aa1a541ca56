# Each folder is a layer, so that no control can lean on another.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */controls.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
foreach(folder ${folders} user)
  lanefree_layer(control_${folder} FOLDER ${folder} USES sim plan signal results LIBRARIES nlohmann_json::nlohmann_json)
  list(APPEND controls control_${folder})
endforeach()
# Mixed traffic has the lane-free coordinator inside it.
target_link_libraries(lanefree_control_mixed PUBLIC lanefree_control_lane_free)
lanefree_layer(control COLD USES ${controls})
