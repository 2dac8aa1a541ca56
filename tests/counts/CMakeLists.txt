find_package(ZLIB REQUIRED)
lanefree_tests(counts USES counts LIBRARIES PkgConfig::libzip ZLIB::ZLIB)
