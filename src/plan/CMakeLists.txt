add_subdirectory(fast)
add_subdirectory(dual)
add_subdirectory(lanes)
lanefree_layer(plan USES fast dual)
