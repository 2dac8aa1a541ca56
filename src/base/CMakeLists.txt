lanefree_layer(base LIBRARIES TBB::tbb)
target_compile_definitions(lanefree_base PRIVATE LANEFREE_VERSION="${PROJECT_VERSION}")
