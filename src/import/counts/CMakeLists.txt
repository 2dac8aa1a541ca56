find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
# By pkg-config, since Debian's CMake files for libzip ask for programs that its package does not bring.
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
lanefree_layer(counts COLD USES io LIBRARIES pugixml::pugixml ZLIB::ZLIB PkgConfig::libzip)
