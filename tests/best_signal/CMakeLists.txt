lanefree_tests(best_signal USES io control_best_signal)
if(TARGET lanefree-sumo-worker)
  target_compile_definitions(best_signal_tests PRIVATE LANEFREE_HAS_SUMO)
endif()
