lanefree_tests(priority USES signal control_priority)
if(TARGET lanefree-sumo-worker)
  target_compile_definitions(priority_tests PRIVATE LANEFREE_HAS_SUMO)
endif()
