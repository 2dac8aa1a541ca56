add_subdirectory(logic)
add_subdirectory(sumo)

lanefree_layer(signal COLD USES signal_logic signal_sumo sim)
if(TARGET lanefree-sumo-worker)
  add_dependencies(lanefree_signal lanefree-sumo-worker)
endif()
