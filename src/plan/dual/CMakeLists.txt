pkg_check_modules(IPOPT REQUIRED IMPORTED_TARGET GLOBAL ipopt)
lanefree_layer(dual USES verify LIBRARIES PkgConfig::IPOPT ${CMAKE_DL_LIBS})
