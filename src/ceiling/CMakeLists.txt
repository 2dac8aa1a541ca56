pkg_check_modules(clp REQUIRED IMPORTED_TARGET GLOBAL clp)
lanefree_layer(ceiling USES lanes LIBRARIES PkgConfig::clp)
