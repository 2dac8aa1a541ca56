add_subdirectory(fast)
add_subdirectory(dual)
lanefree_layer(plan USES fast dual)
