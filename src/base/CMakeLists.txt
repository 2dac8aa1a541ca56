lanefree_layer(base LIBRARIES TBB::tbb ${CMAKE_DL_LIBS})
target_compile_definitions(lanefree_base PRIVATE LANEFREE_VERSION="${PROJECT_VERSION}")
